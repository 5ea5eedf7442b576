import { boxMesh } from '../mesh/box.ts'
import type { CommonInput } from './schema/common.ts'
import type { Layout, SeriesOutput } from './simulation.ts'

/** That of a laboratory sample, which is the same throughout and so has no fields. */
export function specimenLayout(
  { model, title, display }: Pick<CommonInput, 'model' | 'title' | 'display'>,
  series: readonly SeriesOutput[],
  duration: number,
  frames: number,
): Layout {
  return {
    model,
    display,
    series,
    duration,
    frames,
    title: title ?? `Untitled ${model} case`,
    cells: 1,
    mesh: boxMesh([[1], [1], [1]]).view,
    fields: [],
  }
}

import { boxMesh } from '../mesh/box.ts'
import type { CommonInput } from './schema/common.ts'
import type { Layout, SeriesOutput } from './simulation.ts'

/** With the case's heading. Outputs keep only their descriptions, so that it can cross a process boundary. */
export function layoutOf(
  { model, display, title = `Untitled ${model} case` }: Pick<CommonInput, 'model' | 'title' | 'display'>,
  { series, fields, ...rest }: Omit<Layout, 'model' | 'title' | 'display' | 'duration' | 'frames'>,
  { duration, frames }: Pick<Layout, 'duration' | 'frames'> = { duration: 0, frames: 1 },
): Layout {
  return {
    ...{ model, title, display, duration, frames, ...rest },
    series: series.map(({ name, label, kind, chart }) => ({ name, label, kind, chart })),
    fields: fields.map(({ name, label, kind }) => ({ name, label, kind })),
  }
}

/** That of a laboratory sample, which is the same throughout and so has no fields. */
export const specimenLayout = (
  input: Pick<CommonInput, 'model' | 'title' | 'display'>,
  series: readonly SeriesOutput[],
  times?: Pick<Layout, 'duration' | 'frames'>,
): Layout => layoutOf(input, { cells: 1, mesh: boxMesh([[1], [1], [1]]).view, series, fields: [] }, times)

import type { Frame, Layout } from '../core/models/simulation.ts'

/**
 * Whether every series and field is finite. Only a heap's lifts that are still to come have no number: in all
 * fields alike, from the start until they are stacked, and above all ore that stands.
 */
export function hasAllNumbers({ model, mesh }: Layout, frames: readonly Frame[]): boolean {
  let top = -Infinity
  const heightOf = (cell: number) => mesh.centres[3 * cell + 2]
  return frames.every(({ series, fields }) => {
    fields.at(0)?.forEach((value, cell) => {
      if (Number.isFinite(value)) top = Math.max(top, heightOf(cell))
    })
    const isToCome = (cell: number) => model === 'heap' && top > -Infinity && heightOf(cell) > top
    const isRight = (value: number, cell: number) =>
      isToCome(cell) ? Number.isNaN(value) : Number.isFinite(value)
    return series.every(Number.isFinite) && fields.every((field) => field.every(isRight))
  })
}

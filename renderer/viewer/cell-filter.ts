import type { ViewMesh } from '../../core/mesh/view-mesh.ts'

/** A plane across an axis, `at` metres. `slice` keeps the cells that it crosses; `cut` also those behind it. */
export interface Plane {
  readonly axis: number
  readonly at: number
  readonly keeps: 'slice' | 'cut'
}

/** Bounds are SI. */
export interface CellFilter {
  readonly plane?: Plane
  readonly atLeast?: number
  readonly atMost?: number
}

function isKept(
  { cornerStarts, corners, points }: ViewMesh,
  cell: number,
  { axis, at, keeps }: Plane,
): boolean {
  let [low, high] = [Infinity, -Infinity]
  for (let corner = cornerStarts[cell]; corner < cornerStarts[cell + 1]; corner++) {
    const place = points[3 * corners[corner] + axis]
    low = Math.min(low, place)
    high = Math.max(high, place)
  }
  // The opening view looks from high x, low y and above, so a cut removes those sides.
  if (keeps === 'cut') return axis === 1 ? high > at : low <= at
  return low <= at && at < high
}

/** One for each cell that passes; nothing if the filter is empty. */
export function shownCells(
  mesh: ViewMesh,
  values: Float64Array | undefined,
  filter: CellFilter,
): Uint8Array | undefined {
  const { plane, atLeast = -Infinity, atMost = Infinity } = filter
  const bounded = atLeast > -Infinity || atMost < Infinity ? values : undefined
  if (!plane && !bounded) return undefined
  return new Uint8Array(mesh.cornerStarts.length - 1).map((_, cell) =>
    Number(
      (!bounded || (bounded[cell] >= atLeast && bounded[cell] <= atMost)) &&
        (!plane || isKept(mesh, cell, plane)),
    ),
  )
}

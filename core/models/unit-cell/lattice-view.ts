import { productOf } from '../../maths/sums.ts'
import { boxMesh } from '../../mesh/box.ts'
import { BRICK_CORNERS } from '../../mesh/cell-shapes.ts'
import type { ViewMesh } from '../../mesh/view-mesh.ts'
import type { Lattice } from '../../schemes/lattice/lattice-space.ts'

/** A plane's y is held as a view's z. */
export const viewAxes = (dimension: number): number[] =>
  dimension === 2 ? [0, 2] : [0, 1, 2].slice(0, dimension)

/** The places, by axis, of a lattice's corners or of its bricks' centres. */
export function placesOf(
  { size, counts }: Lattice,
  of: 'corners' | 'centres',
  origin = size.map(() => 0),
): Float64Array[] {
  const along = counts.map((count) => count + Number(of === 'corners'))
  return along.map((count, k) => {
    const [stride, shift] = [productOf(along.slice(0, k)), of === 'centres' ? 0.5 : 0]
    return new Float64Array(productOf(along)).map(
      (_, at) => origin[k] + (((Math.floor(at / stride) % count) + shift) * size[k]) / counts[k],
    )
  })
}

/** A line is drawn as a bar, as broad as that of the `whole` which it is part of. */
export function latticeView(lattice: Lattice, origin = lattice.size.map(() => 0), whole = lattice): ViewMesh {
  const { size, counts } = lattice
  const d = counts.length
  if (d === 1) {
    const { view } = boxMesh([
      new Array<number>(counts[0]).fill(size[0] / counts[0]),
      [whole.size[0] / 20],
      [whole.size[0] / 20],
    ])
    const moved = (places: Float64Array) => places.map((x, at) => (at % 3 === 0 ? x + origin[0] : x))
    return { ...view, points: moved(view.points), centres: moved(view.centres) }
  }
  function packed(places: readonly Float64Array[]): Float64Array {
    const all = new Float64Array(3 * places[0].length)
    viewAxes(d).forEach((axis, k) => places[k].forEach((x, at) => (all[3 * at + axis] = x)))
    return all
  }
  const [nx, ny] = counts
  const corners = new Int32Array(2 ** d * productOf(counts)).map((_, slot) => {
    const brick = slot >> d
    const [i, j, k] = BRICK_CORNERS[slot % 2 ** d]
    return (
      (brick % nx) +
      i +
      (nx + 1) * ((Math.floor(brick / nx) % ny) + j + (ny + 1) * (Math.floor(brick / (nx * ny)) + k))
    )
  })
  return {
    dimension: d === 2 ? 2 : 3,
    points: packed(placesOf(lattice, 'corners', origin)),
    centres: packed(placesOf(lattice, 'centres', origin)),
    cornerStarts: new Int32Array(productOf(counts) + 1).map((_, brick) => brick << d),
    corners,
    markers: [],
    isPlan: d === 2,
  }
}

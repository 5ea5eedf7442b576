import { edgesOf, Faces } from './cell-mesh.ts'
import { latticeOf, type Block, type Lattice } from './grid.ts'
import type { Polygon, Vertex } from './polygon.ts'

/** A column of cells, seen from above. */
export interface Footprint {
  readonly area: number
  readonly centre: Vertex
  readonly size: Vertex
  /** Four vertices, anticlockwise, as it is drawn. */
  readonly outline: Polygon
}

/** A map of columns, i fastest. The `area` of a side is its length. */
export interface Plan {
  readonly counts: readonly [number, number]
  readonly footprints: readonly Footprint[]
  readonly sides: Faces
}

/** Level layers of one plan, with the top at z = 0. */
export function prismLattice({ counts, footprints, sides }: Plan, thicknesses: readonly number[]): Lattice {
  const depths = edgesOf(thicknesses)
  const faces = new Faces()
  const blocks = thicknesses.flatMap((thickness, k) => {
    const first = k * footprints.length
    sides.from.forEach((from, side) => {
      const [near, far] = [2 * sides.fromDistance[side], 2 * sides.toDistance[side]]
      faces.add(
        first + from,
        first + sides.to[side],
        sides.axis[side],
        sides.area[side] * thickness,
        near,
        far,
      )
    })
    return footprints.map(({ area, centre, size, outline }, column): Block => {
      if (k + 1 < thicknesses.length)
        faces.add(first + column, first + column + footprints.length, 2, area, thickness, thicknesses[k + 1])
      return {
        volume: area * thickness,
        centre: [...centre, -depths[k] - thickness / 2],
        size: [...size, thickness],
        corners: [depths[k + 1], depths[k]].flatMap((depth) =>
          outline.map(([x, y]) => [x, y, 0 - depth] as const),
        ),
      }
    })
  })
  return latticeOf([...counts, thicknesses.length], blocks, faces)
}

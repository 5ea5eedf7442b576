import { Faces } from './cell-mesh.ts'
import type { Footprint, Plan } from './prisms.ts'

/** rad; a hexahedron cannot show a sector wider than the first, so that is drawn as wide as the second. */
const DRAWN = { widest: Math.PI / 2, instead: Math.PI / 9 }

/**
 * Rings between `radii` round the z axis, in equal sectors of `angle`, the first of them about the x axis.
 * A ring's pressure is that at the geometric mean of its radii, and its resistance goes with the logarithm
 * of the radius, so steady radial flow is exact on any spacing.
 */
export function radialPlan(radii: readonly number[], sectors: number, angle: number): Plan {
  const rings = radii.length - 1
  const sweep = angle / sectors
  const drawn = sweep > DRAWN.widest ? DRAWN.instead : sweep
  const isClosed = sectors > 1 && angle > 2 * Math.PI - 1e-9
  const spans = radii.slice(1).map((outer, i) => Math.log(outer / radii[i]))
  const sides = new Faces()
  const footprints = Array.from({ length: rings * sectors }, (_, column): Footprint => {
    const [i, j] = [column % rings, Math.floor(column / rings)]
    const [inner, outer] = [radii[i], radii[i + 1]]
    const middle = Math.sqrt(inner * outer)
    if (i + 1 < rings) sides.add(column, column + 1, 0, sweep * outer, outer * spans[i], outer * spans[i + 1])
    if (j + 1 < sectors || isClosed) {
      const arc = (sweep * (outer - inner)) / spans[i]
      sides.add(column, i + rings * ((j + 1) % sectors), 1, outer - inner, arc, arc)
    }
    const at = (radius: number, side: number) => {
      const turn = j * sweep + (side * drawn) / 2
      return [radius * Math.cos(turn), radius * Math.sin(turn)] as const
    }
    return {
      area: (sweep * (outer ** 2 - inner ** 2)) / 2,
      centre: at(middle, 0),
      size: [outer - inner, sweep * middle],
      outline: [at(inner, -1), at(outer, -1), at(outer, 1), at(inner, 1)],
    }
  })
  return { counts: [rings, sectors], footprints, sides }
}

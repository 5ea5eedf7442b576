import { upTo } from '../../maths/indices.ts'
import { determinant, inverse, square } from '../../maths/small-tensors.ts'
import { productOf } from '../../maths/sums.ts'
import type { Points } from '../lattice/interpolation.ts'
import { LatticeSpace, type Lattice } from '../lattice/lattice-space.ts'
import { simplexRule, type Rule } from '../lattice/pieces.ts'

export interface Simplex {
  readonly corners: readonly (readonly number[])[]
  readonly volume: number
  /** Of each corner's linear function. */
  readonly slopes: readonly (readonly number[])[]
}

/** A simplex on one side of a face, with its corners in the order that the two sides share. */
export interface FaceSide {
  readonly element: number
  readonly corners: readonly number[]
}

export interface Face {
  /** One on the boundary. The normal points out of the first. */
  readonly sides: FaceSide[]
  readonly normal: readonly number[]
  readonly area: number
  /** The lesser height of its simplices above it. */
  height: number
}

export interface SimplexOptions {
  readonly isPeriodic?: boolean
  /** Where a node of the lattice is to lie instead. Those on a side must stay on it. */
  readonly moved?: (node: readonly number[]) => number[]
}

/** The simplices of a lattice and the faces between them, for functions that jump. */
export class Simplices {
  readonly space: LatticeSpace
  readonly elements: Simplex[]
  readonly faces: Face[]

  constructor({ size, counts }: Lattice, { isPeriodic, moved = (node) => [...node] }: SimplexOptions) {
    const lattice = { size, counts, element: 'simplex', rule: 'centre' } as const
    const space = (this.space = new LatticeSpace(lattice))
    const { unknowns: joined } = isPeriodic ? new LatticeSpace({ ...lattice, isPeriodic }) : space
    const { local, axes } = space
    const nodes = upTo(space.size).map((node) => moved(space.nodes.map((along) => along[node])))
    this.elements = upTo(space.count).map((element) => {
      const corners = upTo(local).map((k) => nodes[space.unknowns[element * local + k]])
      const edges = square(axes.length, (axis, k) => corners[k + 1][axis] - corners[0][axis])
      const later = inverse(edges)
      const first = axes.map((axis) => -later.reduce((sum, slope) => sum + slope[axis], 0))
      return {
        corners,
        slopes: [first, ...later],
        volume: Math.abs(determinant(edges)) / productOf(axes.map((k) => k + 1)),
      }
    })
    const faces = new Map<string, Face>()
    this.elements.forEach(({ slopes, volume }, element) => {
      const nodeOf = (corner: number) => joined[element * local + corner]
      slopes.forEach((slope, opposite) => {
        const corners = upTo(local)
          .toSpliced(opposite, 1)
          .sort((a, b) => nodeOf(a) - nodeOf(b))
        const [key, height] = [corners.map(nodeOf).join(), 1 / Math.hypot(...slope)]
        const face = faces.get(key) ?? {
          sides: [],
          normal: slope.map((part) => -part * height),
          area: (axes.length * volume) / height,
          height,
        }
        face.sides.push({ element, corners })
        face.height = Math.min(face.height, height)
        faces.set(key, face)
      })
    })
    this.faces = [...faces.values()]
  }

  /** The points of a rule in all simplices, one after another. */
  pointsOf(rule: Rule): { points: Points; rule: ReturnType<typeof simplexRule> } {
    const places = simplexRule(this.space.axes.length, rule)
    const points = this.space.axes.map((axis) =>
      new Float64Array(this.elements.length * places.length).map((_, point) => {
        const { corners } = this.elements[Math.floor(point / places.length)]
        return places[point % places.length].at.reduce((sum, share, k) => sum + share * corners[k][axis], 0)
      }),
    )
    return { points, rule: places }
  }
}

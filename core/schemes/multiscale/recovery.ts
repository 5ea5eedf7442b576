import { upTo } from '../../maths/indices.ts'
import { interpolation, type Points } from '../lattice/interpolation.ts'
import { LatticeSpace, VALUE } from '../lattice/lattice-space.ts'

/** At each node, the mean over the elements that meet there of `value`. */
function nodalMeans(
  { size, local, unknowns }: LatticeSpace,
  value: (element: number, node: number) => number,
): Float64Array {
  const [sums, counts] = [new Float64Array(size), new Float64Array(size)]
  unknowns.forEach((node, slot) => {
    sums[node] += value(Math.floor(slot / local), node)
    counts[node]++
  })
  return sums.map((sum, node) => sum / counts[node])
}

/** Cao, Zhai and Wong, equation 102: the plain mean of the slopes around each node. */
function recoveredGradient(space: LatticeSpace, nodal: Float64Array): Float64Array[] {
  const { perElement } = space
  return space.gradient(nodal).map((slopes) =>
    nodalMeans(space, (element) => {
      let sum = 0
      for (let q = 0; q < perElement; q++) sum += slopes[element * perElement + q]
      return sum / perElement
    }),
  )
}

/** Equations 106 and 107: the same nodal values as quadratics on blocks of two bricks each way. */
export function reinterpolated({ options: { size, counts } }: LatticeSpace): LatticeSpace {
  return new LatticeSpace({ size, counts: counts.map((count) => count / 2), element: 'quadratic' })
}

/** A continuous function from the mean and the mean slopes of each brick, as a saved result has them. */
export function fromBrickMeans(
  space: LatticeSpace,
  [means, ...slopes]: readonly Float64Array[],
): Float64Array {
  const centres = space.points.map((along) => space.brickMeans(along))
  const bricks = new LatticeSpace({ ...space.options, element: 'brick', rule: 'centre' })
  return nodalMeans(bricks, (brick, node) =>
    slopes.reduce(
      (value, along, k) => value + along[brick] * (space.nodes[k][node] - centres[k][brick]),
      means[brick],
    ),
  )
}

export interface Derivatives {
  readonly value: Float64Array
  readonly slopes: readonly Float64Array[]
  readonly curvatures: readonly (readonly Float64Array[])[]
}

/** A coarse solution and its recovered derivatives (equations 102 and 103) at given points. */
export function derivativesAt(
  space: LatticeSpace,
  points: Points,
  isReinterpolated = false,
): (nodal: Float64Array) => Derivatives {
  const at = interpolation(isReinterpolated ? reinterpolated(space) : space, points, VALUE)
  return (nodal) => {
    const gradient = recoveredGradient(space, nodal)
    const second = gradient.map((along) => recoveredGradient(space, along))
    return {
      value: at(nodal),
      slopes: gradient.map(at),
      curvatures: upTo(gradient.length).map((m) => second[m].map(at)),
    }
  }
}

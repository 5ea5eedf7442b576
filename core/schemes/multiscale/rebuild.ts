import type { Correctors } from '../cells/cell-box.ts'
import type { CellLibrary } from '../cells/cell-library.ts'
import { interpolation, wrapped, type Points } from '../lattice/interpolation.ts'
import type { LatticeSpace } from '../lattice/lattice-space.ts'
import { derivativesAt, type Derivatives } from './recovery.ts'

/** Each corrector up to an order, with the derivative of the coarse solution that it multiplies. */
function termsOf(
  { first, drift, second = [], mixed = [], decay }: Correctors,
  coarse: Derivatives,
  order: number,
) {
  const byOrder: (readonly [Float64Array | undefined, Float64Array])[][] = [
    [...first.map((w, m) => [w, coarse.slopes[m]] as const), [drift, coarse.value]],
    [
      ...second.flatMap((row, m) => row.map((w, l) => [w, coarse.curvatures[m][l]] as const)),
      ...mixed.map((w, l) => [w, coarse.slopes[l]] as const),
      [decay, coarse.value],
    ],
  ]
  return byOrder.slice(0, order).flat()
}

/** Points that share a cell problem: all, those of one coarse brick, or those of one box of the structure. */
function groupsOf({ box, isMoving, variables }: CellLibrary, { options }: LatticeSpace, points: Points) {
  const { size } = box.options
  const isUniform = !isMoving && variables.every((name) => name === 't')
  const tiles = isMoving ? size : options.size.map((length, k) => length / options.counts[k])
  const groups = new Map<string, { place: number[]; members: number[] }>()
  points[0].forEach((_, point) => {
    const place = tiles.map((tile, k) =>
      isUniform
        ? 0
        : (Math.floor(Math.min(points[k][point], (1 - 1e-12) * options.size[k]) / tile) + 0.5) * tile,
    )
    const group = groups.get(place.join()) ?? { place, members: [] }
    groups.set(place.join(), group)
    group.members.push(point)
  })
  return [...groups.values()].map(({ place, members }) => {
    const inBox = points.map((along, k) =>
      Float64Array.from(members, (point) => box.margin[k] + size[k] * wrapped(along[point] / size[k])),
    )
    return { place, members, at: interpolation(box.space, inBox) }
  })
}

export interface RebuildOptions {
  readonly isReinterpolated?: boolean
  /** m, by which the coarse solution has travelled over the structure. */
  readonly shift?: readonly number[]
}

/**
 * The fine field at given points, from a coarse solution and the correctors up to an order (Shen, Cao and Wong,
 * equation 2; Cao, Zhai and Wong, equations 104 and 105). Between the phases of a cycle it is linear.
 */
export function rebuilder(
  library: CellLibrary,
  space: LatticeSpace,
  points: Points,
  { isReinterpolated, shift }: RebuildOptions = {},
): (nodal: Float64Array, time: number, order?: number) => Float64Array {
  const coarseAt = derivativesAt(
    space,
    points.map((along, k) => along.map((x) => x - (shift?.[k] ?? 0))),
    isReinterpolated,
  )
  const groups = groupsOf(library, space, points)
  return (nodal, time, order = 2) => {
    const coarse = coarseAt(nodal)
    const fine = coarse.value.slice()
    for (const { place, members, at } of groups) {
      const u = members.reduce((sum, point) => sum + coarse.value[point], 0) / members.length
      const { correctors } = library.solution({ place, time, u })
      const phase = correctors.length * wrapped(time / (library.box.medium.cycle ?? Infinity))
      for (const later of correctors.length > 1 ? [0, 1] : [0]) {
        const weight = correctors.length > 1 ? Math.abs(1 - later - wrapped(phase)) : 1
        for (const [corrector, factor] of termsOf(
          correctors[(Math.floor(phase) + later) % correctors.length],
          coarse,
          order,
        )) {
          if (corrector)
            at(corrector).forEach((value, k) => (fine[members[k]] += weight * value * factor[members[k]]))
        }
      }
    }
    return fine
  }
}

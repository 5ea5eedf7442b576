import { VALUE, type LatticeSpace } from './lattice-space.ts'

/** Places, by axis, in metres. */
export type Points = readonly Float64Array[]

/** Into the interval from 0 to 1. */
export const wrapped = (share: number): number => share - Math.floor(share)

/**
 * Takes functions of a space, or a slope of theirs, at given points. Beyond its lattice a periodic space repeats
 * and any other keeps its nearest value. In a brick that is left out the result is not a number. Functions that jump
 * between elements give their own `unknowns`.
 */
export function interpolation(
  space: LatticeSpace,
  points: Points,
  part = VALUE,
  unknowns = space.unknowns,
): (nodal: Float64Array) => Float64Array {
  const { local, pieces, axes } = space
  const { size, counts, isPeriodic } = space.options
  const count = points[0].length
  const [nodes, shares] = [new Int32Array(count * local), new Float64Array(count * local).fill(NaN)]
  const within = new Float64Array(axes.length)
  const scale = part === VALUE ? 1 : counts[part] / size[part]
  for (let point = 0; point < count; point++) {
    let brick = 0
    for (let k = axes.length - 1; k >= 0; k--) {
      const share = points[k][point] / size[k]
      const place = counts[k] * (isPeriodic ? wrapped(share) : Math.min(1, Math.max(0, share)))
      const index = Math.min(Math.floor(place), counts[k] - 1)
      within[k] = place - index
      brick = brick * counts[k] + index
    }
    if (space.firstElements[brick] < 0) continue
    const piece = pieces.findIndex((one) => one.holds(within))
    pieces[piece].shapes(within, part === VALUE ? undefined : part).forEach((shape, k) => {
      nodes[point * local + k] = unknowns[(space.firstElements[brick] + piece) * local + k]
      shares[point * local + k] = scale * shape
    })
  }
  return (nodal) => {
    const values = new Float64Array(count)
    for (let point = 0, at = 0; point < count; point++)
      for (let k = 0; k < local; k++, at++) values[point] += shares[at] * nodal[nodes[at]]
    return values
  }
}

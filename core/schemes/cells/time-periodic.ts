import { largest, largestGap } from '../../maths/extremes.ts'
import { upTo } from '../../maths/indices.ts'
import { square, symmetricPart } from '../../maths/small-tensors.ts'
import { VALUE } from '../lattice/lattice-space.ts'
import { Breakdown } from '../lattice/matrix.ts'
import { addScaled, inner, products } from '../lattice/values.ts'
import { column, type CellBox, type CellSolution } from './cell-box.ts'
import { meanOver, secondOrderCell, secondOrderLoads } from './second-order.ts'
import { averages } from './steady.ts'

/** A cycle that is much longer than, about as long as, or much shorter than diffusion across a cell. */
export const REGIMES = ['slow', 'resonant', 'fast'] as const
export type Regime = (typeof REGIMES)[number]

const MAX_CYCLES = 500
/** The change over a cycle, as a share of the corrector, below which it repeats. */
const REPEATS = 1e-8

/** Cao, Zhai and Wong, k = 1: solve at each phase, then average. */
function slowCycle(box: CellBox, phases: number): CellSolution {
  const cells = upTo(phases).map((phase) => secondOrderCell(box, box.sample(phase / phases)))
  return { ...meanOver(cells), correctors: cells.flatMap(({ correctors }) => correctors) }
}

/** The coefficients averaged over the cycle. */
function cycleMean(box: CellBox, samples: readonly ReturnType<CellBox['sample']>[]) {
  const a = square(box.axes.length, (i, j) =>
    products(...samples.map((given) => [1 / samples.length, given.a[i][j]] as const)),
  )
  return { ...samples[0], a }
}

const samplesOf = (box: CellBox, phases: number) => upTo(phases).map((phase) => box.sample(phase / phases))

/** k = 3: average, then solve once. */
const fastCycle = (box: CellBox, phases: number): CellSolution =>
  secondOrderCell(box, cycleMean(box, samplesOf(box, phases)))

/** k = 2, equations 33, 34 and 49: backward Euler (38), cycle after cycle until the correctors repeat (35). */
export function resonantCycle(box: CellBox, phases: number, order: 1 | 2 = 2): CellSolution {
  const samples = samplesOf(box, phases)
  const { k } = samples[0]
  const rate = phases / (box.medium.cycle ?? NaN)
  const mass = box.space.matrix([k, VALUE, VALUE])
  const stiffnesses = samples.map(({ a }) => box.stiffness(a))
  const averaged = box.stiffness(cycleMean(box, samples).a)

  /** For each phase the loads of several problems, and likewise their solutions. */
  function periodic(loads: readonly (readonly Float64Array[])[]): Float64Array[][] {
    const states = samples.map(() => loads[0].map((): Float64Array => new Float64Array(box.space.size)))
    // A corrector that vanishes is only rounding, and is judged against the size of the others.
    const least = 1e-4 * Math.min(...box.options.size) ** (loads[0].length > box.axes.length ? 2 : 1)
    for (let cycle = 0; cycle < MAX_CYCLES; cycle++) {
      const start = states[0]
      for (let step = 1; step <= phases; step++) {
        const phase = step % phases
        box.use([rate, mass], [1, stiffnesses[phase]])
        states[phase] = states[step - 1].map((before, at) => {
          const load = addScaled(loads[phase][at].slice(), rate, mass.times(before))
          return box.booked(load, box.equations.solve(load, before.slice(), box.held), box.held)
        })
      }
      const size = Math.max(least, ...states[0].map((w) => largest(w)))
      if (states[0].every((w, at) => largestGap(w, start[at]) <= REPEATS * size)) return states
      // Modes that outlast a cycle feel its mean tensor, so the change still to come solves a steady problem.
      box.use([1, averaged])
      states[0] = states[0].map((w, at) => {
        const change = mass.times(addScaled(w.slice(), -1, start[at]))
        const rest = box.anchored(change, box.held.length > 0 ? box.held : undefined)
        return addScaled(w.slice(), rate / phases, box.held.length > 0 ? rest : box.centred(rest))
      })
    }
    throw new Breakdown(`The cell did not repeat within ${MAX_CYCLES} cycles. Take more steps in a cycle.`)
  }

  const first = periodic(samples.map(({ a }) => box.axes.map((j) => box.load(column(a, j)))))
  const mean = meanOver(
    samples.map((given, phase) => ({
      ...averages(box, given, first[phase]),
      r: box.mean(given.r),
      k: box.mean(k),
    })),
  )
  const cell = { ...mean, a: symmetricPart(mean.a) }
  if (order === 1) return { ...cell, correctors: first.map((one) => ({ first: one })) }
  const stored = (m: number, l: number) => products([mean.a[m][l] / mean.k, k])
  const second = periodic(
    samples.map(({ a }, phase) => secondOrderLoads(box, a, first[phase], stored).flat()),
  )
  const shares = box.space.load(1 / box.space.integral(phases))
  const offsets = second[0].map((_, at) =>
    box.held.length > 0 ? 0 : second.reduce((sum, all) => sum + inner(shares, all[at]), 0),
  )
  const d = box.axes.length
  return {
    ...cell,
    correctors: first.map((one, phase) => ({
      first: one,
      second: square(d, (m, l) => second[phase][d * m + l].map((value) => value - offsets[d * m + l])),
    })),
  }
}

export const CYCLES: Record<Regime, (box: CellBox, phases: number) => CellSolution> = {
  slow: slowCycle,
  resonant: resonantCycle,
  fast: fastCycle,
}

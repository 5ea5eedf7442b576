import { addScaled } from '../../../schemes/lattice/values.ts'
import { rebuilder } from '../../../schemes/multiscale/rebuild.ts'
import { normsOf, type Norms } from './norms.ts'
import { marched, solverOf, spaceOf, type PaperCase } from './paper-case.ts'

export interface Comparison {
  readonly coarse: PaperCase
  /** What differs in the resolved run. */
  readonly fine: Partial<PaperCase>
  readonly until: number
  readonly step: number
  readonly fineStep: number
  /** Which of the two solutions errors are divided by. */
  readonly over: 'reference' | 'approximation'
}

/** The errors of u₀, u₁ and u₂ against a resolved run, in the mean square over the coarse times. */
export function rebuiltErrors({ coarse, fine, until, step, fineStep, over }: Comparison): Norms[] {
  const solver = solverOf(coarse)
  const reference = solverOf({
    ...coarse,
    method: 'resolved',
    micro: undefined,
    numerics: { elements: 'simplex' },
    ...fine,
  })
  const space = spaceOf(reference)
  if (!solver.library) throw new Error('The coarse method has no cell problems.')
  const rebuilt = rebuilder(solver.library, spaceOf(solver), space.nodes)
  const sums = [0, 1, 2].map(() => ({ error: { L2: 0, H1: 0 }, size: { L2: 0, H1: 0 } }))
  for (let at = 1; at <= Math.round(until / step); at++) {
    const [{ u, time }, wanted] = [
      marched(solver, at * step, step).evolution,
      marched(reference, at * step, fineStep).evolution.u,
    ]
    sums.forEach((sum, order) => {
      const found = rebuilt(u, time, order)
      const [size, error] = [
        normsOf(space, over === 'reference' ? wanted : found),
        normsOf(space, addScaled(found, -1, wanted)),
      ]
      for (const norm of ['L2', 'H1'] as const) {
        sum.error[norm] += error[norm] ** 2
        sum.size[norm] += size[norm] ** 2
      }
    })
  }
  return sums.map(({ error, size }) => ({
    L2: Math.sqrt(error.L2 / size.L2),
    H1: Math.sqrt(error.H1 / size.H1),
  }))
}

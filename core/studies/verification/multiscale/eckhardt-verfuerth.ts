import { constant, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { largest } from '../../../maths/extremes.ts'
import { asPrinted, atMost, convergence, within, withinShare } from '../checks.ts'
import { sourceFor, T, X } from '../exact-fields.ts'
import type { Verification } from '../verification.ts'
import { errorsAgainst, normsOnly } from './norms.ts'
import { cellOf, marched, solverOf, type PaperCase } from './paper-case.ts'

const EPSILON = 1e-3
const [EXAMPLE_1, EXAMPLE_2] = ['3 + C1 + Ct^2', '1 / (2 - C1)']
const PRINTED = 3.352429824667637

/** The box and the window in periods, with 16 quadratic elements to a period. The defaults are the paper's. */
function sample(a: string, steps: number, periods = 100, cycles = 1e4): PaperCase {
  const cycle = a.includes('Ct') ? `${EPSILON ** 2} s` : undefined
  return {
    ...{ method: 'hmm-space-time', cells: [4], period: EPSILON, micro: 16 * periods, a, initial: ZERO },
    cell: { box: [`${periods * EPSILON} m`], window: `${cycles * EPSILON ** 2} s`, steps, cycle },
  }
}

const tensorOf = (paper: PaperCase) => cellOf(paper).a[0][0]

export const eckhardtVerfuerth: Verification = {
  name: 'hmm-space-time',
  title: 'Fast oscillation in space and time',
  source: 'Eckhardt and Verfürth',
  run() {
    const uniform = cellOf(sample('2.5', 7, 3, 11))
    const paper = sample(EXAMPLE_2, 15)
    const computed = tensorOf(paper)
    // The source holds the computed tensor, which leaves only the error of the coarse solve.
    const errors = (u: Expr, count: number, steps: number) =>
      normsOnly(
        errorsAgainst(
          marched(
            solverOf({ ...paper, cells: [count], source: sourceFor(u, [[constant(computed)]]) }),
            1,
            1 / steps,
          ),
          u,
        ),
      )
    const [counts, steps] = [
      [4, 8, 16, 32],
      [8, 16, 32, 64],
    ]
    const space = convergence(
      'Space',
      '1/H',
      counts,
      counts.map((count) => errors(f`${T} * (${X} - ${X}^2)`, count, 15)),
    )
    const time = convergence(
      'Time',
      '1/τ',
      steps,
      steps.map((count) => errors(f`${T}^2 * (${X} - ${X}^2)`, 512, count)),
    )
    return {
      tables: [space.table, time.table],
      checks: [
        within('Constant a: A', uniform.a[0][0], 2.5, 1e-12),
        atMost('Constant a: largest corrector', largest(uniform.correctors[0].first[0]), 1e-12),
        asPrinted(withinShare('Example 1: A', tensorOf(sample(EXAMPLE_1, 15)), PRINTED, 0.003)),
        asPrinted(withinShare('Example 2: A', computed, 0.5, 0.01)),
        asPrinted(
          within('Example 2, 15 steps: A with the bias of its first sample', computed, 0.5026, 3e-4),
          0.5,
        ),
        asPrinted(within('Example 2, 4 steps: likewise', tensorOf(sample(EXAMPLE_2, 4)), 0.5097, 3e-4), 0.5),
        within('Order in H, in L2', space.finestOrder('L2'), 2, 0.15),
        within('Order in H, in H1', space.finestOrder('H1'), 1, 0.1),
        within('Order in τ, in L2', time.finestOrder('L2'), 1, 0.15),
        asPrinted(
          withinShare(
            'Example 1 with its fast time resolved: A',
            tensorOf(sample(EXAMPLE_1, 640, 20, 20)),
            PRINTED,
            0.005,
          ),
        ),
      ],
    }
  },
}

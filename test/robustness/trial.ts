import { stringify } from 'yaml'
import { formatProblem } from '../../core/case/problem.ts'
import type { Frame, Outcome } from '../../core/models/simulation.ts'
import { readStudy } from '../../core/studies/read-study.ts'
import { hasAllNumbers } from '../all-numbers.ts'
import { Dice } from './dice.ts'
import { heapCase } from './heap-cases.ts'
import { thermalCase } from './thermal-cases.ts'

export const BALANCE_LIMIT = { heap: 1e-8, thermal: 1e-6 }
/** A run of these small grids that takes more steps has neither finished nor stopped promptly. */
const MOST_STEPS = 30_000

export const modelOf = (seed: number) => (seed % 2 === 1 ? 'heap' : 'thermal')

export function caseText(seed: number): string {
  const draw = modelOf(seed) === 'heap' ? heapCase : thermalCase
  return stringify({ porefront: 1, ...draw(new Dice(seed)) }, { aliasDuplicateObjects: false })
}

export interface Trial {
  readonly seed: number
  /** Only the first two are allowed. */
  readonly verdict: 'finished' | 'stopped' | 'refused' | 'crawled' | 'unbalanced' | 'not finite'
  readonly message?: string
  readonly outcome?: Outcome
  /** The worst relative error of a balance. */
  readonly imbalance: number
}

export function trialOf(seed: number): Trial {
  const reading = readStudy(caseText(seed))
  if (!reading.ok)
    return { seed, verdict: 'refused', message: formatProblem('case', reading.problems[0]), imbalance: 0 }
  const frames: Frame[] = []
  for (const event of reading.simulation.run()) {
    if (event.type === 'frame') frames.push(event.frame)
    if (event.type === 'step' && event.steps > MOST_STEPS) break
    if (event.type !== 'end') continue
    const { outcome } = event
    const imbalance = Math.max(...outcome.balances.map(({ relativeError }) => relativeError))
    const common = { seed, outcome, imbalance }
    if (outcome.failure) return { ...common, verdict: 'stopped', message: outcome.failure }
    const hasNumbers =
      hasAllNumbers(reading.simulation.layout, frames) &&
      outcome.figures.every(({ value }) => Number.isFinite(value))
    if (!hasNumbers) return { ...common, verdict: 'not finite' }
    if (imbalance < BALANCE_LIMIT[modelOf(seed)]) return { ...common, verdict: 'finished' }
    const worst = outcome.balances.find(({ relativeError }) => !(relativeError < imbalance))
    return {
      ...common,
      verdict: 'unbalanced',
      message: `${worst?.label} is out by ${imbalance.toPrecision(2)}`,
    }
  }
  return { seed, verdict: 'crawled', message: `over ${MOST_STEPS} steps`, imbalance: 0 }
}

import { suggestName, ValueError } from '../formula/value-error.ts'
import type { Figure, Outcome } from '../models/simulation.ts'
import type { MemberResult } from './member.ts'

export const MAX_MEMBERS = 10_000
const USUAL_RESULTS = 4

/** Members to run, each as its settings. */
export interface Batch {
  readonly members: readonly (readonly string[])[]
  readonly wanted?: readonly string[]
}

export interface Findings extends Pick<Outcome, 'figures' | 'plots' | 'tables' | 'settings'> {
  readonly warnings?: readonly string[]
}

/** A study asks for batches, is given their results in order, and returns what it found. */
export interface Study {
  /** About how many members it will run. */
  readonly size: number
  /** Settings that must make a valid case, to be checked before anything runs. */
  readonly trials: readonly (readonly string[])[]
  conduct(): Generator<Batch, Findings, readonly MemberResult[]>
}

export const isFinished = ({ failure }: MemberResult): boolean => failure === undefined

/** Nothing if the member failed, or did not come to have that figure. */
export const valueOf = ({ values }: MemberResult, name: string): number | undefined =>
  values.find((one) => one.name === name)?.value

/** What the names stand for, with the first value that a member has for each. */
export function chosenResults(
  names: readonly string[] | undefined,
  results: readonly MemberResult[],
): Figure[] {
  const values = results.flatMap((result) => result.values)
  if (values.length === 0)
    throw new ValueError(
      `No member finished. The first said: ${results[0].failure ?? ''}`,
      'Check the ranges.',
    )
  const known = [...new Set(values.map(({ name }) => name))]
  return (names ?? known.slice(0, USUAL_RESULTS)).map((name) => {
    const found = values.find((one) => one.name === name)
    if (found) return found
    throw new ValueError(`No member has a result "${name}".`, suggestName(name, known))
  })
}

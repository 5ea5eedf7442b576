import type { Check, Convergence } from './checks.ts'

/** `coarse` takes the first levels of each study, in seconds. `full` takes all that the paper's claims need. */
export type Depth = 'coarse' | 'full'

/** The text of a file that ships with Porefront, by its path under `assets`. */
export type AssetReader = (path: string) => string

export interface Findings {
  readonly checks: readonly Check[]
  readonly tables: readonly Convergence[]
}

/** The cases of one paper, computed by the code that users' cases run. */
export interface Verification {
  /** As given to `porefront verify`. */
  readonly name: string
  readonly title: string
  /** Author and year. */
  readonly source: string
  /** What the checks leave out or take otherwise than the paper, so that a pass does not claim too much. */
  readonly caveat?: string
  run(depth: Depth, readAsset: AssetReader): Findings
}

/** Plain data that can cross a process boundary. */
export interface VerificationResult extends Findings, Omit<Verification, 'run'> {
  readonly depth: Depth
  readonly passed: boolean
}

export function verify(verification: Verification, depth: Depth, readAsset: AssetReader): VerificationResult {
  const { name, title, source, caveat } = verification
  const { checks, tables } = verification.run(depth, readAsset)
  return { name, title, source, caveat, depth, passed: checks.every(({ passed }) => passed), checks, tables }
}

/** The findings of several cases, in order. */
export function together(...parts: readonly Partial<Findings>[]): Findings {
  return {
    checks: parts.flatMap(({ checks = [] }) => checks),
    tables: parts.flatMap(({ tables = [] }) => tables),
  }
}

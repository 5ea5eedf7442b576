import type { NodeLedger } from '../../schemes/cells/cell-box.ts'
import type { Balance, Figure, Output } from '../simulation.ts'

/** What a steady run gives. Fields are by name. */
export interface Results {
  readonly fields: ReadonlyMap<string, Float64Array>
  readonly figures: readonly Figure[]
  readonly balances: readonly Balance[]
  readonly warnings: readonly string[]
}

/** One of the two jobs of the model. */
export interface Job {
  /** Of the bricks that are shown. */
  readonly counts: readonly number[]
  readonly fields: readonly Output[]
  run(): Results
}

/** What the loads of cell problems put into their nodes, against what the correctors carry away, as shares. */
export function nodeBalance(
  name: string,
  label: string,
  { gained, lost, unmet, rounding }: NodeLedger,
): Balance {
  const whole = gained + rounding || 1
  return {
    name,
    label,
    kind: 'number',
    initial: 0,
    final: 0,
    gained: gained / whole,
    lost: lost / whole,
    relativeError: unmet / whole,
  }
}

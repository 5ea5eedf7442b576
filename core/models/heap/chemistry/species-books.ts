import type { Expr } from '../../../formula/expression.ts'
import type { Account, Conserved } from '../../../schemes/finite-volume/ledger.ts'

/** The books of a species. The last four count what passes the heap's own boundary, whether or not ponds lie beyond. */
export interface SpeciesBooks extends Record<
  'added' | 'reacted' | 'fed' | 'entered' | 'drained' | 'seeped',
  Account
> {
  readonly quantity: Conserved
  /** mol per cell, dissolved and sorbed. */
  readonly held: Expr
  /** mol/m³ of the stage's feed, or its set point. */
  readonly feed: Expr
}

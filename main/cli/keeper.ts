import type { RunEvent } from '../../core/models/simulation.ts'
import type { RunRecord } from '../formats/run-record.ts'

/** Holds a run's frames on disk, from where exports read them one at a time. */
export interface Keeper {
  /** Draws the events to their end. */
  save(events: Iterable<RunEvent>): void
  record(): RunRecord
  close(): void
}

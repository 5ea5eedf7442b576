import type { Frame, RunEvent, RunOptions } from '../../core/models/simulation.ts'
import type { RunRecord } from '../formats/run-record.ts'
import type { Journal } from '../members/pools.ts'

/** Holds a run's frames on disk, from where exports read them one at a time. */
export interface Keeper {
  /** Where a study's members can be kept until it ends. */
  readonly journal?: Journal
  /** How the run makes checkpoints, and the one that it goes on from. */
  readonly checkpoints?: Pick<RunOptions, 'wantsCheckpoint' | 'resume'>
  /** The saved times up to that one. */
  readonly past?: readonly Omit<Frame, 'fields'>[]
  /** Draws the events to their end. */
  save(events: Iterable<RunEvent>): void
  record(): RunRecord
  close(): void
}

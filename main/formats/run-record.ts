import type { Frame, Layout, Outcome } from '../../core/models/simulation.ts'

/** The series at one report time. */
export type SeriesRow = Omit<Frame, 'fields'>

/** A run as exports read it, from a project or straight from the solver. */
export interface RunRecord {
  readonly name: string
  readonly notes: string
  readonly productVersion: string
  /** ISO 8601. */
  readonly startedAt: string
  /** The exact input, and the names of the files that it refers to. */
  readonly caseText: string
  readonly fileNames: readonly string[]
  readonly layout: Layout
  readonly status: 'finished' | 'failed' | 'cancelled' | 'interrupted' | 'running'
  /** Those known before the run; the outcome has them too. */
  readonly warnings: readonly string[]
  /** Absent if the run did not reach its own end. */
  readonly outcome?: Outcome
  /** One for each frame. */
  readonly rows: readonly SeriesRow[]
  /** Read when asked for, so that memory does not grow with the number of frames. */
  field(frame: number, field: number): Float64Array
}

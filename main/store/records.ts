import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { Figure, Layout, Outcome } from '../../core/models/simulation.ts'

/** A file that a case refers to, under the name that the case uses. */
export interface DataFile {
  readonly name: string
  readonly text: string
}

/** The SHA-256 of the text tells whether two runs read the same. */
export interface FileStamp {
  readonly name: string
  readonly hash: string
}

/** All that decides a run's results. */
export interface CaseInput {
  readonly text: string
  readonly files: readonly DataFile[]
}

export interface CaseSummary {
  readonly id: string
  readonly title: string
  readonly model: string
  /** ISO 8601. */
  readonly changedAt: string
}

export interface StoredCase extends CaseSummary {
  readonly text: string
  /** Counts the saves, so that one window cannot overwrite another's work unseen. */
  readonly revision: number
  readonly files: readonly FileStamp[]
}

export type RunStatus = 'queued' | 'running' | 'finished' | 'failed' | 'cancelled' | 'interrupted'

export const isUnderWay = (status: RunStatus): boolean => status === 'queued' || status === 'running'

export interface RunSummary {
  readonly id: string
  /** From one in each project; never used twice. */
  readonly number: number
  readonly caseId: string | null
  readonly name: string
  readonly notes: string
  readonly title: string
  readonly model: string
  readonly display: UnitSystem
  readonly cells: number
  readonly status: RunStatus
  readonly productVersion: string
  /** ISO 8601. */
  readonly startedAt: string
  /** Simulated seconds: asked for, and reached. */
  readonly duration: number
  readonly time: number
  /** How many are saved. */
  readonly frames: number
  /** The time from which it can be continued, if it can. */
  readonly checkpointTime?: number
  /** The first figure of a finished run. */
  readonly headline?: Figure
}

/** What never changes once a run is queued. */
export interface RunInput {
  readonly caseText: string
  readonly files: readonly FileStamp[]
  readonly layout: Layout
  readonly warnings: readonly string[]
}

export interface RunState extends RunSummary {
  readonly outcome?: Outcome
  /** Why a run that has ended did not finish. */
  readonly reason?: string
  readonly log: readonly { readonly at: string; readonly text: string }[]
}

/** A frame without its fields. */
export interface FrameRow {
  readonly time: number
  readonly series: readonly number[]
  /** The least and the greatest finite value of each field in turn. */
  readonly ranges: readonly number[]
}

export interface RunQuery {
  /** Words that must all occur in the name, notes, title, model or status. */
  readonly search?: string
  readonly caseId?: string
  /** Only runs with a lower number. */
  readonly before?: number
  readonly limit?: number
}

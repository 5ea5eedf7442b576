import type { Problem } from '../../core/case/problem.ts'
import type { Transfer } from '../../core/case/transfer/transfer.ts'
import type { TablePreview } from '../../core/case/tables/preview.ts'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { Bounds } from '../../core/mesh/bounds.ts'
import type { Checkpoint } from '../../core/models/checkpoint.ts'
import type { Curve, Detail, Figure, Frame, Layout } from '../../core/models/simulation.ts'
import type { Depth, Verification, VerificationResult } from '../../core/studies/verification/verification.ts'
import type { EXPORT_FORMATS } from '../reports/exports.ts'
import type { Batch } from '../store/recorder.ts'
import type { CaseInput, DataFile } from '../store/records.ts'
import type { Result } from './failure.ts'

export type ExportFormat = (typeof EXPORT_FORMATS)[number]

export interface NamedBytes {
  readonly fileName: string
  readonly bytes: Uint8Array
}

export interface Preview {
  readonly layout: Layout
  readonly curves: readonly Curve[]
  readonly warnings: readonly string[]
}

export interface CaseCheck {
  readonly problems: readonly Problem[]
  /** The files that the case asked for, whether it has them or not. */
  readonly filesNamed: readonly string[]
  /** Only of a case without problems. */
  readonly preview?: Preview
}

/** The work that is too slow for the service's own process. */
export interface Jobs {
  check: { task: CaseInput & { readonly resume?: Checkpoint }; value: CaseCheck }
  run: { task: CaseInput & { readonly project?: string; readonly resume?: Checkpoint }; value: null }
  detail: { task: { input: CaseInput; frame: Frame; window: Bounds }; value: Detail | null }
  applyCell: {
    task: {
      cell: { text: string; figures: readonly Figure[]; fields: readonly (readonly [string, Float64Array])[] }
      target: CaseInput
      fileName: string
    }
    value: Transfer
  }
  table: { task: { file: DataFile; sheet?: string }; value: TablePreview }
  verifications: { task: null; value: Omit<Verification, 'run'>[] }
  verification: { task: { name: string; depth: Depth }; value: VerificationResult }
  verificationPdf: { task: readonly VerificationResult[]; value: Uint8Array }
  export: {
    task: { project: string; run: string; format: ExportFormat; units: UnitSystem }
    value: NamedBytes
  }
}

/** `saved` answers a batch. The solver waits for it, so frames cannot pile up in memory. */
export type ToWorker =
  { [Job in keyof Jobs]: { type: Job; task: Jobs[Job]['task'] } }[keyof Jobs] | { type: 'saved' }

export type FromWorker = { type: 'batch'; batch: Batch } | { type: 'done'; result: Result<unknown> }

/** A worker process, as Node and Electron can each start one. */
export interface Child {
  send(message: ToWorker): void
  kill(): void
}

export type Launch = (listeners: {
  onMessage: (message: FromWorker) => void
  onExit: (how: string) => void
}) => Child

// All that the page can ask of the service. To add an operation: a line in OPERATIONS, and a handler in operations/.
import type { TablePreview } from '../../core/case/tables/preview.ts'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { Bounds } from '../../core/mesh/bounds.ts'
import type { Field } from '../../core/models/schema/field.ts'
import type { Detail } from '../../core/models/simulation.ts'
import type { Depth, Verification, VerificationResult } from '../../core/studies/verification/verification.ts'
import type { Failure, Result } from '../solver/failure.ts'
import type { CaseCheck, ExportFormat, NamedBytes } from '../solver/protocol.ts'
import type {
  CaseSummary,
  FrameRow,
  RunInput,
  RunQuery,
  RunState,
  RunSummary,
  StoredCase,
} from '../store/records.ts'

export type { Failure, Result } from '../solver/failure.ts'
export type { CaseCheck, ExportFormat, NamedBytes, Preview } from '../solver/protocol.ts'
export type * from '../store/records.ts'
export { isUnderWay } from '../store/records.ts'
export { pack, unpack } from '../store/packing.ts'

export interface Preferences {
  readonly theme: 'system' | 'light' | 'dark'
  /** `case` follows the `display` of each case. */
  readonly units: UnitSystem | 'case'
}

export interface Workspace {
  readonly version: string
  /** Whether the system's file dialogs are at hand, as on the desktop. */
  readonly hasDialogs: boolean
  readonly preferences: Preferences
  readonly project?: { readonly name: string; readonly path: string; readonly isReadOnly: boolean }
  readonly recent: readonly { readonly name: string; readonly path: string }[]
  /** Why the project of last time did not open. */
  readonly notice?: Failure
}

export interface Catalogue {
  readonly models: readonly { readonly name: string; readonly label: string; readonly form: Field }[]
  /** Of a list and of a table that are read from a spreadsheet. */
  readonly sheetForms?: Record<'list' | 'table', Field>
  readonly examples: readonly {
    readonly name: string
    readonly title: string
    readonly model: string
    readonly blurb: string
  }[]
}

/** Saved where the user chose; or, without dialogs, for the page to download; or null if the user backed out. */
export type Delivery = { readonly savedAs: string } | NamedBytes | null

export type CaseSource =
  | { readonly example: string }
  | { readonly run: string }
  | { readonly model: string }
  | { readonly copyOf: string; readonly text: string }
  /** One case, and any files that it refers to. */
  | { readonly files: readonly NamedBytes[] }

type Nothing = Record<string, never>
interface Signature<Request, Answer> {
  readonly request: Request
  readonly answer: Answer
}
/** Only the types matter. */
const operation = <Request, Answer>(): Signature<Request, Answer> | null => null

const OPERATIONS = {
  readWorkspace: operation<Nothing, Workspace>(),
  readCatalogue: operation<Nothing, Catalogue>(),
  setPreferences: operation<Partial<Preferences>, null>(),
  /** Without dialogs it takes a name, and the project is made in the projects folder. */
  newProject: operation<{ name?: string }, null>(),
  /** One of `Workspace.recent`, or else what the user chooses in a dialog. */
  openProject: operation<{ recent?: string }, null>(),
  chooseFiles: operation<Nothing, NamedBytes[]>(),
  saveFile: operation<NamedBytes, Delivery>(),

  listCases: operation<Nothing, CaseSummary[]>(),
  createCase: operation<CaseSource, string>(),
  readCase: operation<{ id: string }, StoredCase>(),
  /** Gives the new revision. */
  saveCase: operation<{ id: string; text: string; revision: number }, number>(),
  deleteCase: operation<{ id: string }, null>(),
  checkCase: operation<{ id: string; text: string }, CaseCheck>(),
  attachFile: operation<{ id: string } & NamedBytes, StoredCase['files']>(),
  detachFile: operation<{ id: string; fileName: string }, StoredCase['files']>(),

  /** `from` is a run whose checkpoint it goes on from. */
  startRun: operation<
    { caseId: string; revision: number; from?: string; comparesMethods?: boolean },
    string
  >(),
  cancelRun: operation<{ id: string }, null>(),
  listRuns: operation<RunQuery, RunSummary[]>(),
  listActiveRuns: operation<Nothing, RunSummary[]>(),
  readRunInput: operation<{ id: string }, RunInput>(),
  /** With the rows from frame `from` on. */
  readRun: operation<{ id: string; from: number }, { state: RunState; rows: FrameRow[] }>(),
  readField: operation<{ id: string; frame: number; field: number }, Float64Array>(),
  /** The next part of it, from frame `from`. */
  readCellHistory: operation<{ id: string; field: number; cell: number; from: number }, number[]>(),
  /** The first field with its fine structure, for a layout that has a `detailSpan`. */
  readDetail: operation<{ id: string; frame: number; window: Bounds }, Detail | null>(),
  /** Makes a copy of a case with the results of a unit cell, and says what changed and what was left out. */
  applyCell: operation<
    { run: string; caseId: string },
    { id: string; made: readonly string[]; dropped: readonly string[] }
  >(),
  annotateRun: operation<{ id: string; name?: string; notes?: string }, null>(),
  deleteRun: operation<{ id: string }, null>(),
  exportRun: operation<{ id: string; format: ExportFormat; units: UnitSystem }, Delivery>(),

  /** Of a file that is with the case. */
  previewTable: operation<{ id: string; fileName: string; sheet?: string }, TablePreview>(),
  /** Makes a copy of the case with what a fit or a search found. */
  carryValues: operation<
    { run: string; caseId: string },
    { id: string; made: string[]; dropped: string[] }
  >(),
  listVerifications: operation<Nothing, (Omit<Verification, 'run'> & { result?: VerificationResult })[]>(),
  verify: operation<{ name: string; depth: Depth }, VerificationResult>(),
  stopVerifying: operation<Nothing, null>(),
  exportVerifications: operation<Nothing, Delivery>(),
}

export type Operation = keyof typeof OPERATIONS
export type RequestOf<Name extends Operation> = NonNullable<(typeof OPERATIONS)[Name]>['request']
export type AnswerOf<Name extends Operation> = NonNullable<(typeof OPERATIONS)[Name]>['answer']
export const OPERATION_NAMES = Object.keys(OPERATIONS) as Operation[]

/** What a native menu asks of the page. */
export type Command =
  'import' | 'run' | 'export' | 'start' | 'case' | 'results' | 'history' | 'compare' | 'verification'

export type ServiceEvent =
  /** Another project is open, or the preferences changed. */
  | { readonly type: 'workspace' }
  /** Runs were added, changed or removed, here or by another process. */
  | { readonly type: 'runs' }
  | { readonly type: 'failure'; readonly failure: Failure }
  | { readonly type: 'command'; readonly command: Command }

/** The same over IPC and HTTP. */
export type Api = {
  readonly [Name in Operation]: (request: RequestOf<Name>) => Promise<Result<AnswerOf<Name>>>
} & {
  readonly listen: (listener: (event: ServiceEvent) => void) => void
}

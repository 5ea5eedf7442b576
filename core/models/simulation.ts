import type { Kind, UnitSystem } from '../formula/kinds.ts'
import type { Threads } from '../kernels/team.ts'
import type { Bounds } from '../mesh/bounds.ts'
import type { ViewMesh } from '../mesh/view-mesh.ts'
import type { Checkpoint } from './checkpoint.ts'

/** Something a run reports. `name` is its key in JSON; `label` is for people. Values are SI. */
export interface Output {
  readonly name: string
  readonly label: string
  readonly kind: Kind
}

export interface SeriesOutput extends Output {
  /** The title of the chart it belongs in. Series of one chart have one kind. */
  readonly chart: string
}

/** A headline result. */
export interface Figure extends Output {
  readonly value: number
}

/** A plot of one quantity against another, such as a retention curve. */
export interface Curve {
  readonly title: string
  readonly x: { readonly label: string; readonly kind: Kind; readonly logarithmic?: boolean }
  readonly y: { readonly label: string; readonly kind: Kind; readonly logarithmic?: boolean }
  readonly lines: readonly {
    readonly label: string
    /** By which measured data can be matched to it. */
    readonly name?: string
    /** Measurements are drawn as points, and not joined. */
    readonly isMeasured?: boolean
    readonly points: readonly (readonly [number, number])[]
  }[]
  /** If given, y counts these names from zero, and the lines are bars. */
  readonly categories?: readonly string[]
}

export type TableCell = string | { readonly value: number; readonly kind: Kind }

export interface ResultTable {
  readonly title: string
  readonly columns: readonly string[]
  readonly rows: readonly (readonly TableCell[])[]
}

/** What is known of a run before it starts. */
export interface Layout {
  readonly model: string
  readonly title: string
  readonly display: UnitSystem
  readonly cells: number
  readonly mesh: ViewMesh
  readonly series: readonly SeriesOutput[]
  /** The first is the one to show first. */
  readonly fields: readonly Output[]
  /** s */
  readonly duration: number
  /** How many frames a finished run has, with the one at time zero. */
  readonly frames: number
  /** m. In a window up to this wide, `Simulation.detail` shows the first field finer than its cells. */
  readonly detailSpan?: number
  /** Its kind, if the run is a study. Progress is then that of its members. */
  readonly study?: string
  /** Measurements to draw over the series of the given name, as times and values. */
  readonly measured?: readonly {
    readonly series: string
    readonly label: string
    readonly points: readonly (readonly [number, number])[]
  }[]
}

/** The state at a report time, in the order of the layout's series and fields. */
export interface Frame {
  readonly time: number
  readonly series: readonly number[]
  readonly fields: readonly Float64Array[]
}

/** initial + gained − lost = final, to within `relativeError` of the throughput. */
export interface Balance extends Output {
  readonly initial: number
  readonly gained: number
  readonly lost: number
  readonly final: number
  readonly relativeError: number
}

export interface Outcome {
  readonly status: 'finished' | 'failed'
  /** When, where and why the solver gave up, and what to try. */
  readonly failure?: string
  /** The time reached. */
  readonly time: number
  readonly steps: number
  readonly newtonIterations: number
  readonly linearIterations: number
  /** Those that worked on the run; one if not given. */
  readonly threads?: number
  /** Steps that were tried and taken back. */
  readonly cuts: number
  /** The cells and wells that caused them, the most frequent first. */
  readonly cutsByPlace?: readonly { readonly place: string; readonly cause: string; readonly count: number }[]
  /** Those about the case, then those that the run raised. */
  readonly warnings: readonly string[]
  readonly balances: readonly Balance[]
  readonly figures: readonly Figure[]
  /** Results that are not drawn against time, such as recovery against the solution applied. */
  readonly plots?: readonly Curve[]
  readonly tables?: readonly ResultTable[]
  /** What a fit or a search found, each as `PATH=VALUE`. */
  readonly settings?: readonly string[]
  /** Paths of the flow at the end, each as x, y and z of its points, to draw over the mesh. */
  readonly streamlines?: readonly (readonly number[])[]
}

/** Plain data that can cross a process boundary. A run's last event is its `end`. */
export type RunEvent =
  | { readonly type: 'step'; readonly time: number; readonly steps: number }
  | { readonly type: 'frame'; readonly frame: Frame; readonly checkpoint?: Checkpoint }
  | { readonly type: 'end'; readonly outcome: Outcome }

export interface RunOptions {
  /** One thread, if not given. A small case uses fewer than it is offered. */
  readonly threads?: Threads
  /** Asked at each report time after the start: whether its frame is to come with a checkpoint. */
  readonly wantsCheckpoint?: (isLast: boolean) => boolean
  /** Goes on from here, and gives only the frames that come later. */
  readonly resume?: Checkpoint
}

/** A field on a finer mesh of part of the domain. */
export interface Detail {
  readonly mesh: ViewMesh
  readonly values: Float64Array
}

/** A checked case. Nothing is compiled until it runs. */
export interface Simulation {
  readonly layout: Layout
  readonly warnings: readonly string[]
  curves(): Curve[]
  /** The first field of a saved frame with its fine structure; nothing, if the window misses the domain. */
  readonly detail?: (frame: Frame, window: Bounds) => Detail | undefined
  /** Why the case cannot go on from a checkpoint, with the mend, if it cannot. */
  objectionTo?(checkpoint: Checkpoint): string | undefined
  /** Computes as its events are drawn, so a caller may pause between them or stop. */
  run(options?: RunOptions): Generator<RunEvent, void>
}

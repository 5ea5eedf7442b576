import type { Kind, UnitSystem } from '../formula/kinds.ts'
import type { ViewMesh } from '../mesh/view-mesh.ts'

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
  readonly x: { readonly label: string; readonly kind: Kind }
  readonly y: { readonly label: string; readonly kind: Kind; readonly logarithmic?: boolean }
  readonly lines: readonly {
    readonly label: string
    readonly points: readonly (readonly [number, number])[]
  }[]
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
  /** Paths of the flow at the end, each as x, y and z of its points, to draw over the mesh. */
  readonly streamlines?: readonly (readonly number[])[]
}

/** Plain data that can cross a process boundary. A run's last event is its `end`. */
export type RunEvent =
  | { readonly type: 'step'; readonly time: number; readonly steps: number }
  | { readonly type: 'frame'; readonly frame: Frame }
  | { readonly type: 'end'; readonly outcome: Outcome }

/** A checked case. Nothing is compiled until it runs. */
export interface Simulation {
  readonly layout: Layout
  readonly warnings: readonly string[]
  curves(): Curve[]
  /** Computes as its events are drawn, so a caller may pause between them or stop. */
  run(): Generator<RunEvent, void>
}

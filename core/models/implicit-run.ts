import type { Expr } from '../formula/expression.ts'
import { formatQuantity } from '../formula/kinds.ts'
import type { ViewMesh } from '../mesh/view-mesh.ts'
import { Integrator, SolverFailure } from '../schemes/finite-volume/integrator.ts'
import type { NodeSet } from '../schemes/finite-volume/node-set.ts'
import type { State, System } from '../schemes/finite-volume/system.ts'
import type { CommonInput } from './schema/common.ts'
import type { Balance, Curve, Figure, Layout, Output, RunEvent, SeriesOutput } from './simulation.ts'
import { timetableOf, type Timetable } from './timetable.ts'

export interface Series extends SeriesOutput {
  read(state: State): number
}

/** A formula of the first system's cells or of those named by `of`, or else values that the host works out. */
export type Field = Output &
  ({ readonly value: Expr; readonly of?: NodeSet } | { readonly read: (state: State) => Float64Array })

/** A case, ready for the implicit engine. */
export interface ImplicitProblem {
  /** In the order in which each step solves them. */
  readonly systems: readonly System[]
  readonly cells: NodeSet
  readonly balanceTolerance: number
  readonly series: readonly Series[]
  readonly fields: readonly Field[]
  /** Makes the settings of a stage of the schedule. */
  applyStage(stage: number): void
  figures(state: State, time: number): Figure[]
  /** Those that the model raises itself as the run goes. */
  readonly warnings?: readonly { readonly time: number; readonly message: string }[]
  /** As they stood in the last frame. */
  streamlines?(): number[][]
  /** Ledgers beside those of the systems' conserved quantities. */
  ledgers?(state: State): Balance[]
  /** `rows` holds the series at each report time. */
  plots?(state: State, rows: readonly (readonly number[])[]): Curve[]
}

/** A relative error of a balance above this draws a warning. */
const BALANCE_ALARM = 1e-6
const ADVICE =
  'Check the inputs that apply there; a gentler rate, a finer grid or a numerics.maxStep may get past it.'

function* run(
  problem: ImplicitProblem,
  input: CommonInput,
  { duration, stages }: Timetable,
): Generator<RunEvent, void> {
  const { systems, cells, series, balanceTolerance } = problem
  const fields = problem.fields.map((field) => {
    if ('read' in field) return field.read
    const result = (field.of ?? cells).result(field.value)
    return (state: State) => state.values(result)
  })
  const integrator = new Integrator(systems, { ...input.numerics, duration, balanceTolerance })
  const when = (time: number) => formatQuantity(time, 'time', input.display)
  const rows: number[][] = []
  function frame(): RunEvent {
    const row = series.map((one) => one.read(integrator))
    rows.push(row)
    return {
      type: 'frame',
      frame: { time: integrator.time, series: row, fields: fields.map((read) => read(integrator)) },
    }
  }

  let failure: string | undefined
  problem.applyStage(0)
  integrator.start()
  yield frame()
  let savedAt = 0
  try {
    for (const [index, { length, stops }] of stages.entries()) {
      problem.applyStage(index)
      integrator.beginStage(length)
      for (const stop of stops) {
        while (integrator.time < stop.time) {
          integrator.advance(stop.time)
          yield { type: 'step', time: integrator.time, steps: integrator.steps }
        }
        if (!stop.isReported) continue
        savedAt = stop.time
        yield frame()
      }
    }
  } catch (error) {
    if (!(error instanceof SolverFailure)) throw error
    failure = `The solver stopped at ${when(integrator.time)}. ${error.message} ${ADVICE}`
    if (integrator.time > savedAt) yield frame()
  }

  const statements = systems.flatMap(({ quantities }) => quantities.map(({ statement }) => statement))
  const balances = [...statements, ...(problem.ledgers?.(integrator) ?? [])]
  const warnings = [
    ...[...integrator.warnings, ...(problem.warnings ?? [])].map(
      ({ time, message }) => `From ${when(time)}: ${message}`,
    ),
    ...balances
      .filter(({ relativeError }) => !(relativeError <= BALANCE_ALARM))
      .map(
        ({ label, relativeError }) =>
          `The balance of ${label} is out by ${relativeError.toPrecision(2)} of its throughput.`,
      ),
  ]
  yield {
    type: 'end',
    outcome: {
      status: failure === undefined ? 'finished' : 'failed',
      failure,
      time: integrator.time,
      steps: integrator.steps,
      newtonIterations: integrator.newtonIterations,
      linearIterations: integrator.linearIterations,
      cuts: integrator.cuts,
      cutsByPlace: integrator.culprits.ranked,
      warnings,
      balances,
      figures: problem.figures(integrator, integrator.time),
      streamlines: problem.streamlines?.(),
      plots: problem.plots?.(integrator, rows),
    },
  }
}

/**
 * `build` is called once to check the case and lay it out, and afresh for every run but the first.
 * No step passes over one of the `breaks`.
 */
export function implicitSimulation(
  input: CommonInput,
  mesh: ViewMesh,
  build: () => ImplicitProblem,
  breaks: readonly number[] = [],
): { layout: Layout; run(): Generator<RunEvent, void> } {
  const timetable = timetableOf(input, breaks)
  const first = build()
  const unused = [first]
  return {
    layout: {
      model: input.model,
      title: input.title ?? `Untitled ${input.model} case`,
      display: input.display,
      cells: first.cells.count,
      mesh,
      series: first.series.map(({ name, label, kind, chart }) => ({ name, label, kind, chart })),
      fields: first.fields.map(({ name, label, kind }) => ({ name, label, kind })),
      duration: timetable.duration,
      frames: timetable.frames,
    },
    run: () => run(unused.pop() ?? build(), input, timetable),
  }
}

import type { Expr } from '../formula/expression.ts'
import { formatQuantity } from '../formula/kinds.ts'
import { Team, type Threads } from '../kernels/team.ts'
import type { ViewMesh } from '../mesh/view-mesh.ts'
import { Integrator, SolverFailure } from '../schemes/finite-volume/integrator.ts'
import type { NodeSet } from '../schemes/finite-volume/node-set.ts'
import { shapeOf } from '../schemes/finite-volume/saved-system.ts'
import type { State, System } from '../schemes/finite-volume/system.ts'
import { identityOf, objection, SAME_INSTANT, type Checkpoint } from './checkpoint.ts'
import { layoutOf } from './layout.ts'
import type { CommonInput } from './schema/common.ts'
import type {
  Balance,
  Curve,
  Figure,
  Output,
  RunEvent,
  RunOptions,
  SeriesOutput,
  Simulation,
} from './simulation.ts'
import { timetableOf, type Timetable } from './timetable.ts'

export interface Series extends SeriesOutput {
  read(state: State): number
}

/** A formula of the first system's cells or of those named by `of`, or else values that the host works out. */
export type Field = Output &
  ({ readonly value: Expr; readonly of?: NodeSet } | { readonly read: (state: State) => Float64Array })

/** To be called before the systems are compiled. */
export function fieldReader(field: Field, cells: NodeSet): (state: State) => Float64Array {
  if ('read' in field) return field.read
  const result = (field.of ?? cells).result(field.value)
  return (state) => state.values(result)
}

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

/** With fewer cells each, threads would spend more time waiting for each other than they save. */
const CELLS_PER_THREAD = 2000
/** A run of fewer iterations may be over before its threads have started. */
const BRIEF_RUN = 50

/** A thread that cannot be started leaves its part to the caller, and shows as missing in the outcome. */
function startThreads(team: Team, threads: Threads): string[] {
  try {
    team.start(threads)
    return []
  } catch (error) {
    return [`A thread could not be started: ${error instanceof Error ? error.message : String(error)}`]
  }
}

function* run(
  problem: ImplicitProblem,
  input: CommonInput,
  { duration, stages }: Timetable,
  { threads, resume, wantsCheckpoint }: RunOptions,
  { team, identity }: { team: Team; identity: () => ReturnType<typeof identityOf> },
): Generator<RunEvent, void> {
  const { systems, cells, series, balanceTolerance } = problem
  const fields = problem.fields.map((field) => fieldReader(field, cells))
  const integrator = new Integrator(systems, { ...input.numerics, duration, balanceTolerance }, team)
  const notes = threads ? startThreads(team, threads) : []
  const when = (time: number) => formatQuantity(time, 'time', input.display)
  const rows = [...(resume?.rows ?? [])]
  function frame(): RunEvent & { type: 'frame' } {
    const row = series.map((one) => one.read(integrator))
    rows.push(row)
    return {
      type: 'frame',
      frame: { time: integrator.time, series: row, fields: fields.map((read) => read(integrator)) },
    }
  }

  function checkpoint(stage: number): Checkpoint {
    const own = identity()
    const [time, begun] = [integrator.time, own.stages.slice(0, stage + 1)]
    return { ...own, time, files: {}, stages: begun, rows: [...rows], integrator: integrator.save() }
  }

  let failure: string | undefined
  problem.applyStage(0)
  integrator.start()
  if (!resume) yield frame()
  let savedAt = resume?.time ?? 0
  const resumedStage = resume ? resume.stages.length - 1 : -1
  try {
    for (const [index, { stops }] of stages.entries()) {
      if (index < resumedStage) continue
      problem.applyStage(index)
      if (resume && index === resumedStage) integrator.load(resume.integrator)
      else integrator.beginStage(stops[0].time)
      for (const stop of stops) {
        if (resume && stop.time <= resume.time * (1 + SAME_INSTANT)) continue
        while (integrator.time < stop.time) {
          integrator.advance(stop.time)
          yield { type: 'step', time: integrator.time, steps: integrator.steps }
        }
        if (!stop.isReported) continue
        savedAt = stop.time
        integrator.reachCheckpoint()
        const event = frame()
        yield wantsCheckpoint?.(stop.time === duration) ? { ...event, checkpoint: checkpoint(index) } : event
      }
    }
  } catch (error) {
    if (!(error instanceof SolverFailure)) throw error
    failure = `The solver stopped at ${when(integrator.time)}. ${error.message} ${ADVICE}`
    if (integrator.time > savedAt) yield frame()
  }

  const statements = systems.flatMap(({ quantities }) => quantities.map(({ statement }) => statement))
  const balances = [...statements, ...(problem.ledgers?.(integrator) ?? [])]
  if (team.present < team.parts && integrator.newtonIterations > BRIEF_RUN)
    notes.push(
      `Only ${team.present} of ${team.parts} threads came to work. The results are the same, but took longer.`,
    )
  const warnings = [
    ...notes,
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
      threads: team.present,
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
): Pick<Simulation, 'layout' | 'run' | 'objectionTo'> {
  const timetable = timetableOf(input, breaks)
  const first = build()
  const unused = [first]
  const outputs = [...first.series, ...first.fields].map(({ name }) => name)
  const shape = [...first.systems.map(shapeOf), ...outputs].join()
  let known: ReturnType<typeof identityOf> | undefined
  const identity = () => (known ??= identityOf(input, shape))
  return {
    layout: layoutOf(
      input,
      { cells: first.cells.count, mesh, series: first.series, fields: first.fields },
      timetable,
    ),
    objectionTo: (saved) =>
      objection(identity(), saved, (time) => formatQuantity(time, 'time', input.display)),
    *run(options = {}) {
      const problem = unused.pop() ?? build()
      const worthwhile = Math.floor(problem.cells.count / CELLS_PER_THREAD)
      const team = new Team(Math.max(1, Math.min(options.threads?.count ?? 1, worthwhile)))
      try {
        yield* run(problem, input, timetable, options, { team, identity })
      } finally {
        team.dismiss()
      }
    },
  }
}

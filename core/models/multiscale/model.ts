import { Arena } from '../../kernels/arena.ts'
import { productOf } from '../../maths/sums.ts'
import type { Marker } from '../../mesh/view-mesh.ts'
import type { CellLibrary } from '../../schemes/cells/cell-library.ts'
import { Breakdown } from '../../schemes/lattice/matrix.ts'
import { layoutOf } from '../layout.ts'
import type { Model } from '../model.ts'
import type { RunEvent, RunOptions } from '../simulation.ts'
import { eventsOf, type SteppedRun } from '../stepped-run.ts'
import { latticeView, viewAxes } from '../unit-cell/lattice-view.ts'
import { detailOf, detailSpan } from './detail.ts'
import { doubtsOf } from './doubts.ts'
import { balancesOf, coefficientFigures } from './end-results.ts'
import { readMultiscaleCase, type MultiscaleCase } from './multiscale-case.ts'
import { fieldsOf, readingOf, seriesOf } from './outputs.ts'
import { multiscaleSchema, type MultiscaleInput } from './schema.ts'
import { libraryOf, MultiscaleSolver } from './solver.ts'

function steppedRun(problem: MultiscaleCase, solver: MultiscaleSolver): SteppedRun {
  const { evolution } = solver
  const series = seriesOf(problem)
  const doubts = new Map<string, string>()
  let [step, last] = [Infinity, new Array<number>()]
  return {
    clock: {
      get time() {
        return evolution.time
      },
      get steps() {
        return evolution.steps
      },
      cuts: 0,
    },
    beginStage: (stage) => (step = problem.steps[stage]),
    advance(until) {
      try {
        solver.advance(until, step)
        return undefined
      } catch (error) {
        if (error instanceof Breakdown) return error.message
        throw error
      }
    },
    frame() {
      const now = readingOf(problem, solver)
      for (const [cause, doubt] of doubtsOf(problem, solver)) doubts.set(cause, doubt)
      last = series.map((one) => one.read(now))
      return { series: problem.timetable ? last : [], fields: now.fields }
    },
    results: () => ({
      ...{ newtonIterations: 0, linearIterations: solver.iterations, warnings: [...doubts.values()] },
      threads: solver.library?.crew.threads,
      balances: balancesOf(problem, solver),
      figures: [
        ...series.map(({ name, label, kind }, at) => ({ name, label, kind, value: last[at] })),
        ...coefficientFigures(problem, solver),
      ],
    }),
  }
}

function* run(problem: MultiscaleCase, { threads }: RunOptions = {}): Generator<RunEvent, void> {
  const arena = new Arena()
  const library: CellLibrary | undefined = libraryOf(arena, problem, threads)
  const { timetable = { duration: 0, frames: 1, stages: [] }, input } = problem
  let solver: MultiscaleSolver | undefined
  try {
    solver = new MultiscaleSolver(problem, arena, library)
    yield* eventsOf(steppedRun(problem, solver), timetable, input.display)
  } catch (error) {
    if (!(error instanceof Breakdown)) throw error
    const { time = 0, steps = 0 } = solver?.evolution ?? {}
    if (!solver) {
      const series = problem.timetable ? seriesOf(problem).map(() => NaN) : []
      const fields = fieldsOf(problem).map(() => new Float64Array(productOf(problem.domain.counts)).fill(NaN))
      yield { type: 'frame', frame: { time: 0, series, fields } }
    }
    const counts = { time, steps, cuts: 0, newtonIterations: 0, linearIterations: 0 }
    yield {
      type: 'end',
      outcome: {
        status: 'failed',
        failure: `The case could not be solved. ${error.message}`,
        ...counts,
        warnings: [],
        balances: [],
        figures: [],
      },
    }
  } finally {
    library?.crew.dismiss()
  }
}

export const multiscale: Model<MultiscaleInput> = {
  label: 'Multiscale',
  schema: multiscaleSchema,
  prepare(input, scope) {
    const problem = readMultiscaleCase(input, scope)
    const { domain, timetable, cells } = problem
    const markers = problem.probes.map(({ name, place }): Marker => {
      const [x, y, z] = [0, 1, 2].map((axis) => place[viewAxes(place.length).indexOf(axis)] ?? 0)
      return { name, role: 'probe', points: [[x, y, z]] }
    })
    const contents = {
      cells: productOf(domain.counts),
      mesh: { ...latticeView(domain), markers },
      series: timetable ? seriesOf(problem) : [],
      fields: fieldsOf(problem),
      detailSpan: cells && detailSpan(problem, cells),
    }
    return {
      layout: layoutOf(input, contents, timetable),
      curves: () => [],
      detail: cells && ((frame, window) => detailOf(problem, cells, frame, window)),
      run: (options) => run(problem, options),
    }
  },
}

import { formatNumber, formatQuantity } from '../../formula/kinds.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { SolverFailure } from '../../schemes/finite-volume/integrator.ts'
import type { TransportProblem } from '../../schemes/transport/problem.ts'
import { layoutOf } from '../layout.ts'
import type { Model } from '../model.ts'
import { InputError } from '../schema/input-error.ts'
import type { Balance, Outcome } from '../simulation.ts'
import { eventsOf, type SteppedRun } from '../stepped-run.ts'
import { timetableOf } from '../timetable.ts'
import { Books } from './books.ts'
import { inputPlots } from './input-plots.ts'
import { fieldsOf, figuresOf, plotsOf, readFields, seriesOf, type Series } from './outputs.ts'
import { cellPeclet } from './peclet.ts'
import { transportSchema, type TransportInput } from './schema.ts'
import { readTransportCase, type TransportCase } from './transport-case.ts'

/** Beyond these, a warning is given: the errors of a balance, an excursion, and the cell Péclet number. */
const ALARM = { conservative: 1e-6, otherwise: 1e-3, excursion: 0.01, peclet: 2 }

/** While nothing changes, steps would grow until they passed over a pulse that a formula of the time gives. */
const LEAST_TIMED_STEPS = 500

const NOT_STARTED: Outcome = {
  ...{ status: 'failed', time: 0, steps: 0, cuts: 0, newtonIterations: 0, linearIterations: 0 },
  ...{ warnings: [], balances: [], figures: [] },
}

function warningsOf(
  { input, method }: TransportCase,
  books: Books,
  balances: Balance[],
  peclet: number,
): string[] {
  const limit = method.isConservative ? ALARM.conservative : ALARM.otherwise
  const excuse = method.isConservative
    ? ''
    : ` Method ${input.method} does not conserve exactly; smaller cells and steps help.`
  const advice = input.method === 'fv' ? 'Check the rates of reaction.' : 'Use smaller cells, or method: fv.'
  const size =
    peclet < Infinity ? `The cell Péclet number is ${formatNumber(peclet, 2)}` : 'Nothing disperses'
  return [
    ...balances
      .filter(({ relativeError }) => !(relativeError <= limit))
      .map(
        ({ label, relativeError }) =>
          `The balance of ${label} is out by ${relativeError.toPrecision(2)} of its throughput.${excuse}`,
      ),
    ...Object.entries(books.excursions())
      .filter(([, share]) => share > ALARM.excursion)
      .map(
        ([way, share]) =>
          `The values ${way} by up to ${formatQuantity(share, 'share', 'metric')} of their range. ${advice}`,
      ),
    ...(method.isFirstOrder?.(input.numerics) && peclet > ALARM.peclet
      ? [`${size}, so the method spreads fronts more than the dispersion does. ${advice}`]
      : []),
  ]
}

function start(transport: TransportCase, series: readonly Series[], duration: number): SteppedRun {
  const { input, domain, medium, schedule, method } = transport
  let conditions = schedule.stages[0]
  const problem: TransportProblem<FaceMesh> = {
    ...{ mesh: domain.mesh, components: medium.components, linearSolver: input.numerics.linearSolver },
    conditions: () => conditions,
    resistance: (at, c) => medium.resistance(at, c),
    force: (at, c) => medium.force(at, c),
  }
  const isTimed = schedule.variesInTime || medium.reactions.some(({ rate }) => rate.variables.includes('t'))
  const maxStep = Math.min(
    input.numerics.maxStep ?? Infinity,
    isTimed ? duration / LEAST_TIMED_STEPS : Infinity,
  )
  const stepping = method.start(problem, { ...input.numerics, maxStep, duration }, (point) =>
    domain.describe(point),
  )
  const { solution } = stepping
  const books = new Books(transport, solution)
  const probes = transport.probes.map(({ point, cells }) => solution.probe(point, cells))
  const readPeclet = cellPeclet(problem, solution)
  const rows: number[][] = []
  let [peclet, isNewStage] = [0, true]
  return {
    clock: stepping,
    beginStage(index, length) {
      conditions = schedule.stages[index]
      stepping.beginStage(length)
      isNewStage = true
    },
    advance(until) {
      const before = stepping.time
      try {
        stepping.advance(until)
      } catch (error) {
        if (error instanceof SolverFailure) return error.message
        throw error
      }
      books.book(stepping.time - before, conditions)
      if (isNewStage) peclet = Math.max(peclet, readPeclet())
      isNewStage = false
      return undefined
    },
    frame() {
      const reading = { books, probes: probes.map((read) => read()) }
      const row = series.map((one) => one.read(reading))
      rows.push(row)
      return { series: row, fields: readFields(transport, solution) }
    },
    results() {
      const balances = [...books.ledgers.map(({ quantity }) => quantity), books.liquid].map(
        ({ statement }) => statement,
      )
      const { newtonIterations, linearIterations } = solution.work
      return {
        ...{ newtonIterations, linearIterations, balances },
        warnings: [...stepping.remarks, ...warningsOf(transport, books, balances, peclet)],
        figures: figuresOf(transport, books, peclet),
        plots: plotsOf(transport, series, rows),
      }
    },
  }
}

export const transport: Model<TransportInput> = {
  label: 'Transport',
  schema: transportSchema,
  bytesPerCell: ({ method }) => (method === 'ldg' || method === 'hybrid-dg' ? 29_000 : 9000),
  prepare(input, scope) {
    const read = readTransportCase(input, scope)
    const { step, maxStep, timeAccuracy } = input.numerics
    if (step !== undefined && (maxStep !== undefined || timeAccuracy !== 1))
      throw new InputError(
        ['numerics', 'step'],
        'A fixed step leaves maxStep and timeAccuracy nothing to do.',
        'Remove them, or it.',
      )
    const timetable = timetableOf(input)
    const series = seriesOf(read)
    const { mesh, axes } = read.domain
    const view = { ...mesh.view, markers: read.markers, isPlan: !axes.has('z') }
    return {
      layout: layoutOf(input, { cells: mesh.count, mesh: view, series, fields: fieldsOf(read) }, timetable),
      curves: () => inputPlots(read),
      *run() {
        try {
          yield* eventsOf(start(read, series, timetable.duration), timetable, input.display)
        } catch (error) {
          if (!(error instanceof SolverFailure)) throw error
          yield {
            type: 'end',
            outcome: { ...NOT_STARTED, failure: `The solver could not start. ${error.message}` },
          }
        }
      },
    }
  },
}

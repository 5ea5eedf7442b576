import { pointAt } from '../../mesh/points.ts'
import type { Marker } from '../../mesh/view-mesh.ts'
import { layoutOf } from '../layout.ts'
import type { Model } from '../model.ts'
import type { RunEvent } from '../simulation.ts'
import { eventsOf, type SteppedRun } from '../stepped-run.ts'
import { timetableOf, type Timetable } from '../timetable.ts'
import { readFlowCase, type FlowCase } from './flow-case.ts'
import { diagnosticPlots, endResults, fieldsOf, fieldValues, seriesOf, wellPressures } from './outputs.ts'
import { PressureSolver } from './pressure-solver.ts'
import { flowSchema, type FlowInput } from './schema.ts'

/** A well test's plot gets a point whenever the time has grown by this factor. */
const PLOT_SPACING = 1.15

function* run(flow: FlowCase, timetable: Timetable): Generator<RunEvent, void> {
  const solver = new PressureSolver(flow)
  const series = seriesOf(flow)
  let history: { elapsed: number; pressures: number[] }[] = []
  let start = 0
  const stepped: SteppedRun = {
    clock: solver,
    beginStage(stage, length) {
      start = solver.time
      history = [{ elapsed: 0, pressures: wellPressures(flow, solver) }]
      solver.beginStage(stage, length)
    },
    advance(until) {
      const trouble = solver.advance(until)
      const elapsed = solver.time - start
      if (trouble === undefined && elapsed > PLOT_SPACING * history[history.length - 1].elapsed)
        history.push({ elapsed, pressures: wellPressures(flow, solver) })
      return trouble
    },
    frame: () => ({
      series: series.map((one) => one.read(solver)),
      fields: fieldValues(flow, solver, timetable.duration),
    }),
    results: () => ({
      newtonIterations: 0,
      linearIterations: solver.stepper.solver?.iterations ?? 0,
      warnings: [...solver.warnings].slice(0, 1),
      balances: [solver.fluid.statement],
      plots: diagnosticPlots(flow, history),
      ...endResults(flow, solver),
    }),
  }
  yield* eventsOf(stepped, timetable, flow.input.display)
}

export const flow: Model<FlowInput> = {
  label: 'Single-phase flow',
  schema: flowSchema,
  bytesPerCell: () => 2200,
  prepare(input, scope) {
    const flowCase = readFlowCase(input, scope)
    const { grid } = flowCase.formation
    const timetable = timetableOf(input)
    const marker = (name: string, role: Marker['role'], cells: number[]): Marker => ({
      name,
      role,
      points: cells.map((cell) => pointAt(grid.view.centres, cell)),
    })
    const markers = [
      ...flowCase.wells.map(({ name, openings }) =>
        marker(
          name,
          'well',
          openings.map(({ cell }) => cell),
        ),
      ),
      ...flowCase.probes.map(({ name, cell }) => marker(name, 'probe', [cell])),
    ]
    return {
      layout: layoutOf(
        input,
        {
          cells: grid.count,
          mesh: { ...grid.view, markers },
          series: seriesOf(flowCase),
          fields: fieldsOf(flowCase),
        },
        timetable,
      ),
      curves: () => [],
      run: () => run(flowCase, timetable),
    }
  },
}

import { formatQuantity } from '../../formula/kinds.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import type { Marker } from '../../mesh/view-mesh.ts'
import type { Model } from '../model.ts'
import type { RunEvent } from '../simulation.ts'
import { timetableOf, type Timetable } from '../timetable.ts'
import { readFlowCase, type FlowCase } from './flow-case.ts'
import { diagnosticPlots, endResults, fieldsOf, fieldValues, seriesOf, wellPressures } from './outputs.ts'
import { PressureSolver } from './pressure-solver.ts'
import { flowSchema, type FlowInput } from './schema.ts'

/** A well test's plot gets a point whenever the time has grown by this factor. */
const PLOT_SPACING = 1.15

function* run(flow: FlowCase, { stages, duration }: Timetable): Generator<RunEvent, void> {
  const solver = new PressureSolver(flow)
  const series = seriesOf(flow)
  let history: { elapsed: number; pressures: number[] }[] = []
  let savedAt = 0
  function frame(): RunEvent {
    savedAt = solver.time
    return {
      type: 'frame',
      frame: {
        time: savedAt,
        series: series.map((one) => one.read(solver)),
        fields: fieldValues(flow, solver, duration),
      },
    }
  }
  function* march(): Generator<RunEvent, string | undefined> {
    for (const [stage, { length, stops }] of stages.entries()) {
      const start = solver.time
      history = [{ elapsed: 0, pressures: wellPressures(flow, solver) }]
      solver.beginStage(stage, length)
      for (const stop of stops) {
        while (solver.time < stop.time) {
          const trouble = solver.advance(stop.time)
          if (trouble !== undefined) return trouble
          const elapsed = solver.time - start
          if (elapsed > PLOT_SPACING * history[history.length - 1].elapsed)
            history.push({ elapsed, pressures: wellPressures(flow, solver) })
          yield { type: 'step', time: solver.time, steps: solver.steps }
        }
        if (stop.isReported) yield frame()
      }
    }
    return undefined
  }

  yield frame()
  const trouble = yield* march()
  if (solver.time > savedAt) yield frame()
  const { time, steps, cuts } = solver
  yield {
    type: 'end',
    outcome: {
      status: trouble === undefined ? 'finished' : 'failed',
      failure:
        trouble && `The solver stopped at ${formatQuantity(time, 'time', flow.input.display)}. ${trouble}`,
      ...{ time, steps, cuts, newtonIterations: 0, linearIterations: solver.stepper.solver?.iterations ?? 0 },
      warnings: [...solver.warnings].slice(0, 1),
      balances: [solver.fluid.statement],
      plots: diagnosticPlots(flow, history),
      ...endResults(flow, solver),
    },
  }
}

export const flow: Model<FlowInput> = {
  label: 'Single-phase flow',
  schema: flowSchema,
  bytesPerCell: () => 2200,
  prepare(input, scope) {
    const flowCase = readFlowCase(input, scope)
    const { grid } = flowCase.formation
    const timetable = timetableOf(input)
    const marker = (name: string, role: Marker['role'], cells: number[]): Marker => {
      return { name, role, points: cells.map((cell) => centreOf(grid, cell)).map(({ x, y, z }) => [x, y, z]) }
    }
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
      layout: {
        ...{
          model: input.model,
          display: input.display,
          cells: grid.count,
          duration: timetable.duration,
          frames: timetable.frames,
        },
        title: input.title ?? `Untitled ${input.model} case`,
        mesh: { ...grid.view, markers },
        series: seriesOf(flowCase).map(({ name, label, kind, chart }) => ({ name, label, kind, chart })),
        fields: fieldsOf(flowCase),
      },
      curves: () => [],
      run: () => run(flowCase, timetable),
    }
  },
}

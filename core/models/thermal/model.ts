import { centreOf } from '../../mesh/cell-mesh.ts'
import type { Marker } from '../../mesh/view-mesh.ts'
import { System } from '../../schemes/finite-volume/system.ts'
import { implicitSimulation, type ImplicitProblem } from '../implicit-run.ts'
import type { Model } from '../model.ts'
import { cellBalances } from './balances.ts'
import { cellState } from './cell-state.ts'
import { thermalCurves } from './curves.ts'
import { faceFlows } from './face-flows.ts'
import { thermalOutputs } from './outputs.ts'
import { thermalSchema, type ThermalInput } from './schema.ts'
import { dilutesErrors, limitChanges } from './step-limits.ts'
import { checkStreamlines, withStreamlines } from './streamlines.ts'
import { readThermalCase, type ThermalCase } from './thermal-case.ts'
import { watchValidity } from './watches.ts'
import { addWells } from './wells.ts'

const BALANCE_TOLERANCE = 2e-7

function buildProblem(thermal: ThermalCase): ImplicitProblem {
  const { reservoir } = thermal
  const system = new System()
  system.dilutesErrors = dilutesErrors(thermal)
  const cells = system.nodes(reservoir.grid.count, (cell) => reservoir.place(cell))
  const state = cellState(cells, thermal)
  const balances = cellBalances(system, cells, state, thermal)
  limitChanges(cells, state, thermal.input.numerics)
  const flows = faceFlows(system, cells, state, thermal, balances)
  const wells = thermal.wells.length > 0 ? addWells(system, cells, state, thermal, balances) : undefined
  watchValidity(cells, state, thermal)
  let stage = 0
  const problem: ImplicitProblem = {
    systems: [system],
    cells,
    balanceTolerance: BALANCE_TOLERANCE,
    applyStage: (next) => wells?.applyStage((stage = next)),
    ...thermalOutputs({ system, cells, state, balances, wells, thermal }),
  }
  return withStreamlines(problem, { system, cells, state, balances, flows, thermal, stage: () => stage })
}

export const thermal: Model<ThermalInput> = {
  label: 'Combustion and steam',
  schema: thermalSchema,
  bytesPerCell: ({ components, grid }) =>
    6000 + (grid.stencil === 'nine-point' ? 160 : 105) * (Object.keys(components).length + 1) ** 2,
  prepare(input, scope) {
    const thermalCase = readThermalCase(input, scope)
    checkStreamlines(thermalCase)
    const { grid } = thermalCase.reservoir
    const markers = thermalCase.wells.map(({ name, openings }): Marker => {
      const points = openings.map(({ cell }) => centreOf(grid, cell)).map(({ x, y, z }) => [x, y, z] as const)
      return { name, role: 'well', points }
    })
    const simulation = implicitSimulation(thermalCase.input, { ...grid.view, markers }, () =>
      buildProblem(thermalCase),
    )
    return { ...simulation, curves: () => thermalCurves(thermalCase) }
  },
}

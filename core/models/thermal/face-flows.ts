import { clamp, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { Balances } from './balances.ts'
import type { CellState } from './cell-state.ts'
import type { Component } from './component.ts'
import type { ThermalCase } from './thermal-case.ts'

/** Darcy flow of each phase with upstream mobility, the heat that it carries, and conduction. */
export function faceFlows(
  system: System,
  cells: NodeSet,
  state: CellState,
  thermal: ThermalCase,
  balances: Balances,
): void {
  const { input, reservoir } = thermal
  const grid = reservoir.box.faces
  const faces = system.links(cells, grid.from, cells, grid.to)
  const { from, to } = faces
  const transmissibility = faces.data((face) =>
    grid.conductance(face, (cell, axis) => reservoir.permeability[axis][cell]),
  )
  const descent = faces.data(
    (face) => reservoir.positionOf(grid.to[face]).z - reservoir.positionOf(grid.from[face]).z,
  )
  const hasGravity = input.gravity > 0 && reservoir.box.counts[2] > 1

  const flows = state.phases.map((phase) => {
    // Where a phase is absent on one side, the other side's density counts.
    const presence = f`${clamp(phase.saturation, 0, 0.01)} + 1e-12`
    const weighted = f`${presence} * ${phase.molarMass} / ${phase.volume}`
    const density = hasGravity
      ? f`(${from.of(weighted)} + ${to.of(weighted)}) / (${from.of(presence)} + ${to.of(presence)})`
      : ZERO
    const drop = f`${from.of(phase.pressure)} - ${to.of(phase.pressure)} + ${input.gravity} * ${descent} * ${density}`
    const upstream = (value: Expr) => f`if(${drop} < 0, ${to.of(value)}, ${from.of(value)})`
    const downstream = (value: Expr) => f`if(${drop} < 0, ${from.of(value)}, ${to.of(value)})`
    const moles = f`${transmissibility} * ${drop} * ${upstream(f`${phase.mobility} / ${phase.volume}`)}`
    const weight = input.numerics.enthalpyWeight
    const heat = f`${moles} * (${weight} * ${upstream(phase.enthalpy)} + ${1 - weight} * ${downstream(phase.enthalpy)})`
    return {
      heat,
      of: (component: Component) => f`${moles} * ${upstream(phase.fractions.get(component) ?? ZERO)}`,
    }
  })
  for (const [component, { quantity }] of balances.components) {
    if (component.master !== 'solid') faces.flow(quantity, sum(flows.map((flow) => flow.of(component))))
  }

  const conductivity = reservoir.conductivity.of(state.variables)
  const [near, far] = [from.of(conductivity), to.of(conductivity)]
  const [area, nearWay, farWay] = [grid.area, grid.fromDistance, grid.toDistance].map((values) =>
    faces.data((face) => values[face]),
  )
  const conductance = f`${area} * ${near} * ${far} / (${nearWay} * ${far} + ${farWay} * ${near} + 1e-30)`
  const conducted = f`${conductance} * (${from.of(state.T)} - ${to.of(state.T)})`
  faces.flow(balances.energy.quantity, sum([conducted, ...flows.map(({ heat }) => heat)]))
}

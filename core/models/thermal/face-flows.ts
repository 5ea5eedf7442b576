import { clamp, isZero, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { withDiagonals } from '../../mesh/nine-point.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { Balances } from './balances.ts'
import type { CellState } from './cell-state.ts'
import { carrierOf, type Component } from './component.ts'
import type { ThermalCase } from './thermal-case.ts'

/** Darcy flow of each phase with upstream mobility, the heat that it carries, conduction and radiation. */
export function faceFlows(
  system: System,
  cells: NodeSet,
  state: CellState,
  thermal: ThermalCase,
  balances: Balances,
): void {
  const { input, reservoir } = thermal
  const geometry = reservoir.grid.faces
  const direct = {
    from: geometry.from,
    to: geometry.to,
    transmissibility: geometry.from.map((_, face) =>
      geometry.conductance(face, (cell, axis) => thermal.permeability[axis][cell]),
    ),
  }
  const pairs = input.grid.stencil === 'nine-point' ? withDiagonals(reservoir.grid, direct) : direct
  const faces = system.links(cells, pairs.from, cells, pairs.to)
  const { from, to } = faces
  const transmissibility = faces.data((face) => pairs.transmissibility[face])
  const descent = faces.data(
    (face) => reservoir.positionOf(pairs.to[face]).z - reservoir.positionOf(pairs.from[face]).z,
  )
  const hasGravity = input.gravity > 0 && !isZero(descent)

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
    if (carrierOf(component)) faces.flow(quantity, sum(flows.map((flow) => flow.of(component))))
  }

  const conductivity = reservoir.conductivity.of(state.variables)
  const [near, far] = [from.of(conductivity), to.of(conductivity)]
  // A diagonal has no face, so it conducts nothing.
  const area = faces.data((face) => geometry.area.at(face) ?? 0)
  const [nearWay, farWay] = [geometry.fromDistance, geometry.toDistance].map((ways) =>
    faces.data((face) => ways.at(face) ?? 1),
  )
  const conductance = f`${area} * ${near} * ${far} / (${nearWay} * ${far} + ${farWay} * ${near} + 1e-30)`
  const conducted = f`${conductance} * (${from.of(state.T)} - ${to.of(state.T)})`
  const { radiation } = input.rock
  const glow = f`(${state.T}^2)^2`
  const radiated = radiation
    ? f`${radiation} * ${area} / (${nearWay} + ${farWay}) * (${from.of(glow)} - ${to.of(glow)})`
    : ZERO
  faces.flow(balances.energy.quantity, sum([conducted, radiated, ...flows.map(({ heat }) => heat)]))
}

import { clamp, constant, isZero, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { withDiagonals } from '../../mesh/nine-point.ts'
import type { LinkSet } from '../../schemes/finite-volume/link-set.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { Balances } from './balances.ts'
import type { CellState } from './cell-state.ts'
import { carrierOf, TEMPERATURES, type Component } from './component.ts'
import type { ThermalCase } from './thermal-case.ts'

/**
 * K; where both cells are this near to the coldest or the hottest, the downstream share fades whichever is warmer.
 * Enthalpies also differ by pressure and composition, so the flow of heat would otherwise jump as the two cross.
 */
const NEAR_EXTREME = 10

/**
 * The downstream share of the enthalpy that crosses a face (Coats 1980, eq. 12). A fixed share carries off heat that
 * the upstream cell does not have, and can freeze the water behind a flame. So by default it fades as that cell
 * nears the coldest temperature that the case brings in, or the hottest if nothing in the case makes heat.
 */
function downstreamShare({
  input,
  initial,
  controls,
  reactions,
  heaters,
}: ThermalCase): (up: Expr, down: Expr) => Expr {
  const share = 1 - input.numerics.enthalpyWeight
  if (share === 0 || input.numerics.enthalpyLimiter === 'none') return () => constant(share)
  const given = [
    ...initial.temperature,
    ...controls.flat().flatMap((control) => control?.injection?.temperature ?? []),
  ]
  const coldest = given.reduce((a, b) => Math.min(a, b))
  const makesHeat = reactions.length > 0 || heaters.flat().some((heater) => heater)
  const hottest = makesHeat ? TEMPERATURES.atMost : given.reduce((a, b) => Math.max(a, b))
  return (up, down) => {
    const room = f`if(${up} < ${down}, ${up} - ${coldest}, ${hottest} - ${up})`
    const gap = f`abs(${down} - ${up})`
    const margin = f`${gap} + max(min(${up} - ${coldest}, ${hottest} - ${up}), 0)`
    return f`min(${share} * min(${margin} / ${NEAR_EXTREME}, 1), max(${room}, 0) / (${gap} + 1e-3))`
  }
}

export interface FaceFlows {
  readonly faces: LinkSet
  /** m³/s */
  readonly byPhase: readonly { readonly volume: Expr }[]
  /** W/K */
  readonly conductance: Expr
}

/** Darcy flow of each phase with upstream mobility, the heat that it carries, conduction and radiation. */
export function faceFlows(
  system: System,
  cells: NodeSet,
  state: CellState,
  thermal: ThermalCase,
  balances: Balances,
): FaceFlows {
  const { input, reservoir } = thermal
  const geometry = reservoir.grid.faces
  const direct = {
    from: geometry.from,
    to: geometry.to,
    transmissibility: reservoir.transmissibilities(input.flux, thermal.permeability),
  }
  const pairs = input.grid.stencil === 'nine-point' ? withDiagonals(reservoir.grid, direct) : direct
  const faces = system.links(cells, pairs.from, cells, pairs.to)
  const { from, to } = faces
  const transmissibility = faces.data((face) => pairs.transmissibility[face])
  const descent = faces.data(
    (face) => reservoir.positionOf(pairs.to[face]).z - reservoir.positionOf(pairs.from[face]).z,
  )
  const hasGravity = input.gravity > 0 && !isZero(descent)

  const lean = downstreamShare(thermal)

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
    const [own, next] = [upstream(phase.enthalpy), downstream(phase.enthalpy)]
    const heat = f`${moles} * (${own} + ${lean(upstream(state.T), downstream(state.T))} * (${next} - ${own}))`
    return {
      heat,
      volume:
        input.streamlines === undefined && input.method === 'fv'
          ? ZERO
          : f`${moles} * ${upstream(phase.volume)}`,
      of: (component: Component) => f`${moles} * ${upstream(phase.fractions.get(component) ?? ZERO)}`,
    }
  })
  for (const [component, { quantity }] of balances.components) {
    if (carrierOf(component)) faces.flow(quantity, sum(flows.map((flow) => flow.of(component))))
  }

  if (!reservoir.heat || !balances.heat) return { faces, byPhase: flows, conductance: ZERO }
  const conductivity = reservoir.heat.conductivity.of(state.variables)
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
  faces.flow(balances.heat.energy.quantity, sum([conducted, radiated, ...flows.map(({ heat }) => heat)]))
  return { faces, byPhase: flows, conductance }
}

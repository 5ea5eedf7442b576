import { clamp, less, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { AIR_HEAT_CAPACITY, heatOfEvaporation } from '../../laws/moist-air.ts'
import type { Account, Conserved } from '../../schemes/finite-volume/ledger.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { AirState, HeapAir } from './air.ts'
import { faceReach, type Bed } from './bed.ts'
import type { SolutionFlow } from './flow.ts'
import type { HeapCase } from './heap-case.ts'
import type { HeapInput } from './schema.ts'

/** K: a change that counts as large, the most that one iteration may make, and the error allowed in a step. */
const TEMPERATURE = { scale: 20, largestChange: 15, tolerance: 0.05 }
/** s; what reactions have released and the ore has not yet got arrives over about this time, or a step if longer. */
const CATCHING_UP = 3600

export interface HeapHeat {
  readonly T: Expr
  readonly energy: Conserved
  readonly reacted: Account
}

export function temperatureUnknown({ cells }: Bed, heap: HeapCase): Expr {
  const { scale, largestChange } = TEMPERATURE
  return cells.unknown({
    initial: heap.temperature,
    scale,
    advance: (value, change) =>
      clamp(f`${value} + ${clamp(change, -largestChange, largestChange)}`, 180, 600),
  })
}

/** The heat of ore and solution, carried down by the solution and up by humid air, whose vapour it books too. */
export function heapHeat(
  flow: SolutionFlow,
  air: HeapAir,
  heap: HeapCase,
  given: NonNullable<HeapInput['heat']>,
): HeapHeat {
  const { bed, rates } = flow
  const { system, cells, faces, timeline } = bed
  const { T } = air.inside
  const { density } = heap.input.solution
  const rise = (temperature: Expr) => f`${temperature} - ${heap.temperature}`
  /** J/m³ of solution, J/kg of vapour, and J per kg of dry air. */
  const liquid = (temperature: Expr) => f`${density * given.solutionHeatCapacity} * ${rise(temperature)}`
  const vapour = (temperature: Expr) =>
    f`${liquid(temperature)} / ${density} + ${heatOfEvaporation(temperature)}`
  const humid = (state: AirState) =>
    f`${AIR_HEAT_CAPACITY} * ${rise(state.T)} + ${state.moisture} * ${vapour(state.T)}`

  const energy = system.conserved('energy', 'energy', 'energy')
  const dryDensity = cells.data(heap.ores.dryDensity('the heat that the ore holds'))
  const oreCapacity = f`${bed.volume} * ${dryDensity} * ${given.oreHeatCapacity}`
  const held = f`${oreCapacity} * ${rise(T)} + (${flow.inPores} + ${flow.ponded}) * ${liquid(T)}`
  cells.balance(energy, held, f`${oreCapacity} * ${TEMPERATURE.scale}`)
  cells.monitor(T, TEMPERATURE.tolerance * heap.stepError.flow)
  const book = (rate: Expr) => {
    cells.source(energy, energy.account(), rate)
  }

  const stated = timeline.byStage(system.shared, (stage) => stage.given.temperature ?? 0)
  const feed = f`if(${stated} > 0, ${stated}, ${air.outside.T})`
  book(
    f`(1 - ${rates.bypass}) * ${rates.applied} * ${liquid(feed)} + ${rates.soaked} * ${liquid(air.outside.T)}`,
  )
  book(f`-(${rates.drained} + ${rates.seeped}) * ${liquid(T)}`)
  book(f`-${rates.evaporated} * ${liquid(T)}`)
  book(f`${air.entering} * ${humid(air.outside)} - ${air.leaving} * ${humid(air.inside)}`)

  // The surface lies between the air and the cell's centre, and shares the sun and the evaporation between them.
  const [toAir, toOre] = [
    f`${given.surfaceTransfer} * ${bed.outside('area')}`,
    f`${given.conductivity} * ${bed.outside('reach')}`,
  ]
  const sun = f`${timeline.weather(system, 'sun')} * ${bed.outside('planArea')}`
  const gain = f`${sun} - ${rates.evaporated} * ${density} * ${heatOfEvaporation(T)}`
  book(
    f`(${toAir} * (${air.outside.T} - ${T}) + ${gain}) * (${toOre} + 1e-30) / (${toAir} + ${toOre} + 1e-30)`,
  )

  const conducted = f`${given.conductivity} * ${faceReach(bed, heap)} * ${bed.drop(T)}`
  faces.flow(
    energy,
    f`${conducted} + ${flow.flux} * ${bed.upstream(flow.flux, liquid(T))} + ${air.flux} * ${bed.upstream(air.flux, humid(air.inside))}`,
  )

  const carried = f`${air.entering} * ${air.outside.moisture} - ${air.leaving} * ${air.inside.moisture}`
  cells.source(flow.solution, flow.accounts.evaporated, f`${carried} / ${density}`)
  faces.flow(flow.solution, f`${air.flux} * ${bed.upstream(air.flux, air.inside.moisture)} / ${density}`)

  cells.watch(
    less(T, 273.15),
    (place) => `The ore is below freezing, first in ${place}. Ice is not modelled.`,
  )
  cells.watch(
    less(363.15, T),
    (place) => `The ore is above 90 °C, first in ${place}. Boiling is not modelled.`,
  )
  return { T, energy, reacted: energy.account() }
}

/**
 * Chemistry is solved after heat, so the ore gets the last step's rate, and what that missed soon after.
 * `released` [J] is a formula of the chemistry's cells.
 */
export function addReactionHeat(
  { cells, system }: Bed,
  heat: HeapHeat,
  reacting: NodeSet,
  released: Expr,
  rate: Expr,
): void {
  const { step, lastStep } = system.clock
  const [total, lastRate] = [released, rate].map((value) => cells.mirror(reacting, value))
  const power = (got: Expr) =>
    f`${lastRate} + (${total} - ${got}) / max(${step}, ${lastStep}, ${CATCHING_UP})`
  const got = cells.memory(0, (before) => f`${before} + ${step} * ${power(before)}`)
  cells.source(heat.energy, heat.reacted, power(got.before))
}

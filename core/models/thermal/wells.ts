import { clamp, less, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { formatQuantity } from '../../formula/kinds.ts'
import type { Account } from '../../schemes/finite-volume/ledger.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { Result } from '../../schemes/finite-volume/row-data.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { Balances, HeatBooks } from './balances.ts'
import { advancePressure, type CellState } from './cell-state.ts'
import { carrierOf, TEMPERATURES, type Component } from './component.ts'
import { injectedStream } from './injected-stream.ts'
import type { Control, Heater } from './read-wells.ts'
import type { ThermalCase } from './thermal-case.ts'
import { wellMeters, type Meter } from './well-meters.ts'

/** 1/(Pa·s); lets a well inject where nothing can yet flow. */
const LEAST_MOBILITY = 1e-6
/** An opening never flows backwards, but the well's own equation feels this share of it, to find the way back. */
const BACKFLOW_HINT = 1e-8
/** K below its setting over which a thermostat turns its heater down. */
const THERMOSTAT_BAND = 5

export interface WellHeat {
  /** J, with the heaters'. */
  readonly net: Meter
  /** Mass times its temperature [kg·K]. */
  readonly warmth: Meter
  /** J from all heaters. */
  readonly heated: Account
}

export interface Wells {
  /** At the centre of each well's top open cell. */
  readonly pressure: Result
  /** mol of each component that can flow. */
  readonly amounts: ReadonlyMap<Component, Meter>
  /** Absent in an isothermal case. */
  readonly heat?: WellHeat
  /** mol of water injected as wet or dry steam. */
  readonly steam: Account
  applyStage(stage: number): void
}

/** Wells as nodes, whose pressure meets the rate or the pressure limit, whichever binds (Coats 1980, eqs 19-23). */
export function addWells(
  system: System,
  cells: NodeSet,
  state: CellState,
  thermal: ThermalCase,
  balances: Balances,
): Wells {
  const { reservoir, initial, input } = thermal
  const wells = system.nodes(thermal.wells.length, (well) => `well "${thermal.wells[well].name}"`)
  const fillers: ((stage: number) => void)[] = []
  function setting(read: (control: Control | undefined, heater: Heater | undefined) => number): Expr {
    const { expr, values } = wells.setting()
    fillers.push((stage) =>
      values.set(thermal.controls[stage].map((control, at) => read(control, thermal.heaters[stage][at]))),
    )
    return expr
  }
  const openings = thermal.wells.flatMap(({ openings: own }, well) => {
    const total = own.reduce((indices, { index }) => indices + index, 0)
    const drop = (cell: number) => reservoir.positionOf(cell).z - reservoir.positionOf(own[0].cell).z
    const { volumes } = reservoir.grid
    const volume = own.reduce((all, { cell }) => all + volumes[cell], 0)
    return own.map(({ cell, index }) => {
      const portion = volumes[cell] / volume
      return { well, cell, index, portion, share: total > 0 ? index / total : portion, drop: drop(cell) }
    })
  })
  const links = system.links(
    wells,
    openings.map(({ well }) => well),
    cells,
    openings.map(({ cell }) => cell),
  )
  const [index, share, portion, drop] = (['index', 'share', 'portion', 'drop'] as const).map((key) =>
    links.data((link) => openings[link][key]),
  )
  const { from: well, to: cell } = links

  const pressureScale = initial.pressure[0]
  const bhp = wells.unknown({
    initial: (at) => initial.pressure[thermal.wells[at].openings[0].cell],
    scale: pressureScale,
    advance: advancePressure,
  })
  /** The rate as a share of its limit. */
  const usage = wells.unknown({ initial: 0, scale: 1 })
  const direction = setting((control) => (control ? (control.injection ? 1 : -1) : 0))
  const limit = setting((control) => Math.min(control?.pressure ?? 0, thermal.ceiling))
  const hasRate = setting((control) => (control?.rateShare ? 1 : 0))
  const stream = injectedStream(wells, setting, bhp, thermal)

  const pastLimit = f`${direction} * (${bhp} - ${limit}) / ${pressureScale}`
  const bound = f`if(${hasRate} > 0, max(${usage} - 1, ${pastLimit}), ${pastLimit})`
  wells.constraint('the control', f`if(${direction}^2 > 0, ${bound}, ${usage})`, 0.01, [bhp, usage])
  const rate = wells.constraint('the rate', f`-${usage}`, 0.01)
  const ceiling = formatQuantity(thermal.ceiling, 'pressure', input.display)
  wells.watch(
    less(0.999 * thermal.ceiling, f`${direction} * ${bhp}`),
    (place) =>
      `The pressure of ${place} has reached ${ceiling}, because what it injects has nowhere to go at that rate. Give it a pressure limit, or open a producer that it can reach.`,
    true,
  )
  wells.watch(
    less(0, f`${hasRate} * (0.999 - ${usage})`),
    (place) => `The pressure limit holds ${place} below its rate.`,
  )

  const totalMobility = f`${sum(state.phases.map(({ mobility }) => mobility))} + ${LEAST_MOBILITY}`
  let columnDensity = ZERO
  if (input.gravity > 0 && openings.some((opening) => opening.drop > 0)) {
    // The fluid in a producer is that which its openings would let in at equal drawdown.
    const produced = wells.unknown({ initial: 0, scale: 1000 })
    const massMobility = sum(
      state.phases.map(({ mobility, molarMass, volume }) => f`${mobility} * ${molarMass} / ${volume}`),
    )
    const weight = cells.previous(totalMobility)
    const mixing = wells.constraint('the density of the fluid', ZERO, 1e6)
    well.addTo(
      mixing,
      f`${share} * (${well.of(produced)} * ${cell.of(weight)} - ${cell.of(cells.previous(massMobility))})`,
    )
    columnDensity = f`if(${direction} > 0, ${stream.density}, ${produced})`
  }
  const excess = f`${well.of(bhp)} + ${input.gravity} * ${drop} * ${well.of(columnDensity)} - ${cell.of(state.p)}`
  const drive = f`${well.of(direction)} * ${excess}`
  const [injects, produces] = [f`max(${direction}, 0)`, f`max(-${direction}, 0)`].map((flag) => well.of(flag))

  /** mol/s for each Pa of drive. */
  const injectivity = f`${injects} * ${index} * ${cell.of(totalMobility)} * ${well.of(stream.molarDensity)}`
  const productivity = (perMole: (phase: CellState['phases'][number]) => Expr) =>
    f`${produces} * ${index} * ${cell.of(sum(state.phases.map((phase) => f`${phase.mobility} / ${phase.volume} * ${perMole(phase)}`)))}`
  const forward = f`max(${drive}, 0)`
  const meter = wellMeters(system, links)
  const steam = system.tally()
  const flows = [...balances.components]
    .filter(([component]) => carrierOf(component))
    .map(([component, { quantity, injected, produced }]) => {
      const inward = f`${injectivity} * ${well.of(stream.fractionOf(component))}`
      const outward = productivity(({ fractions }) => fractions.get(component) ?? ZERO)
      const [entering, leaving] = [f`${inward} * ${forward}`, f`-${outward} * ${forward}`]
      links.source(quantity, injected, entering)
      links.source(quantity, produced, leaving)
      if (component.isBuiltInWater) links.tally(steam, f`if(${well.of(stream.quality)} > 0, ${entering}, 0)`)
      const counted = f`${well.of(setting((control) => control?.rateShare?.(component) ?? 0))} * (${inward} + ${outward})`
      return { component, counted, net: f`${entering} + ${leaving}` }
    })
  const mass = sum(flows.map(({ component, net }) => f`${component.molarMass} * ${net}`))

  function carryHeat({ energy }: HeatBooks): WellHeat {
    const brought = f`${injectivity} * ${well.of(stream.enthalpy)} * ${forward}`
    const taken = f`-${productivity(({ enthalpy }) => enthalpy)} * ${forward}`
    links.source(energy.quantity, energy.injected, brought)
    links.source(energy.quantity, energy.produced, taken)
    const heated = energy.quantity.account()
    let heating = ZERO
    if (thermal.heaters.flat().some((heater) => heater)) {
      const power = well.of(setting((_, heater) => heater?.power ?? 0))
      const hottest = well.of(setting((_, heater) => heater?.temperature ?? 2 * TEMPERATURES.atMost))
      heating = f`${portion} * ${power} * ${clamp(f`(${hottest} - ${cell.of(state.T)}) / ${THERMOSTAT_BAND}`, 0, 1)}`
      links.source(energy.quantity, heated, heating)
    }
    return {
      heated,
      net: meter(sum([brought, taken, heating])),
      warmth: meter(f`${mass} * if(${injects} > 0, ${well.of(stream.T)}, ${cell.of(state.T)})`),
    }
  }
  // A shut well takes the mean pressure of its cells.
  const flowing = f`${sum(flows.map(({ counted }) => counted))} * max(${drive}, ${BACKFLOW_HINT} * ${drive}) + ${BACKFLOW_HINT / pressureScale} * ${drive}`
  well.addTo(rate, f`if(${injects} + ${produces} > 0, ${flowing}, ${share} * ${excess} / ${pressureScale})`)

  return {
    pressure: wells.result(bhp),
    amounts: new Map(flows.map(({ component, net }) => [component, meter(net)])),
    heat: balances.heat && carryHeat(balances.heat),
    steam,
    applyStage(stage) {
      for (const fill of fillers) fill(stage)
    },
  }
}

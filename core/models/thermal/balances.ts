import { evaluate } from '../../formula/evaluate.ts'
import { constant, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { integrate } from '../../formula/integral.ts'
import { halfSpaceFlux } from '../../laws/overburden.ts'
import type { Account, Conserved } from '../../schemes/finite-volume/ledger.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { CellState } from './cell-state.ts'
import { carrierOf, type Component } from './component.ts'
import type { RockHeat } from './reservoir.ts'
import type { ThermalCase } from './thermal-case.ts'

/**
 * Each component is also held in this share of the pores, whatever the phases.
 * That keeps its mole fraction determined where every phase that could hold it is absent. The pores also give
 * by this share as the pressure doubles, which keeps the pressure determined where nothing else is compressible.
 */
const TRACE = 1e-9
/** K; a change of temperature that counts as large. */
const TEMPERATURE_SCALE = 100
/** The error that a step may make: in K, in shares of the pores, and as a share of the pressure. */
const STEP_TOLERANCE = { temperature: 0.5, share: 2e-3, meanShare: 4e-3, pressure: 5e-3 }

export interface Books extends Record<'injected' | 'produced' | 'reacted', Account> {
  readonly quantity: Conserved
}

export interface HeatBooks {
  readonly energy: Books
  readonly lost: Account
}

export interface Balances {
  readonly components: ReadonlyMap<Component, Books>
  /** Absent in an isothermal case. */
  readonly heat?: HeatBooks
  /** mol/m³/s of each reaction's first reactant. */
  readonly rates: readonly Expr[]
}

const booksOf = (quantity: Conserved): Books => ({
  quantity,
  injected: quantity.account(),
  produced: quantity.account(),
  reacted: quantity.account(),
})

/** What each cell stores, what reacts in it, and what it loses to the rock above and below. */
export function cellBalances(
  system: System,
  cells: NodeSet,
  state: CellState,
  thermal: ThermalCase,
): Balances {
  const { reservoir, initial, reactions } = thermal
  const { p, phases, solids } = state
  const volume = cells.data((cell) => reservoir.grid.volumes[cell])
  const initialPorosity = cells.data((cell) => initial.porosity[cell])
  const rates = reactions.map(
    ({ rate }) => f`${state.isPorous} * ${rate.of({ ...state.variables, t: system.clock.time })}`,
  )

  const give = f`1 + ${TRACE / initial.pressure[0]} * (${p} - ${initial.pressure[0]})`

  const components = new Map(
    thermal.components.map((component) => {
      const books = booksOf(system.conserved(component.name, component.name, 'amount'))
      const [start, warmth] = [initial.pressure[0], initial.temperature[0]].map(constant)
      const molarVolumes = component.phases.map((phase) =>
        evaluate(component.stateIn(phase, start, warmth, ZERO).volume),
      )
      const capacity = f`${volume} * ${initialPorosity} / ${Math.max(...molarVolumes)}`
      const trace = f`${TRACE} * ${capacity} * ${state.masterFractions.get(component) ?? ZERO}`
      const held = f`${volume} * ${state.concentration(component)}`
      const solid = solids.find((one) => one.component === component)
      cells.balance(
        books.quantity,
        f`${held} * ${carrierOf(component) ? give : 1} + ${trace}`,
        capacity,
        solid && !carrierOf(component) ? [solid.saturation] : undefined,
      )
      cells.source(
        books.quantity,
        books.reacted,
        sum(reactions.map((reaction, at) => f`${reaction.yieldOf(component)} * ${volume} * ${rates[at]}`)),
      )
      const inFluids = sum(
        phases.map(({ saturation, fractions }) => f`${saturation} * ${fractions.get(component) ?? ZERO}`),
      )
      const share = solid?.saturation ?? inFluids
      // A rate of reaction depends on how much each cell holds. Without one, only the amount misplaced matters.
      if (reactions.length > 0) cells.monitor(share, STEP_TOLERANCE.share)
      else cells.monitorMean(share, STEP_TOLERANCE.meanShare)
      return [component, books]
    }),
  )

  cells.monitor(f`log(${p})`, STEP_TOLERANCE.pressure)
  const cell = { system, cells, state, volume, initialPorosity, rates }
  return { components, rates, heat: reservoir.heat && heatBalance(cell, thermal, reservoir.heat) }
}

interface Cell extends Record<'volume' | 'initialPorosity', Expr> {
  readonly system: System
  readonly cells: NodeSet
  readonly state: CellState
  readonly rates: readonly Expr[]
}

function heatBalance(
  { system, cells, state, volume, initialPorosity, rates }: Cell,
  thermal: ThermalCase,
  rock: RockHeat,
): HeatBooks {
  const { input, reservoir, initial, reactions } = thermal
  const { p, T, phases, solids, porosity } = state
  const energy = booksOf(system.conserved('energy', 'energy', 'energy'))
  const inPores = sum(
    [...phases, ...solids].map((part) => f`${part.saturation} * (${part.enthalpy} / ${part.volume} - ${p})`),
  )
  const heatCapacity = cells.data((cell) => initial.heatCapacity[cell])
  const { reference } = thermal
  const warmth = rock.heatCapacity.variables.includes('T')
    ? integrate((at) => rock.heatCapacity.of({ T: at }), reference, T, [reference + 100, reference + 800])
        .value
    : f`${heatCapacity} * (${T} - ${reference})`
  const stored = f`${volume} * (${porosity} * ${inPores} + (1 - ${initialPorosity}) * ${warmth})`
  cells.balance(energy.quantity, stored, f`${volume} * ${heatCapacity} * ${TEMPERATURE_SCALE}`)
  cells.source(
    energy.quantity,
    energy.reacted,
    sum(reactions.map(({ heat }, at) => f`${heat} * ${volume} * ${rates[at]}`)),
  )
  cells.monitor(T, STEP_TOLERANCE.temperature)

  const lost = energy.quantity.account()
  if (input.overburden) {
    const { overburden } = input
    const { step } = system.clock
    const caps = reservoir.grid.capAreas()
    const area = cells.data((cell) => caps[cell])
    const rise = f`${T} - ${cells.data((cell) => initial.temperature[cell])}`
    const warming = f`(${T} - ${cells.previous(T)}) / ${step}`
    const flux = halfSpaceFlux(overburden, { rise, warming, step }, (next) => cells.memory(0, next).now)
    cells.source(energy.quantity, lost, f`-${area} * ${flux}`)
  }
  return { energy, lost }
}

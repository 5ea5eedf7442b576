import { less, ONE, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { saturationPressure } from '../../laws/water.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { Result } from '../../schemes/finite-volume/row-data.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { Balances } from './balances.ts'
import { advancePressure, type CellState } from './cell-state.ts'
import type { Component } from './component.ts'
import type { Control } from './read-wells.ts'
import type { ThermalCase } from './thermal-case.ts'

/** 1/(Pa·s); lets a well inject where nothing can yet flow. */
const LEAST_MOBILITY = 1e-6
/** An opening never flows backwards, but the well's own equation feels this share of it, to find the way back. */
const BACKFLOW_HINT = 1e-8
/** Stands for "no limit" in formulas, which cannot subtract infinities. */
const UNLIMITED = 1e30

export interface Wells {
  /** At the centre of each well's top open cell. */
  readonly pressure: Result
  applyStage(stage: number): void
}

/** The settings of the wells, each filled from the controls of a stage. */
class Controls {
  private readonly fillers: ((controls: readonly (Control | undefined)[]) => void)[] = []
  private readonly wells: NodeSet

  constructor(wells: NodeSet) {
    this.wells = wells
  }

  setting(read: (control: Control | undefined) => number): Expr {
    const { expr, values } = this.wells.setting()
    this.fillers.push((controls) => {
      values.set(controls.map(read))
    })
    return expr
  }

  apply(controls: readonly (Control | undefined)[]): void {
    for (const fill of this.fillers) fill(controls)
  }
}

/** Per mole of what a well injects, with each component in its master phase and water partly as steam. */
function injectedStream(wells: NodeSet, controls: Controls, bhp: Expr, thermal: ThermalCase) {
  const injections = thermal.controls.flat().flatMap((control) => control?.injection ?? [])
  const T = controls.setting((control) => control?.injection?.temperature ?? thermal.reference)
  const parts = thermal.components
    .filter((component) => injections.some(({ fractions }) => fractions.has(component)))
    .map((component) => {
      const fraction = controls.setting((control) => control?.injection?.fractions.get(component) ?? 0)
      const plain = component.stateIn(component.master, bhp, T, ONE)
      if (!component.isBuiltInWater) return { component, fraction, ...plain }
      const hasSteam = injections.some(({ quality }) => quality > 0)
      const quality = hasSteam ? controls.setting((control) => control?.injection?.quality ?? 0) : ZERO
      const boiling = saturationPressure(T)
      const steam = component.stateIn('gas', boiling, T, ONE)
      wells.watch(
        less(bhp, f`if(${quality} > 0, 0, ${fraction}) * ${boiling}`),
        (place) =>
          `The water of ${place} is above its boiling point. It counts as liquid that flashes; for steam give a quality.`,
      )
      const blend = (key: 'volume' | 'enthalpy') =>
        f`${plain[key]} + ${quality} * (${steam[key]} - ${plain[key]})`
      return { component, fraction, volume: blend('volume'), enthalpy: blend('enthalpy') }
    })
  const mean = (value: (part: (typeof parts)[number]) => Expr | number) =>
    sum(parts.map((part) => f`${part.fraction} * ${value(part)}`))
  const molarDensity = f`if(${mean(() => 1)} > 0, 1 / ${mean(({ volume }) => volume)}, 0)`
  return {
    molarDensity,
    density: f`${molarDensity} * ${mean(({ component }) => component.molarMass)}`,
    enthalpy: mean(({ enthalpy }) => enthalpy),
    fractionOf: (wanted: Component) => parts.find(({ component }) => component === wanted)?.fraction ?? ZERO,
  }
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
  const controls = new Controls(wells)
  const openings = thermal.wells.flatMap(({ openings: own }, well) => {
    const total = own.reduce((indices, { index }) => indices + index, 0)
    const drop = (cell: number) => reservoir.positionOf(cell).z - reservoir.positionOf(own[0].cell).z
    return own.map(({ cell, index }) => ({ well, cell, index, share: index / total, drop: drop(cell) }))
  })
  const links = system.links(
    wells,
    openings.map(({ well }) => well),
    cells,
    openings.map(({ cell }) => cell),
  )
  const [index, share, drop] = (['index', 'share', 'drop'] as const).map((key) =>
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
  const direction = controls.setting((control) => (control ? (control.injection ? 1 : -1) : 0))
  const limit = controls.setting((control) => Math.min(control?.pressure ?? 0, UNLIMITED))
  const hasRate = controls.setting((control) => (control?.rateShare ? 1 : 0))
  const stream = injectedStream(wells, controls, bhp, thermal)

  const pastLimit = f`${direction} * (${bhp} - ${limit}) / ${pressureScale}`
  const bound = f`if(${hasRate} > 0, max(${usage} - 1, ${pastLimit}), ${pastLimit})`
  wells.constraint('the control', f`if(${direction}^2 > 0, ${bound}, ${usage})`, 0.01, [bhp, usage])
  const rate = wells.constraint('the rate', f`-${usage}`, 0.01)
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
  const counted = [...balances.components]
    .filter(([component]) => component.master !== 'solid')
    .map(([component, { quantity, injected, produced }]) => {
      const inward = f`${injectivity} * ${well.of(stream.fractionOf(component))}`
      const outward = productivity(({ fractions }) => fractions.get(component) ?? ZERO)
      links.source(quantity, injected, f`${inward} * ${forward}`)
      links.source(quantity, produced, f`-${outward} * ${forward}`)
      return f`${well.of(controls.setting((control) => control?.rateShare?.(component) ?? 0))} * (${inward} + ${outward})`
    })
  const { energy } = balances
  links.source(energy.quantity, energy.injected, f`${injectivity} * ${well.of(stream.enthalpy)} * ${forward}`)
  links.source(energy.quantity, energy.produced, f`-${productivity(({ enthalpy }) => enthalpy)} * ${forward}`)
  // A shut well takes the mean pressure of its cells.
  const flowing = f`${sum(counted)} * max(${drive}, ${BACKFLOW_HINT} * ${drive}) + ${BACKFLOW_HINT / pressureScale} * ${drive}`
  well.addTo(rate, f`if(${injects} + ${produces} > 0, ${flowing}, ${share} * ${excess} / ${pressureScale})`)

  return {
    pressure: wells.result(bhp),
    applyStage(stage) {
      controls.apply(thermal.controls[stage])
    },
  }
}

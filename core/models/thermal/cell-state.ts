import { clamp, max, min, ONE, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { Component } from './component.ts'
import { mixture, type Mixture } from './mixture.ts'
import { positionVariables } from './reservoir.ts'
import { TEMPERATURES } from './schema.ts'
import type { ThermalCase } from './thermal-case.ts'

/** The most that one Newton iteration may change: a saturation, the temperature [K], and a share of the pressure. */
const LARGEST_CHANGE = { saturation: 0.2, temperature: 60, pressure: 0.4 }
/** An iterate may pass its bounds by this much. That is how a phase is seen to vanish or to appear. */
const OVERSHOOT = 0.01
/** Sums of saturations and of mole fractions are met a hundred times closer than balances. */
const CONSTRAINT_SCALE = 0.01

export interface PhaseState extends Mixture {
  readonly name: FluidPhase
  readonly saturation: Expr
  readonly pressure: Expr
  /** Mole fractions, which add up to one even where the phase is absent, unless all are zero. */
  readonly fractions: ReadonlyMap<Component, Expr>
  /** Relative permeability over viscosity. */
  readonly mobility: Expr
}

export interface SolidState {
  readonly component: Component
  readonly saturation: Expr
  readonly volume: Expr
  readonly enthalpy: Expr
}

export interface CellState {
  readonly p: Expr
  readonly T: Expr
  readonly porosity: Expr
  readonly phases: readonly PhaseState[]
  readonly solids: readonly SolidState[]
  /** The unknown mole fraction of each component in its master phase; one that is always pure has none. */
  readonly masterFractions: ReadonlyMap<Component, Expr>
  /** mol per bulk volume. */
  concentration(component: Component): Expr
  /** Everything that the user's formulas may name, but the time. */
  readonly variables: Readonly<Record<string, Expr>>
}

export const advancePressure = (p: Expr, change: Expr): Expr =>
  f`${p} + ${clamp(change, f`${-LARGEST_CHANGE.pressure} * ${p}`, f`${2 * LARGEST_CHANGE.pressure} * ${p}`)}`

const limited = (value: Expr, change: Expr, largest: number) =>
  f`${value} + ${clamp(change, -largest, largest)}`

/** The unknowns of a cell, the equations that tie them together, and all that follows from them (Coats 1980). */
export function cellState(
  cells: NodeSet,
  { components, rockFluid, initial, reservoir }: ThermalCase,
): CellState {
  const p = cells.unknown({
    initial: (cell) => initial.pressure[cell],
    scale: initial.pressure[0],
    advance: advancePressure,
  })
  const T = cells.unknown({
    initial: (cell) => initial.temperature[cell],
    scale: 100,
    advance: (value, change) =>
      clamp(limited(value, change, LARGEST_CHANGE.temperature), TEMPERATURES.atLeast, TEMPERATURES.atMost),
  })
  const saturationUnknown = (start: (cell: number) => number, least: number) =>
    cells.unknown({
      initial: start,
      scale: 1,
      advance: (value, change) =>
        clamp(limited(value, change, LARGEST_CHANGE.saturation), least, 1 + OVERSHOOT),
    })
  const saturations = { water: ZERO, oil: ZERO, gas: ZERO }
  for (const phase of rockFluid.phases)
    saturations[phase] = saturationUnknown((cell) => initial.saturation(phase, cell), -OVERSHOOT)

  const membersOf = (phase: string) => components.filter(({ phases }) => phases.some((one) => one === phase))
  const isAlwaysPure = ({ phases }: Component) => phases.length === 1 && membersOf(phases[0]).length === 1
  const masterFractions = new Map(
    components
      .filter((component) => component.master !== 'solid' && !isAlwaysPure(component))
      .map((component) => [
        component,
        cells.unknown({
          initial: (cell) => initial.masterFraction(component, cell),
          scale: 1,
          advance: (value, change) => clamp(f`${value} + ${change}`, 0, 1 + OVERSHOOT),
        }),
      ]),
  )
  const solids = membersOf('solid').map((component) => ({
    component,
    saturation: saturationUnknown((cell) => initial.solidSaturation(component, cell), 0),
    ...component.stateIn('solid', p, T, ONE),
  }))

  /** A phase is absent, or its mole fractions add up to one. */
  function fractionsIn(phase: FluidPhase): Map<Component, Expr> {
    const members = membersOf(phase)
    const unknowns = members.flatMap((member) => masterFractions.get(member) ?? [])
    if (unknowns.length === 0) return new Map([[members[0], ONE]])
    const shares = members.map((member, at) => f`${member.kValue(phase, p, T)} * ${unknowns[at]}`)
    const total = sum(shares)
    const solvedFor = [saturations[phase], ...unknowns, ...(phase === 'gas' ? [T] : [])]
    cells.constraint(
      `the equilibrium of the ${phase}`,
      min(f`1 - ${total}`, saturations[phase]),
      CONSTRAINT_SCALE,
      solvedFor,
    )
    return new Map(
      members.map((member, at) => [
        member,
        members.length === 1 ? ONE : f`${shares[at]} / (${total} + 1e-14)`,
      ]),
    )
  }

  const open = f`1 - ${sum(solids.map(({ saturation }) => saturation))}`
  const { water: sw, oil: so, gas: sg } = saturations
  const basics = { ...positionVariables(reservoir, (values) => cells.data(values)), p, T, sw, so, sg }
  const permeabilities = rockFluid.relativePermeabilities({
    water: f`${sw} / ${open}`,
    oil: f`${so} / ${open}`,
    gas: f`${sg} / ${open}`,
  })
  const drops = rockFluid.capillaryDrops(basics)
  const phases = rockFluid.phases.map((name): PhaseState => {
    const fractions = fractionsIn(name)
    const mixed = mixture(name, p, T, fractions)
    const mobility = f`${permeabilities[name]} / ${mixed.viscosity}`
    return {
      ...mixed,
      name,
      fractions,
      mobility,
      saturation: saturations[name],
      pressure: f`${p} - ${drops[name]}`,
    }
  })
  const fluidSaturations = phases.map(({ saturation }) => saturation)
  cells.constraint(
    'the sum of the saturations',
    f`${sum(fluidSaturations)} - ${open}`,
    CONSTRAINT_SCALE,
    fluidSaturations,
  )

  const porosity =
    reservoir.porosity instanceof Float64Array
      ? cells.data((cell) => initial.porosity[cell])
      : reservoir.porosity.of(basics)
  const holdings = [
    ...phases.flatMap(({ name, saturation, volume, fractions }) => {
      const moles = f`${porosity} * ${saturation} / ${volume}`
      return [...fractions].map(([component, fraction]) => ({
        phase: name,
        component,
        moles: f`${moles} * ${fraction}`,
      }))
    }),
    ...solids.map(({ component, saturation, volume }) => ({
      phase: 'solid',
      component,
      moles: f`${porosity} * ${saturation} / ${volume}`,
    })),
  ]
  const variables: Record<string, Expr> = { ...basics }
  for (const { phase, component, moles } of holdings) {
    variables[`${phase}.${component.name}`] = max(moles, 0)
    if (phase === 'gas')
      variables[`pp.${component.name}`] =
        f`${p} * ${component.kValue('gas', p, T)} * ${masterFractions.get(component) ?? ONE}`
  }
  const concentration = (wanted: Component) =>
    sum(holdings.filter(({ component }) => component === wanted).map(({ moles }) => moles))
  return { p, T, porosity, phases, solids, masterFractions, concentration, variables }
}

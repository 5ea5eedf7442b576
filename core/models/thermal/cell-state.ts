import { clamp, isConstant, max, ONE, sum, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import { carrierOf, TEMPERATURES, type Component, type Phase } from './component.ts'
import { SEALED_POROSITY } from './initial-state.ts'
import { mixture, type Mixture } from './mixture.ts'
import { positionVariables } from './reservoir.ts'
import type { ThermalCase } from './thermal-case.ts'

/** The most that one Newton iteration may change: a saturation, the temperature [K], and a share of the pressure. */
const LARGEST_CHANGE = { saturation: 0.2, temperature: 60, pressure: 0.4 }
/** An iterate may pass its bounds by this much. That is how a phase is seen to vanish or to appear. */
const OVERSHOOT = 0.01
/** Sums of saturations and of mole fractions are met a hundred times closer than balances. */
const CONSTRAINT_SCALE = 0.01
/** A phase counts as absent once its saturation is under the square of what its fractions lack, or this share of it. */
const LAST_TRACE = 1e-6

export interface PhaseState extends Mixture {
  readonly name: FluidPhase
  readonly saturation: Expr
  readonly pressure: Expr
  /** Mole fractions, which add up to one even where the phase is absent, unless all are zero. */
  readonly fractions: ReadonlyMap<Component, Expr>
  /** Relative permeability over viscosity, times what is left of the rock's permeability. */
  readonly mobility: Expr
}

export interface SolidState {
  readonly component: Component
  readonly saturation: Expr
  /** Of the solid itself, and of what it has taken up from the fluids. */
  readonly fractions: ReadonlyMap<Component, Expr>
  readonly volume: Expr
  readonly enthalpy: Expr
}

export interface CellState {
  readonly p: Expr
  readonly T: Expr
  readonly porosity: Expr
  /** Zero in rock without pores, and one elsewhere. */
  readonly isPorous: Expr
  readonly phases: readonly PhaseState[]
  readonly solids: readonly SolidState[]
  /** The mole fraction of each component in its master phase; one that is always pure has none. */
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

/**
 * Zero where a phase is absent, or where its mole fractions `lack` nothing. The last trace of a phase must count as
 * present: it is smaller than the error of an iterate's fractions, and there may be no other phase to take it.
 */
const absentOrFull = (saturation: Expr, lack: Expr) =>
  f`if(${saturation} < (${LAST_TRACE} + abs(${lack})) * ${lack}, ${saturation}, ${lack})`

/** The unknowns of a cell, the equations that tie them together, and all that follows from them (Coats 1980). */
export function cellState(
  cells: NodeSet,
  { input, components, rockFluid, initial, reservoir }: ThermalCase,
): CellState {
  const p = cells.unknown({
    initial: (cell) => initial.pressure[cell],
    scale: initial.pressure[0],
    advance: advancePressure,
  })
  const startingTemperature = (cell: number) => initial.temperature[cell]
  const temperature =
    input.energy === 'isothermal'
      ? cells.data(startingTemperature)
      : cells.unknown({
          initial: startingTemperature,
          scale: 100,
          advance: (value, change) =>
            clamp(
              limited(value, change, LARGEST_CHANGE.temperature),
              TEMPERATURES.atLeast,
              TEMPERATURES.atMost,
            ),
        })
  const isPorous = cells.data((cell) => (initial.isSealed(cell) ? 0 : 1))
  const whereSealed = (held: () => Operand, value: Expr) =>
    isConstant(isPorous) ? value : f`if(${isPorous} > 0, ${value}, ${held()})`
  /** That of the fluids. */
  const T = whereSealed(() => cells.data(startingTemperature), temperature)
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
  /**
   * The unknown of a volatile liquid is the sum of its fractions in its master phase and in the gas. Where the
   * liquid has dried out that is nearly the gas's alone, which stays put while K grows with the temperature.
   */
  const isVolatile = ({ master, phases }: Component) => master !== 'gas' && phases.includes('gas')
  const amounts = new Map(
    components
      .filter((component) => carrierOf(component) && !isAlwaysPure(component))
      .map((component) => {
        const counted: Phase[] = isVolatile(component) ? [component.master, 'gas'] : [component.master]
        const amount = cells.unknown({
          initial: (cell) =>
            counted.reduce((all, phase) => all + initial.fraction(component, phase, cell), 0),
          scale: 1,
          advance: (value, change) => clamp(f`${value} + ${change}`, 0, counted.length * (1 + OVERSHOOT)),
        })
        return [component, amount]
      }),
  )
  const masterFractions = new Map(
    [...amounts].map(([one, amount]) => [
      one,
      isVolatile(one) ? f`${amount} / (1 + ${one.kValue('gas', p, T)})` : amount,
    ]),
  )
  const unknownsOf = (members: readonly Component[]) => members.flatMap((member) => amounts.get(member) ?? [])
  const { hosts = [], guests = [] } = Object.groupBy(membersOf('solid'), ({ master }) =>
    master === 'solid' ? 'hosts' : 'guests',
  )
  const takenUp = guests.map(
    (guest) => [guest, f`${guest.kValue('solid', p, T)} * ${masterFractions.get(guest) ?? ONE}`] as const,
  )
  const solids = hosts.map((component): SolidState => {
    const activity = masterFractions.get(component)
    const saturation = saturationUnknown(
      (cell) => initial.solidSaturation(component, cell),
      activity ? -OVERSHOOT : 0,
    )
    const own = f`1 - ${sum(takenUp.map(([, fraction]) => fraction))}`
    if (activity) {
      const name = `the solubility of ${component.name}`
      cells.constraint(name, absentOrFull(saturation, f`${own} - ${activity}`), CONSTRAINT_SCALE, [
        saturation,
        ...unknownsOf([component]),
      ])
    }
    const fractions = new Map([[component, own], ...takenUp])
    const mean = (key: 'volume' | 'enthalpy') =>
      sum(
        [...fractions].map(
          ([member, fraction]) => f`${fraction} * ${member.stateIn('solid', p, T, ONE)[key]}`,
        ),
      )
    return { component, saturation, fractions, volume: mean('volume'), enthalpy: mean('enthalpy') }
  })

  /** A phase is absent, or its mole fractions add up to one. */
  function fractionsIn(phase: FluidPhase): Map<Component, Expr> {
    const members = membersOf(phase)
    const own = members.flatMap((member) => masterFractions.get(member) ?? [])
    if (own.length === 0) return new Map([[members[0], ONE]])
    const shares = members.map((member, at) => f`${member.kValue(phase, p, T)} * ${own[at]}`)
    const total = sum(shares)
    const solvedFor = [saturations[phase], ...unknownsOf(members), ...(phase === 'gas' ? [temperature] : [])]
    cells.constraint(
      `the equilibrium of the ${phase}`,
      absentOrFull(saturations[phase], f`1 - ${total}`),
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

  const ss = sum(solids.map(({ saturation }) => saturation))
  const open = f`1 - ${ss}`
  const { water: sw, oil: so, gas: sg } = saturations
  const basics = { ...positionVariables(reservoir, (values) => cells.data(values)), p, T, sw, so, sg, ss }
  const shares = { water: f`${sw} / ${open}`, oil: f`${so} / ${open}`, gas: f`${sg} / ${open}` }
  const mostGas = rockFluid.hasHysteresis
    ? cells.memory(shares.gas, (before) => max(before, shares.gas)).before
    : undefined
  const permeabilities = rockFluid.relativePermeabilities(shares, basics, mostGas)
  const factor = max(reservoir.permeabilityFactor?.of(basics) ?? 1, 0)
  const drops = rockFluid.capillaryDrops(basics)
  const phases = rockFluid.phases.map((name): PhaseState => {
    const fractions = fractionsIn(name)
    const mixed = mixture(name, p, T, fractions)
    const mobility = f`${factor} * ${permeabilities[name]} / ${mixed.viscosity}`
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

  const given =
    reservoir.porosity instanceof Float64Array
      ? cells.data((cell) => initial.porosity[cell])
      : reservoir.porosity.of(basics)
  const { compressibility } = input.rock
  const swelling = compressibility
    ? f`1 + ${compressibility} * (${p} - ${cells.data((cell) => initial.pressure[cell])})`
    : ONE
  const porosity = whereSealed(() => SEALED_POROSITY, f`${given} * ${swelling}`)
  const holdings = [...phases, ...solids.map((solid) => ({ ...solid, name: 'solid' }))].flatMap(
    ({ name, saturation, volume, fractions }) => {
      const moles = f`${porosity} * ${saturation} / ${volume}`
      return [...fractions].map(([component, fraction]) => ({
        phase: name,
        component,
        moles: f`${moles} * ${fraction}`,
      }))
    },
  )
  const variables: Record<string, Expr> = { ...basics, T: temperature }
  for (const { phase, component, moles } of holdings) {
    const name = `${phase}.${component.name}`
    variables[name] = sum([name in variables ? variables[name] : ZERO, max(moles, 0)])
    if (phase === 'gas')
      variables[`pp.${component.name}`] =
        f`${p} * ${component.kValue('gas', p, T)} * ${masterFractions.get(component) ?? ONE}`
  }
  const concentration = (wanted: Component) =>
    sum(holdings.filter(({ component }) => component === wanted).map(({ moles }) => moles))
  return { p, T: temperature, porosity, isPorous, phases, solids, masterFractions, concentration, variables }
}

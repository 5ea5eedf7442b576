import { evaluate } from '../../formula/evaluate.ts'
import { formatNumber } from '../../formula/kinds.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import { FLUID_PHASES } from './component.ts'
import { SUM_SLACK } from './composition.ts'
import { atRest, phasePressures, readContacts } from './contacts.ts'
import { Levels } from './hydrostatics.ts'
import type { Reservoir } from './reservoir.ts'
import type { RockFluid } from './rock-fluid.ts'
import type { ThermalInput } from './schema.ts'

const SATURATION_KEYWORDS = { water: 'SWAT', oil: 'SOIL', gas: 'SGAS' }

export interface Setting {
  readonly input: ThermalInput
  readonly reservoir: Reservoir
  readonly rockFluid: RockFluid
  readonly temperature: Float64Array
}

/** Cell by cell. Saturations are shares of the pores that solids leave open. */
export interface Fluids {
  readonly pressure: Float64Array
  readonly shares: Record<FluidPhase, Float64Array>
}

/** kg/m³ of a phase in a cell that holds the phases `present`. */
export type PhaseDensity = (
  phase: FluidPhase,
  present: readonly FluidPhase[],
  cell: number,
  p: number,
) => number

/** The phases that are somewhere at the start, those that are everywhere, and how they come to rest. */
export interface Arrangement {
  readonly somewhere: readonly FluidPhase[]
  readonly everywhere: readonly FluidPhase[]
  settle(density: PhaseDensity): Fluids
}

export const presentIn = (shares: Fluids['shares'], cell: number): FluidPhase[] =>
  FLUID_PHASES.filter((phase) => shares[phase][cell] > 0)

const siteOf = ({ reservoir, temperature }: Setting, cell: number) => ({
  ...reservoir.positionOf(cell),
  T: temperature[cell],
})

function readDatum({
  initial: { datum, pressure },
}: ThermalInput): { datum: number; pressure: number } | undefined {
  if (datum === undefined) return undefined
  if (pressure.form === 'constant') return { datum, pressure: pressure.value }
  throw new InputError(
    ['initial', 'datum'],
    'The pressure already varies with place.',
    'Give one pressure, or remove the datum.',
  )
}

function readSaturations({ input, reservoir, rockFluid }: Setting): Fluids['shares'] {
  const { saturation } = input.initial
  if (!saturation)
    throw new InputError(['initial', 'saturation'], '"saturation" is missing.', 'Add it, or give contacts.')
  const [water, oil, gas] = FLUID_PHASES.map((phase) => {
    const given = saturation[phase]
    const values = given
      ? reservoir.byCell(given, SATURATION_KEYWORDS[phase])
      : new Float64Array(reservoir.grid.count)
    if (rockFluid.phases.includes(phase) || values.every((value) => value === 0)) return values
    throw new InputError(
      ['initial', 'saturation', phase],
      `No component can form ${phase}.`,
      `Add one with "phase: ${phase}".`,
    )
  })
  const isUniform = Object.values(saturation).every((given) => given.form === 'constant')
  for (let cell = 0; cell < water.length; cell++) {
    const total = water[cell] + oil[cell] + gas[cell]
    if (Math.abs(total - 1) > SUM_SLACK) {
      throw new InputError(
        ['initial', 'saturation'],
        `The saturations add up to ${formatNumber(total)}${isUniform ? '' : ` in ${reservoir.place(cell)}`}.`,
        'Make water, oil and gas sum to 1.',
      )
    }
    for (const shares of [water, oil, gas]) shares[cell] /= total
  }
  return { water, oil, gas }
}

/** From a datum the pressure follows the weight of the phase that is most mobile at each depth. */
function bySaturations(setting: Setting): Arrangement {
  const { input, reservoir, rockFluid, temperature } = setting
  const shares = readSaturations(setting)
  const start = readDatum(input)
  function mostMobile(cell: number): FluidPhase {
    const excess = (phase: FluidPhase) =>
      shares[phase][cell] - rockFluid.residualOf(phase, siteOf(setting, cell))
    return presentIn(shares, cell).reduce((best, phase) => (excess(phase) > excess(best) ? phase : best))
  }
  function dropIn(cell: number, phase: FluidPhase): number {
    const [sw, so, sg] = FLUID_PHASES.map((one) => shares[one][cell])
    return evaluate(rockFluid.capillaryDrops({ sw, so, sg, ss: 0, T: temperature[cell] })[phase])
  }
  return {
    somewhere: FLUID_PHASES.filter((phase) => shares[phase].some((share) => share > 0)),
    everywhere: FLUID_PHASES.filter((phase) => shares[phase].every((share) => share > 0)),
    settle(density) {
      if (!start) return { shares, pressure: reservoir.byCell(input.initial.pressure) }
      const levels = new Levels(reservoir, input.gravity)
      const column = levels.column(start.datum, start.pressure, (cell, p) =>
        density(mostMobile(cell), presentIn(shares, cell), cell, p),
      )
      // The column is that of the mobile phase, whose pressure lies below the gas's by the capillary pressures.
      const drops = levels.samples.map((cell) => dropIn(cell, mostMobile(cell)))
      const atDatum = drops[levels.nearest(start.datum)]
      return {
        shares,
        pressure: Float64Array.from(levels.ofCell, (level) => column[level] + drops[level] - atDatum),
      }
    },
  }
}

/** Capillary and gravitational equilibrium (Coats 1980). */
function byContacts(setting: Setting, given: NonNullable<ThermalInput['initial']['contacts']>): Arrangement {
  const { input, reservoir, rockFluid } = setting
  const start = readDatum(input)
  if (input.initial.saturation)
    throw new InputError(
      ['initial', 'saturation'],
      'The contacts give the saturations too.',
      'Keep one of the two.',
    )
  if (!start)
    throw new InputError(
      ['initial', 'datum'],
      '"datum" is missing.',
      'Add the depth at which the pressure holds.',
    )
  if (input.gravity === 0)
    throw new InputError(['initial', 'contacts'], 'There is no gravity.', 'Give saturations instead.')
  const contacts = readContacts(given, rockFluid.phases)
  const connateIn = (cell: number) => rockFluid.residualOf('water', siteOf(setting, cell))
  const levels = new Levels(reservoir, input.gravity)
  const cells = [...levels.ofCell.keys()]
  const connate = cells.map(connateIn)
  const isWet = connate.some((share) => share > 0)
  return {
    somewhere: FLUID_PHASES.filter((phase) => contacts.zones.includes(phase) || (phase === 'water' && isWet)),
    everywhere: connate.includes(0) ? [] : ['water'],
    settle(density) {
      const columns = phasePressures(
        contacts,
        levels,
        start,
        (phase) => (cell, p) => density(phase, connate[cell] > 0 ? ['water', phase] : [phase], cell, p),
      )
      const known = new Map<string, ReturnType<typeof atRest>>()
      const states = cells.map((cell) => {
        const [level, site] = [levels.ofCell[cell], siteOf(setting, cell)]
        const key = [level, site.T, connate[cell]].join()
        const [water, oil, gas] = FLUID_PHASES.map((phase) => columns[phase]?.[level])
        const state = known.get(key) ?? atRest(rockFluid, site, { water, oil, gas })
        known.set(key, state)
        return state
      })
      const [water, oil, gas] = FLUID_PHASES.map((phase) =>
        Float64Array.from(states, ({ shares }) => shares[phase]),
      )
      return { shares: { water, oil, gas }, pressure: Float64Array.from(states, ({ p }) => p) }
    },
  }
}

export function readArrangement(setting: Setting): Arrangement {
  const { contacts } = setting.input.initial
  return contacts ? byContacts(setting, contacts) : bySaturations(setting)
}

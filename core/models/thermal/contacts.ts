import { evaluate } from '../../formula/evaluate.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import type { Density, Levels } from './hydrostatics.ts'
import type { RockFluid, Site } from './rock-fluid.ts'
import type { ThermalInput } from './schema.ts'

type ByPhase = Record<FluidPhase, number>

/** Gas lies above the one depth, water below the other, and oil between. */
export interface Contacts {
  readonly gas: number
  readonly water: number
  /** The phases that have a zone, from the top down. */
  readonly zones: readonly FluidPhase[]
}

export function readContacts(
  { water, gas }: NonNullable<ThermalInput['initial']['contacts']>,
  phases: readonly FluidPhase[],
): Contacts {
  const refusal = (key: string, cause: string, mend: string) =>
    new InputError(['initial', 'contacts', key], cause, mend)
  const hasOil = phases.includes('oil')
  if (water !== undefined && !phases.includes('water'))
    throw refusal('water', 'No component can form water.', 'Remove it.')
  if (gas !== undefined && !(hasOil && phases.includes('gas')))
    throw refusal(
      'gas',
      'The case cannot have both gas and oil.',
      'Remove it; without oil, gas lies above the water.',
    )
  if (!hasOil && (water === undefined || !phases.includes('gas')))
    throw refusal(
      'water',
      'Without oil there can be only a contact of gas and water.',
      'Give that, or a saturation.',
    )
  const depths = { water: water ?? Infinity, gas: (hasOil ? gas : water) ?? -Infinity }
  if (depths.gas > depths.water) throw refusal('gas', 'It lies below the water.', 'Depths grow downwards.')
  const zones = (['gas', 'oil', 'water'] as const).filter((phase) =>
    phase === 'oil' ? hasOil : Number.isFinite(depths[phase]),
  )
  return { ...depths, zones }
}

/** Each phase's pressure at each level. Two neighbours are equal at their contact; one without a zone has none. */
export function phasePressures(
  { gas, water, zones }: Contacts,
  levels: Levels,
  start: { datum: number; pressure: number },
  densityOf: (phase: FluidPhase) => Density,
): Partial<Record<FluidPhase, Float64Array>> {
  const first = zones.indexOf(start.datum < gas ? 'gas' : start.datum >= water ? 'water' : 'oil')
  const columns: Float64Array[] = []
  columns[first] = levels.column(start.datum, start.pressure, densityOf(zones[first]))
  for (const way of [1, -1]) {
    for (let zone = first + way; zone >= 0 && zone < zones.length; zone += way) {
      const contact = zones[Math.min(zone, zone - way)] === 'gas' ? gas : water
      const pressure = levels.pressureAt(contact, columns[zone - way], densityOf(zones[zone - way]))
      columns[zone] = levels.column(contact, pressure, densityOf(zones[zone]))
    }
  }
  return Object.fromEntries(zones.map((phase, zone) => [phase, columns[zone]]))
}

/** Where a rising function passes zero between two bounds, or the bound that is nearest to that. */
function crossing(rising: (x: number) => number, low: number, high: number): number {
  if (rising(low) >= 0) return low
  if (rising(high) <= 0) return high
  while (high - low > 1e-12) {
    const middle = (low + high) / 2
    if (rising(middle) > 0) high = middle
    else low = middle
  }
  return low
}

/** The saturations at which the capillary pressures bridge those of the phases, and the gas's pressure then. */
export function atRest(
  rockFluid: RockFluid,
  site: Site,
  pressures: Partial<ByPhase>,
): { shares: ByPhase; p: number } {
  const connate = rockFluid.residualOf('water', site)
  const drop = (phase: FluidPhase, sw: number, sg: number) =>
    evaluate(rockFluid.capillaryDrops({ sw, sg, so: 1 - sw - sg, ss: 0, T: site.T })[phase])
  const { water, oil, gas } = pressures
  let [sw, sg] = [connate, 0]
  if (water !== undefined && oil !== undefined)
    sw = crossing((share) => oil - water - drop('water', share, 0) + drop('oil', share, 0), connate, 1)
  if (gas !== undefined && oil !== undefined)
    sg = crossing((share) => drop('oil', connate, share) - gas + oil, 0, 1 - connate)
  if (gas !== undefined && water !== undefined && (oil === undefined || sw + sg > 1)) {
    sw = crossing((share) => gas - water - drop('water', share, 1 - share), connate, 1)
    sg = 1 - sw
  }
  const rest = 1 - sw - sg
  const shares = { water: sw, oil: rest > 1e-12 ? rest : 0, gas: sg }
  const leading = sg > 0 ? 'gas' : shares.oil > 0 ? 'oil' : 'water'
  return { shares, p: (pressures[leading] ?? NaN) + drop(leading, sw, sg) }
}

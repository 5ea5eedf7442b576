import { z } from 'zod'
import { property } from '../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { named, quantity, text } from '../schema/values.ts'
import { concentrations } from './chemistry/schema.ts'

/** K; the heap's solution is liquid water. */
export const LIQUID = { atLeast: 243.15, atMost: 373.15 }
const TIME = ['t']

const air = z.strictObject({
  density: quantity('density', POSITIVE, ['1.1 kg/m3', '1.3 kg/m3'])
    .prefault('1.2 kg/m3')
    .describe('Of dry air at sea level and 20 °C.'),
  viscosity: quantity('viscosity', POSITIVE, ['1.6e-5 Pa*s', '2.2e-5 Pa*s'])
    .prefault('1.8e-5 Pa*s')
    .describe('Of the air.'),
  base: z
    .enum(['closed', 'open'])
    .optional()
    .describe('closed, if left out. open: air passes through the drain, as on a gravel bed.'),
  pipes: z
    .strictObject({
      height: quantity('length', NOT_NEGATIVE).describe('Above the base.'),
      spacing: quantity('length', POSITIVE).optional().describe('Along x. Without it the air enters evenly.'),
    })
    .optional()
    .describe('Where aeration enters, under the flat top of the first lift; evenly at the base if left out.'),
})

const heat = z.strictObject({
  oreHeatCapacity: quantity('specificHeat', POSITIVE, ['0.6 kJ/kg/K', '1.3 kJ/kg/K'])
    .prefault('900 J/kg/K')
    .describe('Of the dry ore.'),
  solutionHeatCapacity: quantity('specificHeat', POSITIVE, ['3 kJ/kg/K', '4.3 kJ/kg/K'])
    .prefault('4180 J/kg/K')
    .describe('Of the solution.'),
  conductivity: quantity('thermalConductivity', NOT_NEGATIVE, ['0.3 W/m/K', '3 W/m/K'])
    .prefault('1 W/m/K')
    .describe('Of the moist bed.'),
  surfaceTransfer: quantity('heatTransfer', NOT_NEGATIVE, ['2 W/m2/K', '50 W/m2/K'])
    .prefault('15 W/m2/K')
    .describe('From the top and slopes to the air, by convection and long-wave radiation together.'),
})

const weather = z.strictObject({
  altitude: quantity('length', { atLeast: -500, atMost: 7000 })
    .optional()
    .describe('Above the sea. It thins the air.'),
  temperature: property('temperature', { bounds: { atLeast: 200, atMost: 340 }, variables: TIME })
    .optional()
    .describe('Of the air; the initial temperature if left out.'),
  humidity: property('share', { bounds: FRACTION, variables: TIME })
    .optional()
    .describe('Relative; 50 % if left out.'),
  sun: property('heatFlux', { typical: ['0 W/m2', '400 W/m2'], variables: TIME })
    .optional()
    .describe('Net radiation absorbed, per level area.'),
  rain: property('rainfall', { bounds: NOT_NEGATIVE, variables: TIME })
    .optional()
    .describe('On the top, the slopes and the ponds.'),
  evaporation: property('rainfall', { bounds: NOT_NEGATIVE, typical: ['0 mm/d', '20 mm/d'], variables: TIME })
    .optional()
    .describe('From ponds and wet ore. It falls as the ore dries.'),
  period: quantity('time', POSITIVE).optional().describe('After which the weather repeats, such as 365 d.'),
})

const volume = quantity('volume', NOT_NEGATIVE)

const pond = z.strictObject({
  capacity: quantity('volume', POSITIVE).describe('Beyond it the pond overflows. Pumps stop at 1 % of it.'),
  area: quantity('area', NOT_NEGATIVE).prefault('0 m2').describe('Open to rain and evaporation.'),
  volume: volume.prefault('0 m3').describe('At time zero.'),
  contents: concentrations.optional().describe('At time zero.'),
  keepAbove: volume.optional().describe('Fresh water is added to hold at least this much.'),
  overflowTo: text.optional().describe('A pond further down this list. Without it the overflow is lost.'),
})

const plant = z.strictObject({
  from: text.describe('The pond that feeds it.'),
  to: text.describe('The pond that takes what it leaves.'),
  extract: named(quantity('share', FRACTION)).describe(
    'The share of each species that it takes out in one pass.',
  ),
  returns: named(quantity('number', NOT_NEGATIVE))
    .optional()
    .describe('Moles of each species given back per mole taken out, as acid is by solvent extraction.'),
  bleed: quantity('share', FRACTION).prefault(0).describe('The share of what it leaves that is discarded.'),
})

export const siteKeys = {
  air: air
    .optional()
    .describe('Makes the air move and resist. Without it, air stays at the outside pressure everywhere.'),
  heat: heat.optional().describe('Makes the temperature change. Without it, it stays as it starts.'),
  weather: weather.optional().describe('The site, and its weather as values, formulas or tables of time.'),
  ponds: named(pond)
    .optional()
    .describe('Ponds that collect the drainage and runoff, and may feed the irrigation.'),
  plant: plant.optional().describe('The recovery plant between two ponds.'),
}

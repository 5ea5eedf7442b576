import { z } from 'zod'
import { heading, numerics, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { count, either, named, quantity, quantityOfAny, text } from '../schema/values.ts'
import { byPhase, componentSchema } from './component-schema.ts'
import { TEMPERATURES } from './component.ts'
import { fluxSchema, gridSchema, PLACE } from './grid-schema.ts'
import { capillaryPressure, relativePermeability, SATURATIONS } from './rock-fluid-schema.ts'
import { controlSchema, cyclesSchema, wellSchema } from './well-schema.ts'

const composition = named(quantity('share', FRACTION))

const permeability = property('permeability', {
  bounds: NOT_NEGATIVE,
  typical: ['0.1 mD', '50000 mD'],
  variables: PLACE,
  takesFile: true,
})
const TYPICAL_HEAT_CAPACITY = ['1 MJ/m3/K', '4 MJ/m3/K'] as const
const TYPICAL_CONDUCTIVITY = ['0.1 W/m/K', '10 W/m/K'] as const

const rock = z.strictObject({
  porosity: property('share', {
    bounds: { atLeast: 0, below: 1 },
    typical: ['0.05', '0.45'],
    variables: ['p', 'T', ...PLACE],
    takesFile: true,
  }).describe('Pore volume over bulk volume, solids in the pores included. Where it is 0 only heat passes.'),
  compressibility: quantity('inversePressure', NOT_NEGATIVE, ['1e-10 1/Pa', '1e-7 1/Pa'])
    .optional()
    .describe('Of the pores: the porosity is multiplied by 1 + this × the rise above the initial pressure.'),
  permeability: either(
    permeability,
    z.strictObject({
      x: permeability.describe('Along x, or along the radius.'),
      y: permeability.optional().describe('Along y, or round the axis; as along x if left out.'),
      z: permeability.describe('Vertical.'),
    }),
  ).describe(
    'The same in all directions, or one for each. A file without a keyword gives PERMX, PERMY and PERMZ.',
  ),
  permeabilityFactor: property('number', {
    bounds: NOT_NEGATIVE,
    typical: ['0.01', '1'],
    variables: ['ss', 'p', 'T'],
  })
    .optional()
    .describe(
      'Multiplies the permeability as the run goes, as in 1 - 5 * ss for coke that fills a share ss of the pores.',
    ),
  heatCapacity: property('volumetricHeat', {
    bounds: POSITIVE,
    typical: TYPICAL_HEAT_CAPACITY,
    variables: ['T', ...PLACE],
  })
    .optional()
    .describe('Per volume of grains. It may vary with temperature or with place. Needed unless isothermal.'),
  conductivity: property('thermalConductivity', {
    bounds: NOT_NEGATIVE,
    typical: TYPICAL_CONDUCTIVITY,
    variables: ['T', ...SATURATIONS, ...PLACE],
  })
    .optional()
    .describe('Of the rock with its fluids. Needed unless isothermal.'),
  radiation: quantity('radiation', NOT_NEGATIVE, ['1e-11 W/m/K4', '1e-9 W/m/K4'])
    .optional()
    .describe('Heat also flows at this times the gradient of T^4.'),
})

const reaction = z.strictObject({
  equation: text.describe('Such as "coke + 1.25 O2 -> CO2 + 0.5 water".'),
  rate: property('reactionRate', {
    variables: [
      'p',
      'T',
      't',
      ...PLACE,
      ...SATURATIONS,
      'pp.NAME',
      'water.NAME',
      'oil.NAME',
      'gas.NAME',
      'solid.NAME',
    ],
  }).describe('Moles of the first reactant per bulk volume and time.'),
  heat: quantity('molarEnergy')
    .prefault('0 J/mol')
    .describe(
      'Released per mole of the first reactant, at the initial temperature, with all in their master phases.',
    ),
})

const initial = z.strictObject({
  pressure: property('pressure', {
    bounds: { atLeast: 1e3 },
    typical: ['50 kPa', '60 MPa'],
    variables: PLACE,
  }).describe(
    'Absolute. With capillary pressures it is that of the gas, or with contacts that of the fluid at the datum.',
  ),
  datum: quantity('length')
    .optional()
    .describe('The depth at which the pressure holds. From there it follows the weight of the fluids.'),
  temperature: property('temperature', {
    bounds: TEMPERATURES,
    typical: ['0 degC', '350 degC'],
    variables: PLACE,
  }).describe('Of the rock, and of the overburden next to it.'),
  saturation: byPhase(
    property('share', { bounds: FRACTION, variables: PLACE, takesFile: true }),
    (phase) => `Of the ${phase}.`,
  )
    .optional()
    .describe('Shares of the pores that solids leave open, adding up to one. Give this or contacts.'),
  contacts: z
    .strictObject({
      gas: quantity('length').optional().describe('The depth at which gas and oil have the same pressure.'),
      water: quantity('length')
        .optional()
        .describe('The depth at which water has the pressure of the fluid above.'),
    })
    .optional()
    .describe('With a datum: the fluids start at rest, with connate water and capillary transition zones.'),
  ...byPhase(
    composition,
    (phase) => `Mole fractions of what fills the ${phase}, besides what enters it from the other phases.`,
  ).shape,
  solid: named(quantityOfAny(['density', 'concentration'], NOT_NEGATIVE))
    .optional()
    .describe('Mass or moles of each solid per bulk volume.'),
})

const maxChange = z.strictObject({
  saturation: quantity('share', { above: 0, atMost: 1 }, ['0.05', '0.4']).describe('Of any saturation.'),
  pressure: quantity('pressure', POSITIVE, ['50 kPa', '5 MPa']).describe('Of the pressure.'),
  // The bound also refuses degC and degF, which alone are temperatures and not changes.
  temperature: quantity('temperatureChange', { above: 0, atMost: 200 }, ['5 K', '50 K']).describe(
    'In K or degR.',
  ),
})

export const thermalSchema = z.strictObject({
  ...heading('thermal'),
  grid: gridSchema,
  rock: rock.describe('The reservoir rock.'),
  overburden: z
    .strictObject({
      heatCapacity: quantity('volumetricHeat', POSITIVE, TYPICAL_HEAT_CAPACITY).describe('Per bulk volume.'),
      conductivity: quantity('thermalConductivity', POSITIVE, TYPICAL_CONDUCTIVITY).describe(
        'Of the bulk rock.',
      ),
    })
    .optional()
    .describe('The rock above and below, to which heat is lost. Without it none is.'),
  components: named(componentSchema).describe('What the fluids and solids are made of.'),
  reactions: z.array(reaction).optional().describe('Reactions between the components.'),
  relativePermeability: relativePermeability.describe("How the phases hinder each other's flow."),
  capillaryPressure: capillaryPressure.optional().describe('Each is zero if left out.'),
  initial: initial.describe('The state at time zero.'),
  wells: named(wellSchema).optional().describe('Where the wells are. The schedule says what they do.'),
  schedule: z
    .array(
      z.object({ for: stageDuration }).catchall(controlSchema.describe('What the well of this name does.')),
    )
    .min(1)
    .describe('Stages, one after another. Each names its open wells; the others are shut.'),
  cycles: cyclesSchema.optional().describe('Repeats stages of the schedule, as in cyclic steam.'),
  energy: z
    .enum(['conserved', 'isothermal'])
    .default('conserved')
    .describe(
      'isothermal keeps every cell at its initial temperature and solves no balance of energy, as suits a waterflood.',
    ),
  method: z
    .enum(['fv', 'streamline'])
    .default('fv')
    .describe(
      'fv takes every case. streamline carries the heat of a hot-water flood along streamlines (Usman and Arihara).',
    ),
  streamlines: count
    .optional()
    .describe('About how many lines to trace in a box. It adds maps of the time of flight.'),
  flux: fluxSchema,
  numerics: z
    .strictObject({
      ...numerics,
      enthalpyWeight: quantity('number', { atLeast: 0.5, atMost: 1 })
        .prefault(1)
        .describe(
          'The upstream share of the enthalpy that flows: 1 is safe, 0.5 smears less but may make ripples.',
        ),
      enthalpyLimiter: z
        .enum(['bounded', 'none'])
        .default('bounded')
        .describe(
          'bounded turns the weight upstream where ripples would pass the coldest or hottest of the case. none keeps it fixed, as Coats does.',
        ),
      maxChange: maxChange
        .optional()
        .describe(
          'Aims each step at these changes in any cell, in place of an estimated error. Fewer steps, less accurate.',
        ),
    })
    .prefault({})
    .describe('How the equations are solved.'),
  report,
})

export type ThermalInput = z.output<typeof thermalSchema>

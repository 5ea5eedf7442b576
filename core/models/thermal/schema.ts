import { z } from 'zod'
import { heading, numerics, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE, type Bounds } from '../schema/reading.ts'
import { count, either, named, quantity, quantityOfAny, text } from '../schema/values.ts'
import { byPhase, componentSchema } from './component-schema.ts'

/** K; Newton's iterates are kept in this range. */
export const TEMPERATURES = { atLeast: 200, atMost: 4000 } satisfies Bounds

const PLACE = ['x', 'y', 'z']
const SATURATIONS = ['sw', 'so', 'sg']
const length = quantity('length', POSITIVE)
const share = quantity('share', FRACTION)
const composition = named(share)

const permeability = property('permeability', {
  bounds: NOT_NEGATIVE,
  typical: ['0.1 mD', '50000 mD'],
  variables: PLACE,
  takesFile: true,
})
const heatCapacity = quantity('volumetricHeat', POSITIVE, ['1 MJ/m3/K', '4 MJ/m3/K'])
const TYPICAL_CONDUCTIVITY = ['0.1 W/m/K', '10 W/m/K'] as const

const rock = z.strictObject({
  porosity: property('share', {
    bounds: { above: 0, below: 1 },
    typical: ['0.05', '0.45'],
    variables: ['p', 'T', ...PLACE],
    takesFile: true,
  }).describe('Pore volume over bulk volume, solids in the pores included.'),
  permeability: either(
    permeability,
    z.strictObject({
      x: permeability.describe('Along x.'),
      y: permeability.describe('Along y.'),
      z: permeability.describe('Vertical.'),
    }),
  ).describe(
    'The same in all directions, or one for each. A file without a keyword gives PERMX, PERMY and PERMZ.',
  ),
  heatCapacity: heatCapacity.describe('Per volume of grains.'),
  conductivity: property('thermalConductivity', {
    bounds: NOT_NEGATIVE,
    typical: TYPICAL_CONDUCTIVITY,
    variables: ['T', ...SATURATIONS, ...PLACE],
  }).describe('Of the rock with its fluids.'),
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

const byCurve = (value: z.ZodType<number>, what: string) =>
  z
    .strictObject({
      water: value.optional().describe(`${what} of water.`),
      oilToWater: value.optional().describe(`${what} of oil displaced by water.`),
      oilToGas: value.optional().describe(`${what} of oil displaced by gas.`),
      gas: value.optional().describe(`${what} of gas.`),
    })
    .prefault({})

const relativePermeability = z.strictObject({
  law: z.enum(['corey-stone']).describe("Corey's curves, joined by Stone's second model."),
  residual: byCurve(quantity('share', { atLeast: 0, below: 1 }), 'Residual saturation').describe(
    'Each is 0 if left out.',
  ),
  endPoint: byPhase(
    quantity('share', { above: 0, atMost: 1 }),
    (phase) => `Of the ${phase}, with the others at residual.`,
  )
    .prefault({})
    .describe('Each is 1 if left out.'),
  exponent: byCurve(quantity('number', { atLeast: 1, atMost: 20 }, ['1', '6']), 'Exponent').describe(
    'Each is 2 if left out.',
  ),
})

const capillary = property('pressure', { variables: [...SATURATIONS, 'T'] }).optional()

const initial = z.strictObject({
  pressure: property('pressure', {
    bounds: { atLeast: 1e3 },
    typical: ['50 kPa', '60 MPa'],
    variables: PLACE,
  }).describe('Absolute; that of the gas where there are capillary pressures.'),
  datum: quantity('length')
    .optional()
    .describe(
      'The depth below the top at which the pressure holds. From there it follows the weight of the most mobile phase.',
    ),
  temperature: property('temperature', {
    bounds: TEMPERATURES,
    typical: ['0 degC', '350 degC'],
    variables: PLACE,
  }).describe('Of the rock, and of the overburden next to it.'),
  saturation: byPhase(
    property('share', { bounds: FRACTION, variables: PLACE }),
    (phase) => `Of the ${phase}.`,
  ).describe('Shares of the pores that solids leave open. They add up to one.'),
  ...byPhase(
    composition,
    (phase) => `Mole fractions of what fills the ${phase}, besides what enters it from the other phases.`,
  ).shape,
  solid: named(quantityOfAny(['density', 'concentration'], NOT_NEGATIVE))
    .optional()
    .describe('Mass or moles of each solid per bulk volume.'),
})

const well = z.strictObject({
  cells: z
    .array(z.tuple([count, count, count]))
    .min(1)
    .optional()
    .describe('The open cells, as [i, j, k] from 1 with layer 1 on top. Give this or column.'),
  column: z.tuple([count, count]).optional().describe('[i, j] of a well that is open in every layer.'),
  radius: quantity('length', POSITIVE, ['0.02 m', '0.5 m'])
    .optional()
    .describe("For Peaceman's index of a vertical well."),
  index: quantity('wellIndex', POSITIVE)
    .optional()
    .describe('Of each open cell. With neither this nor radius the well has no resistance of its own.'),
})

const control = z.strictObject({
  inject: composition
    .optional()
    .describe('Mole fractions of what is injected. Without it the well produces.'),
  rate: quantityOfAny(['molarRate', 'massRate', 'volumeRate'], NOT_NEGATIVE)
    .optional()
    .describe('In moles or standard gas volume, in mass, or in stock-tank volume of liquid.'),
  pressure: quantity('pressure', { atLeast: 1e3 }, ['50 kPa', '60 MPa'])
    .optional()
    .describe('At the centre of the top open cell. With a rate it is a limit.'),
  temperature: quantity('temperature', TEMPERATURES).optional().describe('Of what is injected.'),
  quality: share
    .optional()
    .describe('The share of the injected built-in water that is steam, saturated at that temperature.'),
})

export const thermalSchema = z.strictObject({
  ...heading('thermal'),
  grid: z
    .strictObject({
      cells: z.tuple([count, count, count]).describe('Along x, y and z.'),
      size: z
        .tuple([length, length, length])
        .describe('Of the whole box. In formulas z is the depth below its top.'),
    })
    .describe('A box of equal cells.'),
  rock: rock.describe('The reservoir rock.'),
  overburden: z
    .strictObject({
      heatCapacity: heatCapacity.describe('Per bulk volume.'),
      conductivity: quantity('thermalConductivity', POSITIVE, TYPICAL_CONDUCTIVITY).describe(
        'Of the bulk rock.',
      ),
    })
    .optional()
    .describe('The rock above and below, to which heat is lost. Without it none is.'),
  components: named(componentSchema).describe('What the fluids and solids are made of.'),
  reactions: z.array(reaction).optional().describe('Reactions between the components.'),
  relativePermeability: relativePermeability.describe("How the phases hinder each other's flow."),
  capillaryPressure: z
    .strictObject({
      oilWater: capillary.describe('Oil pressure less water pressure.'),
      gasOil: capillary.describe('Gas pressure less oil pressure.'),
    })
    .optional()
    .describe('Each is zero if left out.'),
  initial: initial.describe('The state at time zero.'),
  wells: named(well).optional().describe('Where the wells are. The schedule says what they do.'),
  schedule: z
    .array(z.object({ for: stageDuration }).catchall(control.describe('What the well of this name does.')))
    .min(1)
    .describe('Stages, one after another. Each names its open wells; the others are shut.'),
  numerics: z
    .strictObject({
      ...numerics,
      enthalpyWeight: quantity('number', { atLeast: 0.5, atMost: 1 })
        .prefault(1)
        .describe(
          'The upstream share of the enthalpy that flows: 1 is safe, 0.5 smears less but may overshoot.',
        ),
    })
    .prefault({})
    .describe('How the equations are solved.'),
  report,
})

export type ThermalInput = z.output<typeof thermalSchema>
export type ControlInput = z.output<typeof control>

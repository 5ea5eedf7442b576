import { z } from 'zod'
import { property } from '../schema/property.ts'
import { FRACTION } from '../schema/reading.ts'
import { quantity } from '../schema/values.ts'
import { byPhase } from './component-schema.ts'
import { PLACE } from './grid-schema.ts'

/** Shares of the whole pore volume; `ss` is that of all solids. */
export const SATURATIONS = ['sw', 'so', 'sg', 'ss']

const byCurve = <T extends z.ZodType>(value: T, what: string, gasValue = value) =>
  z
    .strictObject({
      water: value.optional().describe(`${what} of water.`),
      oilToWater: value.optional().describe(`${what} of oil displaced by water.`),
      oilToGas: gasValue.optional().describe(`${what} of oil displaced by gas.`),
      gas: gasValue.optional().describe(`${what} of gas.`),
    })
    .prefault({})

const residual = byCurve(
  property('share', { bounds: { atLeast: 0, below: 1 }, typical: ['0', '0.5'], variables: ['T', ...PLACE] }),
  'Residual saturation',
)
const trappedGas = quantity('share', { above: 0, below: 1 }, ['0.05', '0.4'])
  .optional()
  .describe('Hysteresis: the gas that stays behind when liquid returns to pores that gas had filled.')
const curveOf = (saturation: string) => property('share', { bounds: FRACTION, variables: [saturation] })

export const relativePermeability = z.discriminatedUnion('law', [
  z.strictObject({
    law: z.literal('corey-stone').describe("Corey's curves, joined by Stone's second model."),
    residual: residual.describe('Each is 0 if left out.'),
    endPoint: byPhase(
      property('share', {
        bounds: { above: 0, atMost: 1 },
        typical: ['0.05', '1'],
        variables: ['T', ...PLACE],
      }),
      (phase) => `Of the ${phase}, with the others at residual.`,
    )
      .prefault({})
      .describe('Each is 1 if left out.'),
    exponent: byCurve(quantity('number', { atLeast: 1, atMost: 20 }, ['1', '6']), 'Exponent').describe(
      'Each is 2 if left out.',
    ),
    trappedGas,
  }),
  z.strictObject({
    law: z.literal('table-stone').describe("Tables or formulas, joined by Stone's second model."),
    curves: byCurve(curveOf('sw'), 'Relative permeability', curveOf('sg')).describe(
      'Against the share of the open pores; those with gas are measured at connate water.',
    ),
    residual: residual.describe("The curves are stretched to end here. Each is the curve's own if left out."),
    trappedGas,
  }),
])

const capillary = property('pressure', { variables: [...SATURATIONS, 'T'] }).optional()

export const capillaryPressure = z.strictObject({
  oilWater: capillary.describe('Oil pressure less water pressure.'),
  gasOil: capillary.describe('Gas pressure less oil pressure.'),
})

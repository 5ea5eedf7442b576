import { z } from 'zod'
import { property } from '../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { quantity, quantityOfAny } from '../schema/values.ts'

export const PLACE = ['x', 'y', 'z']
/** `load` is the weight of the dry ore above, which grows as lifts are stacked. */
const COMPACTED = [...PLACE, 'load']

const residualSaturation = quantity('share', { atLeast: 0, below: 1 }, ['0', '0.4'])
  .prefault(0)
  .describe('The share of the pores that never drains.')

export const retention = z.discriminatedUnion('law', [
  z.strictObject({
    law: z.literal('van-genuchten'),
    alpha: quantityOfAny(['inversePressure', 'inverseLength'], POSITIVE, ['1e-5 1/Pa', '1e-2 1/Pa']).describe(
      'One over the suction at which the ore starts to drain, per pressure or per head of solution.',
    ),
    n: quantity('number', { above: 1, atMost: 100 }, ['1.05', '5']).describe(
      'Larger for pores of more even size.',
    ),
    residualSaturation,
    connectivity: quantity('number', { above: -2, atMost: 20 })
      .prefault(0.5)
      .describe("Mualem's exponent for the solution."),
    airConnectivity: quantity('number', { atLeast: 0, atMost: 20 })
      .optional()
      .describe("Mualem's exponent for moving air; 1/3 if left out."),
  }),
  z.strictObject({
    law: z.literal('brooks-corey'),
    entryPressure: quantityOfAny(['pressure', 'length'], POSITIVE, ['0.1 kPa', '50 kPa']).describe(
      'The suction at which air enters, as a pressure or a head of solution.',
    ),
    lambda: quantity('number', { atLeast: 0.02, atMost: 100 }, ['0.1', '4']).describe('The pore-size index.'),
    residualSaturation,
  }),
])

export const oreSchema = z.strictObject({
  porosity: property('share', {
    bounds: { above: 0, below: 1 },
    typical: ['0.15', '0.6'],
    variables: COMPACTED,
    takesFile: true,
  }).describe('Pore volume over bulk volume. As a formula of the load it gives compaction.'),
  permeability: property('permeability', {
    bounds: POSITIVE,
    typical: ['1e-15 m2', '1e-8 m2'],
    variables: COMPACTED,
    takesFile: true,
  })
    .optional()
    .describe('Of the saturated ore. Give this or hydraulicConductivity.'),
  hydraulicConductivity: property('speed', {
    bounds: POSITIVE,
    typical: ['1e-8 m/s', '0.1 m/s'],
    variables: COMPACTED,
  })
    .optional()
    .describe('Saturated, for this solution. Give this or permeability.'),
  retention: retention.describe('How the ore holds solution against suction.'),
  dryDensity: quantity('density', POSITIVE, ['1000 kg/m3', '2500 kg/m3'])
    .optional()
    .describe('Mass of dry ore per bulk volume. Minerals, sorption, heat and compaction need it.'),
  dispersivity: quantity('length', NOT_NEGATIVE, ['1 mm', '1 m'])
    .optional()
    .describe('Along the flow; none if left out.'),
  transverseDispersivity: quantity('length', NOT_NEGATIVE)
    .optional()
    .describe('Across the flow; a tenth of the dispersivity if left out.'),
  stagnant: z
    .strictObject({
      share: quantity('share', { above: 0, below: 1 }, ['0.1', '0.9']).describe(
        'Of the solution in the pores.',
      ),
      exchange: quantity('frequency', POSITIVE, ['0.01 1/d', '10 1/d']).describe(
        'Solute passed to it per bulk volume and time, over the difference in concentration.',
      ),
      contact: quantity('share', FRACTION)
        .prefault(0)
        .describe('The share of the ore that the moving solution touches.'),
    })
    .optional()
    .describe('Solution that does not flow, and trades solutes with that which does.'),
})

export const layerSchema = z.strictObject({
  thickness: quantity('length', POSITIVE).describe('Thicknesses must add up to the height.'),
  ...oreSchema.omit({ stagnant: true }).partial().shape,
})

export type OreInput = z.output<typeof oreSchema>

import { z } from 'zod'
import { heading, numerics, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { either, named, quantity, quantityOfAny } from '../schema/values.ts'

const PLACE = ['x', 'z']

const height = quantity('length', POSITIVE, ['0.5 m', '100 m']).describe('From the base to the top.')
const cellSize = quantity('length', POSITIVE, ['5 mm', '2 m']).describe(
  'The height of a cell, and about its width.',
)
const berm = quantity('length', NOT_NEGATIVE)
  .prefault('0 m')
  .describe('How deep solution can stand on the top before it runs off.')

const geometry = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('column'),
    height,
    diameter: quantity('length', POSITIVE, ['0.05 m', '5 m'])
      .optional()
      .describe('Inside diameter. Without it, volumes are for one square metre.'),
    cellSize,
    berm,
  }),
  z.strictObject({
    shape: z.literal('trapezoid'),
    base: quantity('length', POSITIVE, ['5 m', '1000 m']).describe('Width from toe to toe.'),
    height,
    slope: quantity('angle', { above: 0, below: Math.PI / 2 }, ['20 deg', '45 deg']).describe(
      'Of both sides, from level.',
    ),
    length: quantity('length', POSITIVE).prefault('1 m').describe('Along the heap, normal to the section.'),
    cellSize,
    berm,
  }),
])

const residualSaturation = quantity('share', { atLeast: 0, below: 1 }, ['0', '0.4'])
  .prefault(0)
  .describe('The share of the pores that never drains.')

const retention = z.discriminatedUnion('law', [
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

const ore = z.strictObject({
  porosity: property('share', {
    bounds: { above: 0, below: 1 },
    typical: ['0.15', '0.6'],
    variables: PLACE,
  }).describe('Pore volume over bulk volume.'),
  permeability: property('permeability', {
    bounds: POSITIVE,
    typical: ['1e-15 m2', '1e-8 m2'],
    variables: PLACE,
  })
    .optional()
    .describe('Of the saturated ore. Give this or hydraulicConductivity.'),
  hydraulicConductivity: property('speed', {
    bounds: POSITIVE,
    typical: ['1e-8 m/s', '0.1 m/s'],
    variables: PLACE,
  })
    .optional()
    .describe('Saturated, for this solution. Give this or permeability.'),
  retention: retention.describe('How the ore holds solution against suction.'),
})

const layer = z.strictObject({
  thickness: quantity('length', POSITIVE).describe('Thicknesses must add up to the height.'),
  ...ore.partial().shape,
})

const stage = z.strictObject({
  for: stageDuration,
  irrigation: property('flux', { bounds: NOT_NEGATIVE, typical: ['2 L/h/m2', '30 L/h/m2'], variables: ['x'] })
    .optional()
    .describe('Applied to the flat top. A stage without it is a rest.'),
  pond: quantity('length', NOT_NEGATIVE)
    .optional()
    .describe('Instead of irrigation: keeps the top flooded to this depth, and applies whatever that takes.'),
})

const coordinate = quantity('length', NOT_NEGATIVE)

export const heapSchema = z.strictObject({
  ...heading('heap'),
  geometry: geometry.describe('A laboratory column, or a section across a heap.'),
  ore: ore.describe('The ore, wherever a layer does not say otherwise.'),
  layers: z
    .array(layer)
    .min(1)
    .optional()
    .describe('From the top down, each with what differs from the ore.'),
  solution: z
    .strictObject({
      density: quantity('density', POSITIVE, ['950 kg/m3', '1400 kg/m3'])
        .prefault('1000 kg/m3')
        .describe('Of the solution.'),
      viscosity: quantity('viscosity', POSITIVE, ['0.3 mPa*s', '5 mPa*s'])
        .prefault('1 mPa*s')
        .describe('Of the solution.'),
    })
    .prefault({})
    .describe('The leach solution.'),
  air: z
    .strictObject({
      density: quantity('density', POSITIVE, ['0.6 kg/m3', '1.4 kg/m3'])
        .prefault('1.2 kg/m3')
        .describe('Of the outside air.'),
      viscosity: quantity('viscosity', POSITIVE, ['1.6e-5 Pa*s', '2.2e-5 Pa*s'])
        .prefault('1.8e-5 Pa*s')
        .describe('Of the air.'),
    })
    .optional()
    .describe('Makes the air move and resist. Without it, air stays at atmospheric pressure everywhere.'),
  initial: z
    .strictObject({
      saturation: property('share', { bounds: FRACTION, variables: PLACE })
        .optional()
        .describe('The share of the pores that holds solution. Give this or head.'),
      head: property('length', { variables: PLACE })
        .optional()
        .describe('Pressure head of the solution, negative under suction. Give this or saturation.'),
    })
    .describe('The state at time zero.'),
  drain: z
    .enum(['free', 'seepage'])
    .default('free')
    .describe(
      'free: the base drains by gravity alone. seepage: it drains only once it is saturated, as over gravel.',
    ),
  schedule: z.array(stage).min(1).describe('Stages, one after another. Each states all that it applies.'),
  probes: named(either(z.tuple([coordinate, coordinate]), coordinate))
    .optional()
    .describe('Named points to follow: [x, height] from the left toe in a section, one height in a column.'),
  numerics: z.strictObject(numerics).prefault({}).describe('How the equations are solved.'),
  report,
})

export type HeapInput = z.output<typeof heapSchema>
export type OreInput = z.output<typeof ore>

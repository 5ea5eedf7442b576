import { z } from 'zod'
import { heading, numerics, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { count, either, named, quantity, quantityOfAny, text } from '../schema/values.ts'
import { chemistryKeys, concentrations } from './chemistry/schema.ts'
import { geometrySchema } from './geometry-schema.ts'
import { layerSchema, oreSchema, PLACE } from './ore-schema.ts'
import { sidesSchema } from './paper-methods/sides-schema.ts'
import { LIQUID, siteKeys } from './site-schema.ts'

export type { OreInput } from './ore-schema.ts'

const stage = z.strictObject({
  for: stageDuration,
  irrigation: property('flux', {
    bounds: NOT_NEGATIVE,
    typical: ['0 L/h/m2', '30 L/h/m2'],
    variables: ['x', 'y'],
  })
    .optional()
    .describe('Applied to the flat top. A stage without it is a rest.'),
  pond: quantity('length', NOT_NEGATIVE)
    .optional()
    .describe('Instead of irrigation: keeps the top flooded to this depth, and applies whatever that takes.'),
  feed: concentrations
    .optional()
    .describe('What the applied solution holds. Solution from a pond is topped up to it.'),
  temperature: quantity('temperature', LIQUID)
    .optional()
    .describe("Of the applied solution; the air's if left out."),
  aeration: quantityOfAny(['gasFlux', 'pressure'], NOT_NEGATIVE, ['0 Nm3/m2/h', '5 Nm3/m2/h'])
    .optional()
    .describe(
      "Air blown in per area of the first lift's top, or the blowers' pressure above the outside air's.",
    ),
  lift: count
    .optional()
    .describe('The lift that is on top, counted from the base; as in the stage before if left out.'),
  from: text
    .optional()
    .describe('The pond that the irrigation is pumped from. Without it the solution is fresh.'),
  to: text.optional().describe('The pond that takes the drainage and runoff; the first if left out.'),
  plantFlow: quantity('volumeRate', NOT_NEGATIVE)
    .optional()
    .describe('What the plant treats, if its pond has that much.'),
})

const coordinate = quantity('length')

export const heapSchema = z.strictObject({
  ...heading('heap'),
  geometry: geometrySchema.describe(
    'A laboratory column, a section, the ore under one dripper, a whole pad, or a mesh.',
  ),
  ore: oreSchema.describe('The ore, wherever a layer does not say otherwise.'),
  layers: z
    .array(layerSchema)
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
  ...chemistryKeys,
  ...siteKeys,
  initial: z
    .strictObject({
      saturation: property('share', { bounds: FRACTION, variables: PLACE })
        .optional()
        .describe('The share of the pores that holds solution. Give this or head.'),
      head: property('length', { variables: PLACE })
        .optional()
        .describe('Pressure head of the solution, negative under suction. Give this or saturation.'),
      temperature: quantity('temperature', LIQUID).optional().describe('20 °C if left out.'),
      solution: concentrations.optional().describe('What the moisture of the ore holds.'),
      converted: named(quantity('share', FRACTION))
        .optional()
        .describe(
          'The share of each mineral that a cure has already leached. Its metal is added to the moisture.',
        ),
    })
    .describe('The state at time zero, and that of each lift when it is stacked.'),
  drain: z
    .enum(['free', 'seepage'])
    .default('free')
    .describe(
      'free: the base drains by gravity alone. seepage: it drains only once it is saturated, as over gravel.',
    ),
  schedule: z.array(stage).min(1).describe('Stages, one after another. Each states all that it applies.'),
  probes: named(either(z.array(coordinate).min(2).max(3), coordinate))
    .optional()
    .describe(
      'Named points to follow: one height in a column, [x, height] in a section, [x, y, height] in a pad.',
    ),
  method: z
    .enum(['fv', 'mixed-fv', 'fractional-galerkin'])
    .default('fv')
    .describe(
      'fv takes every case. The others are the published schemes of Cariaga et al. and of Chen and Ewing, for flow alone.',
    ),
  sides: sidesSchema,
  numerics: z.strictObject(numerics).prefault({}).describe('How the equations are solved.'),
  report,
})

export type HeapInput = z.output<typeof heapSchema>

import { z } from 'zod'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { quantity, text } from '../schema/values.ts'

const berm = quantity('length', NOT_NEGATIVE)
  .prefault('0 m')
  .describe('How deep solution can stand on the top before it runs off.')
const length = quantity('length', POSITIVE).prefault('1 m').describe('Along the heap, normal to the section.')
const slope = quantity('angle', { above: 0, below: Math.PI / 2 }, ['20 deg', '45 deg']).describe(
  'Of the sides, from level.',
)
const width = quantity('length', POSITIVE, ['5 m', '1000 m'])

const rows = {
  height: quantity('length', POSITIVE, ['0.5 m', '100 m']).describe(
    'From the base to the top of the last lift.',
  ),
  cellSize: quantity('length', POSITIVE, ['5 mm', '2 m']).describe(
    'The height of a cell, and about its width.',
  ),
  berm,
  lifts: z
    .array(quantity('length', POSITIVE))
    .min(1)
    .optional()
    .describe('The thickness of each lift, from the base up. The schedule says when each is stacked.'),
  interlift: z
    .enum(['open', 'liner'])
    .optional()
    .describe(
      'open, if left out: solution passes down through older lifts. liner: each lift drains on its own.',
    ),
}

export const geometrySchema = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('column'),
    diameter: quantity('length', POSITIVE, ['0.05 m', '5 m'])
      .optional()
      .describe('Inside diameter. Without it, volumes are for one square metre.'),
    ...rows,
  }),
  z.strictObject({
    shape: z.literal('trapezoid'),
    base: width.describe('Width from toe to toe.'),
    slope,
    length,
    ...rows,
  }),
  z.strictObject({
    shape: z.literal('rectangle'),
    width: width.describe('Between two closed walls.'),
    length,
    ...rows,
  }),
  z.strictObject({
    shape: z.literal('dripper'),
    spacing: quantity('length', POSITIVE, ['0.2 m', '1.5 m']).describe(
      'Of a square grid of drippers. One is modelled, on the axis x = 0.',
    ),
    wettedRadius: quantity('length', POSITIVE, ['1 cm', '30 cm']).describe(
      "Of the spot that takes the whole area's irrigation.",
    ),
    ...rows,
  }),
  z.strictObject({
    shape: z.literal('pad'),
    base: z.tuple([width, width]).describe('From toe to toe, along x and y.'),
    slope,
    cellWidth: quantity('length', POSITIVE)
      .optional()
      .describe('Of the cells under the flat top; the cell size if left out.'),
    ...rows,
  }),
  z.strictObject({
    shape: z.literal('mesh'),
    file: text.describe(
      'A Gmsh text file, format 2.2 or 4.1. Groups named top, base and slopes mark the boundaries.',
    ),
    unit: quantity('length', POSITIVE).describe("The length that the file's 1 stands for, such as 1 m."),
    length,
    berm,
  }),
])

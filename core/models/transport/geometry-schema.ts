import { z } from 'zod'
import { POSITIVE } from '../schema/reading.ts'
import { count, quantity, text } from '../schema/values.ts'

const extent = quantity('length', POSITIVE, ['0.01 m', '2000 m'])
const ratio = quantity('number', { atLeast: 0.5, atMost: 2 }, ['1', '1.2'])
const growth = z
  .tuple([ratio, ratio])
  .prefault([1, 1])
  .describe('How much wider each cell is than the one before, along each axis.')

const flat = {
  thickness: quantity('length', POSITIVE, ['0.01 m', '100 m'])
    .optional()
    .describe('Normal to the plane; 1 m if left out.'),
  plane: z
    .enum(['horizontal', 'vertical'])
    .optional()
    .describe(
      'horizontal, if left out, has the coordinates x and y. vertical has x and the height z, and buoyancy.',
    ),
}

export const geometrySchema = z
  .discriminatedUnion('shape', [
    z.strictObject({
      shape: z.literal('rectangle'),
      size: z.tuple([extent, extent]).describe('From the origin. The sides are left, right, bottom and top.'),
      cells: z.tuple([count, count]).describe('Along each axis. A method on triangles cuts each in two.'),
      growth,
      ...flat,
    }),
    z.strictObject({
      shape: z.literal('box'),
      size: z
        .tuple([extent, extent, extent])
        .describe('From the origin, with z up. The sides are left, right, front, back, bottom and top.'),
      cells: z
        .tuple([count, count, count])
        .describe('Along each axis. A method on tetrahedra cuts each in six.'),
    }),
    z.strictObject({
      shape: z.literal('radial'),
      radii: z
        .tuple([extent, extent])
        .describe(
          'Of the well and of the far boundary; x is the radius. The sides are inner, outer, bottom and top.',
        ),
      height: extent.describe('Along the well.'),
      cells: z.tuple([count, count]).describe('Rings and layers.'),
      growth,
    }),
    z.strictObject({
      shape: z.literal('mesh'),
      file: text.describe('A Gmsh text file, format 2.2 or 4.1. Its groups of outer faces are the sides.'),
      unit: quantity('length', POSITIVE, ['1 mm', '1 km']).describe(
        "The length that the file's 1 stands for, such as 1 m.",
      ),
      ...flat,
    }),
  ])
  .describe('The domain and its cells.')

export type GeometryInput = z.output<typeof geometrySchema>

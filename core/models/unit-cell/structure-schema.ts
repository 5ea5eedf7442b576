import { z } from 'zod'
import type { Kind } from '../../formula/kinds.ts'
import { property } from '../schema/property.ts'
import { POSITIVE } from '../schema/reading.ts'
import { count, either, quantity, text } from '../schema/values.ts'

export const extent = quantity('length', POSITIVE, ['0.1 mm', '20 km'])
const seed = count.prefault(1).describe('The same seed gives the same structure.')

export const structureSchema = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('layers'),
      thicknesses: z
        .array(extent)
        .min(2)
        .describe('Of material 1, 2 and so on. The stack repeats to fill the cell.'),
      across: z
        .enum(['x', 'y', 'z'])
        .optional()
        .describe('The axis that crosses the layers; the last one if left out.'),
    }),
    z.strictObject({
      type: z.literal('lumps'),
      diameter: extent.describe('Of round lumps of material 2, which lie in material 1 without overlapping.'),
      share: quantity('share', { above: 0, below: 1 }, ['5 %', '50 %']).describe(
        'Of the volume, met to the nearest lump. Random lumps jam near 52 % in a plane and 35 % in space.',
      ),
      seed,
    }),
    z.strictObject({
      type: z.literal('log-normal'),
      deviation: quantity('number', { above: 0, atMost: 5 }, ['0.3', '2.5']).describe(
        'The standard deviation of the natural logarithm. The geometric mean is 1, so write 1[D] * structure.',
      ),
      correlation: z
        .array(extent)
        .min(1)
        .max(3)
        .describe('Along each axis: the half-axes of the ellipse over which noise is averaged.'),
      seed,
    }),
    z.strictObject({
      type: z.literal('image'),
      file: text.describe(
        'A PNG beside the case, which is stretched over the cell. What is clear counts as white.',
      ),
      materials: count.prefault(2).describe('Equal bands of brightness; the darkest is material 1.'),
    }),
  ])
  .optional()
  .describe(
    'The fine structure. Give a property as a list with a value for each material, or use "structure" in its formula.',
  )

export type StructureInput = NonNullable<z.output<typeof structureSchema>>

type Rules = Parameters<typeof property>[1]

/** One property, or a list with one for each material. */
export function byMaterial(kind: Kind, rules: Rules) {
  const one = property(kind, rules)
  return either(one, z.array(one).min(2))
}

/** The same in all directions, or the entries of a tensor. */
export function tensorOf(kind: Kind, rules: Rules) {
  const one = property(kind, rules)
  const along = byMaterial(kind, rules)
  const cross = byMaterial(kind, { ...rules, bounds: {}, typical: undefined }).optional()
  return either(
    one,
    z.array(one).min(2),
    z.strictObject({
      xx: along.describe('Along x.'),
      yy: along.optional().describe('Along y.'),
      zz: along.optional().describe('Along z. In a plane cell, normal to it.'),
      xy: cross.describe('The flux along x from a gradient along y; zero if left out.'),
      xz: cross.describe('Likewise.'),
      yz: cross.describe('Likewise.'),
      yx: cross.describe('Only if it differs from xy.'),
      zx: cross.describe('Only if it differs from xz.'),
      zy: cross.describe('Only if it differs from yz.'),
    }),
  )
}

export type MaterialInput = z.output<ReturnType<typeof byMaterial>>
export type TensorInput = z.output<ReturnType<typeof tensorOf>>

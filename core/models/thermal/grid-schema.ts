import { z } from 'zod'
import { PATTERN_ELEMENTS } from '../../mesh/pattern-plan.ts'
import { property } from '../schema/property.ts'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { count, either, quantity, text } from '../schema/values.ts'

export const PLACE = ['x', 'y', 'z']

const length = quantity('length', POSITIVE, ['1 mm', '20 km'])
const span = either(length, z.array(length).min(1))
const thickness = span.describe('Of all layers together, or a list with that of each from the top down.')

const radial = z.strictObject({
  inner: quantity('length', POSITIVE, ['0.02 m', '1 m']).describe("The inner radius, usually the well's."),
  outer: length.optional().describe('The outer radius; the rings widen geometrically. Give this or widths.'),
  widths: z.array(length).min(1).optional().describe('The width of each ring, from the inside out.'),
  angle: quantity('angle', { above: 0, atMost: 2 * Math.PI + 1e-9 }, ['5 deg', '360 deg'])
    .prefault('360 deg')
    .describe('Of the whole grid. Less than 360 deg makes a wedge.'),
  thickness,
})

const pattern = z.strictObject({
  element: z
    .enum(Object.keys(PATTERN_ELEMENTS) as (keyof typeof PATTERN_ELEMENTS)[])
    .describe('The triangle of symmetry. Its wells belong in the first and last cell of row 1.'),
  distance: length.describe('Between the two wells; in a seven-spot the central one comes first.'),
  thickness,
})

const cornerPoint = z.strictObject({
  file: text.describe('A GRDECL file beside the case, with SPECGRID, COORD, ZCORN and perhaps ACTNUM.'),
  unit: z.enum(['m', 'ft', 'cm']).optional().describe('Of its lengths. Needed unless the file has GRIDUNIT.'),
})

export const gridSchema = z
  .strictObject({
    cells: z
      .tuple([count, count, count])
      .optional()
      .describe('Along x, y and z; or rings, sectors and layers. A corner-point file may give them instead.'),
    size: z
      .tuple([span, span, span])
      .optional()
      .describe("A box: along each of x, y and z its whole length, or a list of its cells' widths."),
    radial: radial.optional().describe('Rings round one well.'),
    pattern: pattern.optional().describe('An element of a repeated well pattern; with one row, a wedge.'),
    cornerPoint: cornerPoint.optional().describe('Dipping and faulted cells from a geological model.'),
    active: property('number', { bounds: NOT_NEGATIVE, variables: PLACE, takesFile: true })
      .optional()
      .describe('Zero where a cell is left out, so that neither fluid nor heat passes. A file gives ACTNUM.'),
    stencil: z
      .enum(['five-point', 'nine-point'])
      .default('five-point')
      .describe(
        "nine-point also joins diagonal neighbours, so that a flood depends less on the grid's direction.",
      ),
  })
  .describe('Give one of size, radial, pattern and cornerPoint. In formulas z is the depth.')

export const fluxSchema = z
  .enum(['two-point', 'mixed'])
  .default('two-point')
  .describe("mixed takes a formula of the permeability at each face's Gauss points (Chen and Yu), in a box.")

export type GridInput = z.output<typeof gridSchema>

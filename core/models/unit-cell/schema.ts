import { z } from 'zod'
import { CELL_BOUNDARIES } from '../../schemes/cells/cell-box.ts'
import { heading } from '../schema/common.ts'
import { POSITIVE } from '../schema/reading.ts'
import { count, quantity } from '../schema/values.ts'
import { byMaterial, extent, structureSchema, tensorOf } from './structure-schema.ts'

const PLACE = ['x', 'y', 'z', 'structure']
const { porefront, model, title, display, parameters } = heading('unit-cell')

const geometry = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('rectangle'),
    size: z.tuple([extent, extent]).describe('Along x and y.'),
    cells: z.tuple([count, count]).describe('Along x and y. An array from a file has one value for each.'),
    plane: z
      .enum(['vertical', 'horizontal'])
      .default('vertical')
      .describe(
        "Whether y is up or level. It settles how a file's array is read, and how results go into other cases.",
      ),
  }),
  z.strictObject({
    shape: z.literal('box'),
    size: z.tuple([extent, extent, extent]).describe('Along x, y and z, which is up.'),
    cells: z.tuple([count, count, count]).describe("Along each axis. In a file's array, layer 1 is on top."),
  }),
])

const rock = z.strictObject({
  porosity: byMaterial('share', {
    bounds: { atLeast: 0, atMost: 1 },
    typical: ['0.02', '0.6'],
    variables: PLACE,
    takesFile: true,
  })
    .optional()
    .describe('Its mean is reported. A diffusivity needs it, above zero.'),
  permeability: tensorOf('permeability', {
    bounds: POSITIVE,
    typical: ['0.001 mD', '1e4 D'],
    variables: PLACE,
    takesFile: true,
  })
    .optional()
    .describe('A file without a keyword gives PERMX, PERMY and PERMZ.'),
  conductivity: tensorOf('thermalConductivity', {
    bounds: POSITIVE,
    typical: ['0.02 W/m/K', '10 W/m/K'],
    variables: [...PLACE, 't'],
    takesFile: true,
  })
    .optional()
    .describe('Of the rock with its fluids.'),
  heatCapacity: byMaterial('volumetricHeat', {
    bounds: POSITIVE,
    typical: ['1 MJ/m3/K', '4 MJ/m3/K'],
    variables: PLACE,
    takesFile: true,
  })
    .optional()
    .describe('Of the rock with its fluids. Conduction in a flow or a cycle needs it.'),
  diffusivity: tensorOf('diffusivity', {
    bounds: POSITIVE,
    typical: ['1e-11 m2/s', '1e-5 m2/s'],
    variables: [...PLACE, 't'],
    takesFile: true,
  })
    .optional()
    .describe('Of a solute in the pores, with any dispersion below the scale of this structure.'),
  retardation: byMaterial('number', {
    bounds: POSITIVE,
    typical: ['1', '100'],
    variables: PLACE,
    takesFile: true,
  })
    .optional()
    .describe('All the solute that is held, over that in solution; 1 if left out.'),
})

const speed = ['-100 m/d', '100 m/d'] as const

const flow = z.strictObject({
  mean: z
    .array(quantity('speed', {}, speed))
    .min(2)
    .max(3)
    .optional()
    .describe(
      'The mean Darcy flux along each axis, which the permeability then shares out. Give this or velocity.',
    ),
  velocity: z
    .array(byMaterial('speed', { typical: speed, variables: PLACE }))
    .min(2)
    .max(3)
    .optional()
    .describe('The Darcy flux along each axis at every place. It may have sources and sinks.'),
  heatCapacity: quantity('volumetricHeat', POSITIVE, ['1 kJ/m3/K', '4.2 MJ/m3/K'])
    .optional()
    .describe('Of the fluid. With it, the speed and the spreading of a heat front are found.'),
})

export const unitCellSchema = z.strictObject({
  ...{ porefront, model, title, display, parameters },
  geometry: geometry.describe('One period of the structure, or a fair sample of it.'),
  structure: structureSchema,
  rock: rock.describe('The fine properties. Each that is given gets an effective value.'),
  boundary: z
    .enum(CELL_BOUNDARIES)
    .optional()
    .describe(
      'periodic, if left out. dirichlet imposes the gradient on the boundary, and oversampled half a cell further out.',
    ),
  flow: flow.optional().describe('A flow through the cell, for the dispersion and the speed of fronts.'),
  cycle: z
    .strictObject({
      period: quantity('time', POSITIVE, ['1 s', '30 d']).describe('In formulas, t runs from zero to this.'),
      steps: count.prefault(32).describe('In one period; at least 8.'),
    })
    .optional()
    .describe('For a conductivity or a diffusivity that repeats in time.'),
  correctors: z
    .enum(['first', 'second'])
    .optional()
    .describe('Maps what the structure adds to a coarse field, per gradient and per curvature.'),
  coarsen: z
    .strictObject({
      by: z.array(count).min(2).max(3).describe('Cells to a block along each axis.'),
      match: z
        .enum(['flow', 'none'])
        .default('flow')
        .describe("flow scales the blocks' values so that the whole grid passes what the fine one does."),
    })
    .optional()
    .describe('Gives a permeability and a porosity for each block of a fine grid, and not one for all.'),
  numerics: z
    .strictObject({ refine: count.optional().describe('Elements to a cell along each axis; 1 if left out.') })
    .prefault({})
    .describe('How the equations are solved.'),
})

export type UnitCellInput = z.output<typeof unitCellSchema>

export const TENSORS = ['permeability', 'conductivity', 'diffusivity'] as const

export const SCALARS = ['porosity', 'heatCapacity', 'retardation'] as const

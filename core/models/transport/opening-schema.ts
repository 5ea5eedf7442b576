import { z } from 'zod'
import { property } from '../schema/property.ts'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { named, quantity, text } from '../schema/values.ts'

export const PLACE = ['x', 'y', 'z']

export const concentration = (variables: readonly string[]) =>
  property('concentration', { bounds: NOT_NEGATIVE, variables, typical: ['0 mol/m3', '2000 mol/m3'] })
export const temperature = (variables: readonly string[]) =>
  property('temperature', { bounds: POSITIVE, variables, typical: ['0 degC', '300 degC'] })
export const coordinates = z
  .array(quantity('length', {}, ['0 m', '2000 m']))
  .min(2)
  .max(3)

const supplied = (variables: readonly string[]) => ({
  feed: named(concentration(variables))
    .optional()
    .describe('What the liquid that enters holds, by species; none of those left out.'),
  temperature: temperature(variables)
    .optional()
    .describe('Of the liquid that enters; the initial one if left out.'),
})
const rate = quantity('volumeRate', {}, ['-5000 m3/d', '5000 m3/d']).optional()

export const boundaryCondition = z.strictObject({
  inflow: property('speed', { variables: PLACE, typical: ['0.001 m/d', '50 m/d'] })
    .optional()
    .describe('Volume per area and time into the domain; negative out of it.'),
  rate: rate.describe('Instead: the whole flow in, shared by permeability and area; negative out.'),
  pressure: property('pressure', { variables: PLACE, typical: ['1 atm', '50 MPa'] })
    .optional()
    .describe(
      'Instead: the pressure, reduced to z = 0 by the weight of clean liquid. Without a feed, the initial liquid enters.',
    ),
  ...supplied([...PLACE, 't']),
  fixed: named(concentration([...PLACE, 't']))
    .optional()
    .describe(
      'Species that are held at a concentration on the boundary itself, so that they also disperse through it.',
    ),
  fixedTemperature: temperature([...PLACE, 't'])
    .optional()
    .describe('Likewise, for heat.'),
})

export const boundarySchema = z.strictObject({
  side: text.optional().describe("The side that it lies on, if the boundary's name is not that of a side."),
  between: z
    .tuple([coordinates, coordinates])
    .optional()
    .describe(
      'Two opposite corners. Only faces with centres between them count, and are taken from boundaries listed earlier.',
    ),
  ...boundaryCondition.shape,
})

export const wellControl = z.strictObject({
  rate: rate.describe('Injected if positive and produced if negative. The well is shut without it.'),
  ...supplied(['t']),
})

export const wellSchema = z.strictObject({
  at: coordinates.describe('Its position. In a solid, [x, y] opens it from bottom to top.'),
  ...wellControl.shape,
})

export type BoundaryInput = z.output<typeof boundarySchema>
export type BoundaryCondition = z.output<typeof boundaryCondition>
export type WellControl = z.output<typeof wellControl>

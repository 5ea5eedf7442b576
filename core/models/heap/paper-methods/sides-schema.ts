import { z } from 'zod'
import { FRACTION, NOT_NEGATIVE } from '../../schema/reading.ts'
import { named, quantity } from '../../schema/values.ts'

const airPressure = quantity('pressure', { atLeast: -5e4, atMost: 5e4 })
  .prefault('0 Pa')
  .describe('Above that of the outside air at the same height.')

const passage = (phase: string) =>
  z
    .strictObject({
      inflow: quantity('flux')
        .prefault('0 m/s')
        .describe('Volume in per area of the side; negative for out.'),
      leakance: quantity('frequency', NOT_NEGATIVE)
        .prefault('0 1/s')
        .describe(
          'The further flux out, per head of solution by which the pressure inside exceeds that outside.',
        ),
    })
    .prefault({})
    .describe(`How ${phase} crosses the side. By default it does not.`)

const side = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('pressures'),
    airPressure,
    head: quantity('length').describe('Pressure head of the solution, negative under suction.'),
  }),
  z.strictObject({ type: z.literal('fluxes'), solution: passage('solution'), air: passage('air') }),
  z.strictObject({
    type: z.literal('well'),
    inflow: quantity('volumeRate').describe('Of solution and air together, through the whole side.'),
    saturation: quantity('share', FRACTION).describe('Of the ore at the side.'),
  }),
  z.strictObject({ type: z.literal('surface'), airPressure, solution: passage('solution') }),
])

export const sidesSchema = named(side)
  .optional()
  .describe(
    'For method fractional-galerkin: conditions on top, bottom, left, right or the named boundaries of a mesh.',
  )

export type SideInput = z.output<typeof side>

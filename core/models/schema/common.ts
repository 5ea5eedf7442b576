import { z } from 'zod'
import { UNIT_SYSTEMS } from '../../formula/kinds.ts'
import { LINEAR_METHODS } from '../../linear/linear-solver.ts'
import { NOT_NEGATIVE, POSITIVE } from './reading.ts'
import { named, quantity, text } from './values.ts'

export const CASE_FORMAT = 1

/** The keys that open the case of any model. */
export const heading = <Name extends string>(model: Name) => ({
  porefront: z.literal(CASE_FORMAT).describe('The version of the case format.'),
  model: z.literal(model).describe('What is simulated.'),
  title: text.optional().describe('A name for the case, shown in reports.'),
  display: z.enum(UNIT_SYSTEMS).default('metric').describe('The units in which results are shown.'),
  parameters: named(text).optional().describe('Named quantities for use in formulas.'),
  gravity: quantity('acceleration', NOT_NEGATIVE)
    .prefault('9.80665 m/s2')
    .describe('Acceleration of gravity.'),
})

export const stageDuration = quantity('time', POSITIVE).describe('How long the stage lasts.')

export const report = z
  .strictObject({
    every: quantity('time', POSITIVE)
      .optional()
      .describe('Time between saved results; by default a hundredth of the run. The end is always saved.'),
    at: z
      .array(quantity('time', NOT_NEGATIVE))
      .max(10_000)
      .optional()
      .describe('More times at which to save them.'),
  })
  .prefault({})
  .describe('When results are saved.')

/** The numerical settings of the implicit engine. */
export const numerics = {
  timeAccuracy: quantity('number', { atLeast: 1e-3, atMost: 1e3 }, ['0.1', '10'])
    .prefault(1)
    .describe('Divides the error allowed in a time step: 4 takes steps about half as long.'),
  maxStep: quantity('time', POSITIVE).optional().describe('The longest time step.'),
  linearSolver: z
    .enum(LINEAR_METHODS)
    .default('auto')
    .describe('auto factors small cases and sections exactly, and iterates on large boxes.'),
}

export interface CommonInput {
  readonly model: string
  readonly title?: string
  readonly display: (typeof UNIT_SYSTEMS)[number]
  readonly parameters?: Record<string, string>
  readonly schedule: readonly { readonly for: number }[]
  readonly report: z.output<typeof report>
  readonly numerics: z.output<z.ZodObject<typeof numerics>>
}

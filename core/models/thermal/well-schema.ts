import { z } from 'zod'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { count, named, quantity, quantityOfAny } from '../schema/values.ts'
import { TEMPERATURES } from './component.ts'

const share = quantity('share', FRACTION)
const temperature = quantity('temperature', TEMPERATURES, ['0 degC', '700 degC'])

export const wellSchema = z.strictObject({
  cells: z
    .array(z.tuple([count, count, count]))
    .min(1)
    .optional()
    .describe('The open cells, as [i, j, k] from 1 with layer 1 on top. Give this or column.'),
  column: z.tuple([count, count]).optional().describe('[i, j] of a well that is open in every active layer.'),
  radius: quantity('length', POSITIVE, ['0.02 m', '0.5 m'])
    .optional()
    .describe("For Peaceman's index, or for the radial one in the first ring of a radial grid."),
  skin: quantity('number', {}, ['-4', '20'])
    .optional()
    .describe('With a radius: the skin factor. 0 if left out.'),
  direction: z
    .enum(['z', 'x', 'y'])
    .optional()
    .describe('With a radius: the way the well runs. z if left out.'),
  fraction: quantity('share', { above: 0, atMost: 1 }, ['0.08', '1'])
    .optional()
    .describe(
      'With a radius: how much of the well lies in the grid, such as 0.125 at the tip of an element.',
    ),
  index: quantity('wellIndex', POSITIVE)
    .optional()
    .describe('Of each open cell. With neither this nor radius the well has no resistance of its own.'),
})

export const controlSchema = z.strictObject({
  inject: named(share)
    .optional()
    .describe('Mole fractions of what is injected. Without it the well produces.'),
  rate: quantityOfAny(['molarRate', 'massRate', 'volumeRate'], NOT_NEGATIVE)
    .optional()
    .describe('In moles or standard gas volume, in mass, or in stock-tank volume of liquid.'),
  pressure: quantity('pressure', { atLeast: 1e3 }, ['50 kPa', '60 MPa'])
    .optional()
    .describe(
      'At the centre of the top open cell. With a rate it is a limit; a producer has 1 atm without it.',
    ),
  temperature: temperature.optional().describe('Of what is injected.'),
  quality: share
    .optional()
    .describe('The share of the injected built-in water that is steam, saturated at that temperature.'),
  heater: z
    .strictObject({
      power: quantity('power', POSITIVE, ['10 W', '1 MW']).describe(
        'Shared among the open cells by their volume.',
      ),
      temperature: temperature
        .optional()
        .describe('A thermostat: the power fades over the last 5 K below this.'),
    })
    .optional()
    .describe('Heats the open cells. With nothing else, the well is shut while it heats.'),
})

export const cyclesSchema = z.strictObject({
  count: count.describe('How many times the stages run in all.'),
  from: count
    .optional()
    .describe('The first stage of a cycle, counted from 1. The first of all if left out.'),
  to: count.optional().describe('The last stage of a cycle. The last of all if left out.'),
})

export type WellInput = z.output<typeof wellSchema>
export type ControlInput = z.output<typeof controlSchema>

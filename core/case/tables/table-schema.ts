import { z } from 'zod'
import { text } from '../../models/schema/values.ts'

/** The keys that name a table in a file, and settle how it is read. */
export const tableKeys = {
  file: text.describe('CSV, TSV or XLSX, beside the case.'),
  sheet: text.optional().describe('Of a workbook that has numbers on more than one.'),
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('Needed only if the numbers could be read either way.'),
  dates: z
    .enum(['day-first', 'month-first'])
    .optional()
    .describe('Needed only if the dates could be read either way.'),
  start: text
    .optional()
    .describe('The date of time zero, as 2026-03-04; the earliest in the file if left out.'),
}

export const listSource = z.strictObject(tableKeys)
export const tableSource = z.strictObject({
  of: text.describe('The variable that it depends on, such as t.'),
  column: text.describe('The column of values.'),
  against: text.optional().describe("The variable's column, if that is not plain from its name."),
  unit: text.optional().describe('Of the values, if their header lacks it.'),
  ...tableKeys,
})

import Papa from 'papaparse'
import type { NumberTable } from './columns.ts'

/** Papa's own pattern passes a formula that has a line break in it. */
const FORMULA = /^[=+\-@\t\r]/

/** Line by line. The mark at the start tells spreadsheets that it is UTF-8. */
export function* csvLines({ headers, rows }: NumberTable): Generator<string> {
  const quoted = (cells: readonly unknown[]) => Papa.unparse([cells], { escapeFormulae: FORMULA })
  yield `\ufeff${quoted(headers)}\r\n`
  for (const row of rows)
    yield `${row.every((cell) => typeof cell === 'number') ? row.join(',') : quoted(row)}\r\n`
}

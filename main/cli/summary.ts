import { formatNumber, formatQuantity, type UnitSystem } from '../../core/formula/kinds.ts'
import { shownTable } from '../../core/models/result-table.ts'
import type { Layout, Outcome, ResultTable } from '../../core/models/simulation.ts'

/** Control characters in a user's text would steer the terminal. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ')

/** Columns of words to the left and the others to the right. */
export function table(rows: readonly (readonly string[])[], isWordy: readonly boolean[] = [true]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  return rows.map((row) =>
    `  ${row.map((cell, at) => (isWordy[at] ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join('   ')}`.trimEnd(),
  )
}

export const warningLines = (warnings: readonly string[]): string[] =>
  warnings.length === 0 ? [] : ['', 'Warnings', ...warnings.map((warning) => `  - ${warning}`)]

/** A longer table is in the exports and the JSON. */
const MOST_ROWS = 60

export function tableLines(result: ResultTable, display: UnitSystem, most = MOST_ROWS): string[] {
  const { title, columns, rows, isWordy } = shownTable(result, display)
  const texts = rows
    .slice(0, most)
    .map((row) => row.map((cell) => (typeof cell === 'string' ? cell : formatNumber(cell))))
  return [
    '',
    title,
    ...table([columns, ...texts], isWordy),
    ...(rows.length > most ? [`  and ${rows.length - most} more; see --json or --out.`] : []),
  ]
}

/** How many of the places that cut steps are shown. */
const CULPRITS = 3

function culpritLines({ cutsByPlace = [] }: Outcome): string[] {
  const lines = cutsByPlace
    .slice(0, CULPRITS)
    .map(({ count, place, cause }) => `  ${count} in ${place}: ${cause}`)
  return lines.length === 0 ? [] : ['', 'Steps taken back most often', ...lines]
}

export function summary({ title, cells, display }: Layout, outcome: Outcome, seconds: number): string {
  const { status, time, steps, cuts, newtonIterations, figures, balances } = outcome
  const reached = `${status === 'finished' ? 'Finished' : 'Stopped after'} ${formatQuantity(time, 'time', display)}`
  const books = balances.map(({ label, kind, initial, gained, lost, final, relativeError }) => [
    label,
    ...[initial, gained, lost, final].map((amount) => formatQuantity(amount, kind, display)),
    relativeError.toExponential(1),
  ])
  return printable(
    [
      title,
      `${reached} in ${formatNumber(seconds, 2)} s: ${cells} cells, ${steps} steps (${cuts} taken back), ${newtonIterations} Newton iterations.`,
      ...(figures.length > 0
        ? [
            '',
            'Results',
            ...table(figures.map(({ label, kind, value }) => [label, formatQuantity(value, kind, display)])),
          ]
        : []),
      ...(outcome.tables ?? []).flatMap((one) => tableLines(one, display)),
      ...(books.length > 0
        ? [
            '',
            'Balances',
            ...table([['', 'at start', 'in or made', 'out or used', 'at end', 'error'], ...books]),
          ]
        : []),
      ...culpritLines(outcome),
      ...warningLines(outcome.warnings),
    ].join('\n'),
  )
}

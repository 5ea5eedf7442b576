import type { Content } from 'pdfmake/interfaces.js'
import { formatNumber, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import { totalOf } from '../../core/maths/sums.ts'
import { shownTable } from '../../core/models/result-table.ts'
import type { ResultTable } from '../../core/models/simulation.ts'
import { TEXT_WIDTH, textWidth } from './drawing.ts'
import { aside, MEDIUM, table, words } from './pdf-blocks.ts'

const MOST_ROWS = 120
const GAP = 4

/** Each column gets room for its longest word, and what is left goes to those with sentences. A wide table is set smaller. */
export function resultTable(result: ResultTable, units: UnitSystem): Content[] {
  const { columns, rows, isWordy } = shownTable(result, units, unitText)
  const texts = [
    columns,
    ...rows
      .slice(0, MOST_ROWS)
      .map((row) => row.map((cell) => (typeof cell === 'string' ? cell : formatNumber(cell)))),
  ]
  const widest = (pieces: readonly string[]) =>
    8 + Math.max(...pieces.map((piece) => textWidth(piece, { size: 9, ...MEDIUM })))
  const least = columns.map((_, at) =>
    widest(texts.flatMap((row, line) => (line > 0 && !isWordy[at] ? [row[at]] : row[at].split(' ')))),
  )
  const wanted = columns
    .map((_, at) => Math.min(250, widest(texts.map((row) => row[at]))) - least[at] + 4)
    .map((more) => Math.max(more, 0))
  const room = TEXT_WIDTH - GAP * columns.length
  const scale = Math.min(1, room / totalOf(least))
  const widths = least.map(
    (width, at) => scale * width + ((room - scale * totalOf(least)) * wanted[at]) / totalOf(wanted),
  )
  const body = texts.map((row, line) =>
    row.map((text, at) =>
      words(text, {
        fontSize: 8.5 * scale,
        ...(line === 0 && MEDIUM),
        ...(isWordy[at] ? { margin: [at === 0 ? 0 : 6, 0, 0, 0] } : { alignment: 'right' }),
      }),
    ),
  )
  return [
    table(widths, body, 1),
    ...(rows.length > MOST_ROWS ? [aside(`The XLSX and CSV exports have all ${rows.length} rows.`)] : []),
  ]
}

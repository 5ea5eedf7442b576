import { PassThrough } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setImmediate } from 'node:timers/promises'
import type ExcelJS from 'exceljs'
import { displayConverter, displayUnit, type Kind, type UnitSystem } from '../../core/formula/kinds.ts'
import {
  finalFieldsTable,
  outcomeTables,
  seriesTable,
  withoutNoise,
  type NumberTable,
} from '../formats/columns.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { legalInXml } from '../formats/xml.ts'
import { installed } from './packages.ts'
import { BALANCE_TERMS, inputLines, runFacts, statusSentence, warningsOf } from './run-summary.ts'

// The writer alone loads in a fraction of the time that the whole library takes.
const Writer = installed(
  'exceljs/lib/stream/xlsx/workbook-writer.js',
) as typeof ExcelJS.stream.xlsx.WorkbookWriter

type Row = readonly (string | number)[]

interface Sheet {
  readonly name: string
  readonly headers: readonly string[]
  readonly widths: readonly number[]
  readonly rows: Iterable<Row>
  readonly style?: Partial<ExcelJS.Style>
}

/** Excel calls a workbook with a longer text in a cell damaged; its limit is 32,767 UTF-16 units. */
const CELL_TEXT = /[^]{1,16000}/gu

/** A text is stored as a string and so is never a formula. One too long for a cell goes on in the next. */
function cellsOf(value: string | number): ExcelJS.CellValue[] {
  if (typeof value === 'number') return [Number.isFinite(value) ? value : { error: '#NUM!' }]
  // Excel would read _x0041_ as the letter A.
  return (
    legalInXml(value)
      .replace(/_(?=x[\da-fA-F]{4}_)/g, '_x005F_')
      .match(CELL_TEXT) ?? [null]
  )
}

const numberSheet = (name: string, { headers, rows }: NumberTable): Sheet => ({
  ...{ name, headers, rows },
  widths: headers.map(({ length }) => Math.min(Math.max(length + 3, 14), 50)),
})

function sheetsOf(record: RunRecord, units: UnitSystem): Sheet[] {
  const { figures = [], balances = [], failure } = record.outcome ?? {}
  const shown = (value: number, kind: Kind) => withoutNoise(displayConverter(kind, units)(value))
  const unit = (kind: Kind) => displayUnit(kind, units) || '-'
  const last = record.rows.at(-1)
  const summary: Row[] = [
    ['Run', record.name],
    ['Case', record.layout.title],
    ['Status', statusSentence(record, units)],
    ...(failure ? [['Cause', failure]] : []),
    [],
    ...figures.map(({ label, kind, value }) => [label, shown(value, kind), unit(kind)]),
    [],
    ...warningsOf(record).map((warning) => ['Warning', warning]),
    ...(record.notes ? [['Notes', record.notes]] : []),
    ...(last ? [['Time of the final fields', shown(last.time, 'time'), unit('time')]] : []),
    ...runFacts(record),
  ]
  return [
    {
      name: 'Summary',
      headers: ['Item', 'Value', 'Unit'],
      widths: [36, 70, 12],
      rows: summary,
      style: { alignment: { horizontal: 'left', vertical: 'top', wrapText: true } },
    },
    numberSheet('Series', seriesTable(record.layout, record.rows, units)),
    numberSheet('Final fields', finalFieldsTable(record, units)),
    // Excel takes 31 characters for a sheet's name, and few marks.
    ...outcomeTables(record, units).map((table, at) =>
      numberSheet(
        `${at + 1} ${table.title.replace(/[^\p{L}\p{N}., -]/gu, '')}`.slice(0, 30).toWellFormed().trim(),
        table,
      ),
    ),
    {
      name: 'Balances',
      headers: ['Quantity', 'Unit', ...BALANCE_TERMS.map(([, label]) => label), 'Relative error (-)'],
      widths: [28, 10, 16, 16, 16, 16, 18],
      rows: balances.map((one) => [
        one.label,
        unit(one.kind),
        ...BALANCE_TERMS.map(([term]) => shown(one[term], one.kind)),
        one.relativeError,
      ]),
    },
    {
      name: 'Input',
      headers: ['The case as it was run'],
      widths: [120],
      rows: inputLines(record).map((line) => [line]),
      // The text format keeps a line from turning into a formula when someone edits it.
      style: { font: { name: 'Courier New', size: 10 }, numFmt: '@' },
    },
  ]
}

export async function workbook(record: RunRecord, units: UnitSystem): Promise<Uint8Array> {
  const stream = new PassThrough()
  const bytes = buffer(stream)
  const book = new Writer({ stream, useStyles: true, useSharedStrings: true })
  book.creator = book.lastModifiedBy = `Porefront ${record.productVersion}`
  for (const { name, headers, widths, rows, style = {} } of sheetsOf(record, units)) {
    const sheet = book.addWorksheet(name, { views: [{ state: 'frozen', ySplit: 1 }] })
    sheet.columns = widths.map((width) => ({ width }))
    const head = sheet.addRow(headers.flatMap(cellsOf))
    head.font = { name: 'Calibri', size: 11, bold: true }
    head.commit()
    for (const cells of rows) {
      const row = sheet.addRow(cells.flatMap(cellsOf))
      // ExcelJS works out a style once for each object, so all the cells share one.
      row.eachCell((cell) => (cell.style = style))
      row.commit()
      // Lets the compressor drain what has been written.
      if (row.number % 500 === 0) await setImmediate()
    }
    sheet.commit()
  }
  await book.commit()
  return bytes
}

import { timeColumnOf } from './columns.ts'
import { filledSheets, readSheet, type Column } from './sheet.ts'

const ROWS_SHOWN = 4

export interface TablePreview {
  /** Of a workbook, those with numbers, and the one that was read. */
  readonly sheets: readonly string[]
  readonly sheet?: string
  readonly columns: readonly (Column & { readonly samples: readonly string[] })[]
  readonly rows: number
  /** The heading of the column of times, where that is plain. */
  readonly time?: string
}

/** How a file is understood, for the user to see before its columns are matched. */
export function previewTable(file: string, text: string, wanted?: string): TablePreview {
  const sheets = filledSheets(text)
  const name = wanted ?? (sheets.length > 1 ? sheets[0] : undefined)
  const sheet = readSheet(file, text, name)
  const first = sheet.rows.slice(0, ROWS_SHOWN)
  return {
    ...{ sheets, sheet: name, rows: sheet.rows.length, time: timeColumnOf(sheet)?.heading },
    columns: sheet.columns.map((column) => ({
      ...column,
      samples: first.map(({ cells }) => (cells.at(column.position) ?? '').slice(0, 30)),
    })),
  }
}

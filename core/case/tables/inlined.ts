import { z } from 'zod'
import { formatDimension } from '../../formula/dimension.ts'
import { ValueError } from '../../formula/value-error.ts'
import { chosenField, fieldAt, isMapping, takesListFile, type Field } from '../../models/schema/field.ts'
import { located, type Path } from '../../models/schema/input-error.ts'
import type { FileReader } from '../../models/schema/scope.ts'
import { withSetting } from '../settings.ts'
import { isMissing } from './cells.ts'
import { ColumnReader, dataRows, timeColumnOf, type Values } from './columns.ts'
import { findColumn, readSheet, type Column, type Row } from './sheet.ts'
import { listSource, tableSource } from './table-schema.ts'

const MAX_LIST_ROWS = 10_000

function sourceOf<T>(schema: z.ZodType<T> & { shape: object }, written: unknown): T {
  const parsed = schema.safeParse(written)
  if (parsed.success) return parsed.data
  throw new ValueError(
    `It does not name a table: ${z
      .prettifyError(parsed.error)
      .replace(/[✖→]|\s+/g, ' ')
      .trim()}`,
    `Its keys are: ${Object.keys(schema.shape).join(', ')}.`,
  )
}

/** As a case would have it. */
function quantitiesOf(
  { readings, dimension }: Values,
  rows: readonly Row[],
  file: string,
): (string | undefined)[] {
  const unit = formatDimension(dimension).replace(/^1$/, '')
  return readings.map((reading, at) => {
    if (reading?.bound)
      throw new ValueError(`${file}, line ${rows[at].line}: a limit is not a value.`, 'Give a number.')
    return reading && `${reading.value} ${unit}`.trim()
  })
}

/** A list whose keys head the columns: `for (d)`, `irrigation (L/h/m2)`, `feed.acid (g/L)`. */
export function listFromFile(
  written: unknown,
  item: Field,
  readFile: FileReader,
  notes: Set<string>,
): unknown[] {
  const source = sourceOf(listSource, written)
  const sheet = readSheet(source.file, readFile(source.file), source.sheet)
  const reader = new ColumnReader(sheet, source)
  const rows = dataRows(sheet, sheet.columns[0], notes)
  if (rows.length > MAX_LIST_ROWS)
    throw new ValueError(`${source.file} has more than ${MAX_LIST_ROWS} rows.`, 'Merge some.')
  const pathOf = ({ name }: Column) =>
    (fieldAt(item, {}, name.split('.')).field ? name : name.toLowerCase()).split('.')
  const columns = sheet.columns.filter(
    (column) => fieldAt(item, {}, pathOf(column)).field && !pathOf(column).includes('__proto__'),
  )
  const others = sheet.columns.filter((column) => !columns.includes(column)).map(({ heading }) => heading)
  if (others.length > 0)
    notes.add(`${source.file}: no key is called ${others.join(' or ')}, so that column is not read.`)
  const values = columns.map((column) => {
    const type = fieldAt(item, {}, pathOf(column)).field?.type
    if (type !== 'text' && type !== 'choice')
      return quantitiesOf(reader.numbers(column, rows), rows, source.file)
    return rows.map(({ cells }) =>
      isMissing(cells.at(column.position) ?? '') ? undefined : cells[column.position],
    )
  })
  return rows.map((_, row) =>
    columns.reduce<unknown>(
      (entry, column, at) =>
        values[at][row] === undefined
          ? entry
          : withSetting(entry, { path: pathOf(column), value: values[at][row] }),
      {},
    ),
  )
}

/** One column as a table of another, or of the time. */
function tableFromFile(written: unknown, readFile: FileReader, notes: Set<string>): unknown {
  const source = sourceOf(tableSource, written)
  const sheet = readSheet(source.file, readFile(source.file), source.sheet)
  const reader = new ColumnReader(sheet, source)
  const against =
    source.against === undefined && source.of === 't'
      ? timeColumnOf(sheet)
      : findColumn(sheet, source.against ?? source.of)
  if (!against) throw new ValueError(`${source.file} has no one column of times.`, 'Name it under "against".')
  const rows = dataRows(sheet, against, notes)
  const xs = quantitiesOf(reader.times(against, rows), rows, source.file)
  const ys = quantitiesOf(
    reader.numbers(findColumn(sheet, source.column), rows, source.unit),
    rows,
    source.file,
  )
  const table = xs.map((x, row) => [x, ys[row]]).filter((pair) => !pair.includes(undefined))
  if (table.length < rows.length)
    notes.add(
      `${source.file}: ${rows.length - table.length} rows have no ${source.column}, and are bridged by straight lines.`,
    )
  for (const note of reader.notes) notes.add(note)
  return { of: source.of, table }
}

/** The case with each list and table that names a file written out. `note` is told what was assumed. */
export function withTablesInlined(
  root: Field,
  written: unknown,
  readFile: FileReader,
  note: (path: Path, message: string) => void,
): unknown {
  function visit(value: unknown, path: Path): unknown {
    const { field } = fieldAt(root, written, path)
    if (!field || typeof value !== 'object' || value === null) return value
    const chosen = chosenField(field, value)
    const isList = takesListFile(chosen)
    if (isMapping(value) && 'file' in value && (isList || (chosen.type === 'property' && 'of' in value))) {
      const notes = new Set<string>()
      const inlined = located(path, () =>
        isList ? listFromFile(value, chosen.item, readFile, notes) : tableFromFile(value, readFile, notes),
      )
      for (const message of notes) note(path, message)
      return inlined
    }
    if (Array.isArray(value)) return value.map((inner: unknown, at) => visit(inner, [...path, at]))
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, visit(inner, [...path, key])]),
    )
  }
  return visit(written, [])
}

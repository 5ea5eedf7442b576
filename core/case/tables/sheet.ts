import Papa from 'papaparse'
import { parseUnit } from '../../formula/units.ts'
import { suggestName, ValueError } from '../../formula/value-error.ts'
import { looksLikeValue } from './cells.ts'

export const MAX_TABLE_CHARACTERS = 20e6
const MAX_COLUMNS = 500
const MAX_HEADING = 500
/** Opens each sheet of a workbook that has been turned into text, and is followed by the sheet's name. */
export const SHEET_MARK = '\f'

export interface Row {
  /** From one. */
  readonly line: number
  readonly cells: readonly string[]
}

export interface Column {
  /** As the header has it, and without its unit. */
  readonly heading: string
  readonly name: string
  readonly unit?: string
  readonly position: number
}

/** A table as people save it, with its titles, header and units told from its data. */
export interface Sheet {
  readonly file: string
  readonly columns: readonly Column[]
  readonly rows: readonly Row[]
  /** Whether commas part the cells, so that a point can only be a decimal point. */
  readonly isCommaSeparated: boolean
}

const sheetsOf = (text: string) =>
  text
    .split(SHEET_MARK)
    .slice(1)
    .map((part) => ({ name: part.slice(0, part.indexOf('\n')), text: part.slice(part.indexOf('\n') + 1) }))

/** The names of a workbook's sheets that have numbers. */
export const filledSheets = (text: string): string[] =>
  (text.startsWith(SHEET_MARK) ? sheetsOf(text) : [])
    .filter((sheet) => /\d/.test(sheet.text))
    .map(({ name }) => name)

function chooseSheet(file: string, text: string, wanted: string | undefined): string {
  if (!text.startsWith(SHEET_MARK)) {
    if (wanted === undefined) return text
    throw new ValueError(`${file} is not a workbook.`, 'Remove "sheet".')
  }
  const [sheets, names] = [sheetsOf(text), filledSheets(text)]
  const chosen = wanted ?? (names.length > 1 ? undefined : (names.at(0) ?? sheets[0].name))
  const found = sheets.find(({ name }) => name === chosen)
  if (found) return found.text
  if (wanted !== undefined)
    throw new ValueError(`${file} has no sheet "${wanted}".`, suggestName(wanted, names))
  throw new ValueError(
    `${file} has numbers on ${names.length} sheets.`,
    `Choose one with "sheet" (--sheet): ${names.join(', ')}.`,
  )
}

function split(file: string, text: string, delimiter: string): Row[] {
  const rows: Row[] = []
  let [line, counted] = [1, 0]
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, meta, errors }) {
      if (errors.some(({ code }) => code === 'MissingQuotes')) {
        throw new ValueError(`${file}, line ${line}: a quote is never closed.`, 'Close it, or remove it.')
      }
      const cells = data.map((cell) =>
        cell
          .replace(/[\u200b-\u200d\ufeff]/g, '')
          .trim()
          .replace(/^="(.*)"$/, '$1'),
      )
      if (cells.some((cell) => cell !== '') && !/^#(?![A-Z/\d]+[!?]$|N\/A$)/.test(cells[0]))
        rows.push({ line, cells })
      for (; counted < meta.cursor; counted++) if (text[counted] === '\n') line++
    },
  })
  return rows
}

const valuesIn = ({ cells }: Row) => cells.filter(looksLikeValue).length

/** The one under which most rows have two values. Decimal commas would make a comma look like one, so it comes last. */
function delimiterOf(file: string, text: string): string {
  const sample = text.slice(0, 200_000)
  const scores = ['\t', ';', '|', ','].map((delimiter) => {
    try {
      return { delimiter, score: split(file, sample, delimiter).filter((row) => valuesIn(row) > 1).length }
    } catch {
      return { delimiter, score: sample.includes(delimiter) ? 0.5 : 0 }
    }
  })
  const best = Math.max(...scores.map(({ score }) => score))
  return scores.find(({ score }) => score > best / 2)?.delimiter ?? ','
}

const SPELLINGS = new Map(
  Object.entries({
    '-': '',
    C: 'degC',
    F: 'degF',
    pct: '%',
    percent: '%',
    minutes: 'min',
    seconds: 's',
    hrs: 'h',
  }),
)

/** The text as a unit, if it is one. */
function asUnit(text: string): string | undefined {
  const bare = text.replace(/^[([](.*)[)\]]$/, '$1').trim()
  const spelt = SPELLINGS.get(bare) ?? bare
  for (const unit of [spelt, spelt.toLowerCase()].filter((one, at) => at === 0 || one.length > 2)) {
    try {
      parseUnit(unit)
      if (!/^\d+$/.test(unit)) return unit
    } catch {
      continue
    }
  }
  return undefined
}

/** Reads `time (d)`, `Cu [g/L]`, `Cu, g/L`, `time_s` and `Days`. A bracket that holds no unit is part of the name. */
function columnOf(heading: string, below: string | undefined, position: number): Column {
  const whole = heading.replace(/\s+/g, ' ')
  if (below) {
    const own = columnOf(heading, undefined, position)
    const units = new Set([own.unit, asUnit(below) ?? below].filter(Boolean))
    // Two that disagree make no unit, and are refused when the column is read.
    return { ...own, unit: [...units].join(' or ') }
  }
  // In a heading all in capitals, D is no darcy.
  const plain = whole
    .normalize('NFKC')
    .replace(/^(\P{Ll}*(?:TIME|DAY|ELAPSED)\P{Ll}*[([])D(?=[)\]]$)/u, '$1d')
  for (const form of [
    /^(.*?)\s*\[(.*)\]$/,
    /^(.*?)\s*\((.*)\)$/,
    /^(.*?)(?:,\s*| \/ | in )(.+)$/,
    /^(.*?)_(\w+_per_\w+|[^_]+)$/,
  ]) {
    const match = form.exec(plain)
    const unit = match ? asUnit(match[2].replaceAll('_per_', '/')) : undefined
    if (match && unit !== undefined) return { heading: whole, name: match[1], unit, position }
  }
  return {
    heading: whole,
    name: whole,
    unit: /^(day|hour|week|year|minute|second)s?$/i.test(whole)
      ? asUnit(whole.toLowerCase().replace(/^(min|sec).*/, '$1'))
      : undefined,
    position,
  }
}

export function readSheet(file: string, whole: string, sheet?: string): Sheet {
  if (whole.length > MAX_TABLE_CHARACTERS) {
    throw new ValueError(
      `${file} is longer than ${MAX_TABLE_CHARACTERS / 1e6} million characters.`,
      'Keep fewer rows.',
    )
  }
  const chosen = chooseSheet(file, whole, sheet)
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*$/gm, '')
  const declared = /^"?sep=(.)"?\n/.exec(chosen)?.[1]
  const text = declared ? chosen.slice(chosen.indexOf('\n')) : chosen
  const delimiter = declared ?? (whole.startsWith(SHEET_MARK) ? '\t' : delimiterOf(file, text))
  const all = split(file, text, delimiter)

  // Notes above the header may hold a number or two, but are followed by a row of names.
  const isHeader = (row: Row) => valuesIn(row) === 0 && row.cells.filter((cell) => cell !== '').length > 1
  const topmost = all.findIndex(isHeader)
  const first = all.findIndex(
    (row, at) => at > topmost && valuesIn(row) > 0 && !all.slice(at + 1, at + 2).some(isHeader),
  )
  if (topmost < 0 || first < 0) {
    const cause = all.some((row) => valuesIn(row) > 1)
      ? 'has no header'
      : 'has no rows of numbers in two or more columns'
    throw new ValueError(
      `${file} ${cause}.`,
      'Save it as CSV or XLSX, with a row of names above the numbers.',
    )
  }
  const headers = all.slice(0, first).filter((row) => valuesIn(row) === 0)
  const last = headers[headers.length - 1]
  const named = last.cells.filter((cell) => cell !== '')
  const isUnitRow =
    headers.length > 1 &&
    isHeader(headers[headers.length - 2]) &&
    2 * named.filter((cell) => asUnit(cell) !== undefined).length > named.length
  const header = isUnitRow ? headers[headers.length - 2] : (headers.findLast(isHeader) ?? last)
  if (header.cells.length > MAX_COLUMNS)
    throw new ValueError(`${file} has more than ${MAX_COLUMNS} columns.`, 'Keep fewer.')
  if (header.cells.some(({ length }) => length > MAX_HEADING))
    throw new ValueError(
      `${file}, line ${header.line}: a heading is longer than ${MAX_HEADING} characters.`,
      'Shorten it.',
    )

  const headerLines = new Set([header, last].map(({ cells }) => cells.join()))
  const rows = all.slice(first).filter(({ cells }) => !headerLines.has(cells.join()))
  const wide = rows.find(({ cells }) => cells.slice(header.cells.length).some(looksLikeValue))
  if (wide) {
    throw new ValueError(
      `${file}, line ${wide.line}: it has more cells than the header.`,
      'Name every column. With decimal commas, part the cells by semicolons.',
    )
  }
  const columns = header.cells.flatMap((heading, at) =>
    heading === '' ? [] : [columnOf(heading, isUnitRow ? last.cells.at(at) : undefined, at)],
  )
  return { file, columns, rows, isCommaSeparated: delimiter === ',' }
}

/** By its whole heading, or else by its name; capitals matter only where they tell two apart. */
export function findColumn({ file, columns }: Sheet, wanted: string): Column {
  const loose = (text: string) => text.normalize('NFKC').replace(/\s+/g, ' ').trim().toLowerCase()
  const { name, unit } = columnOf(wanted, undefined, 0)
  const tests = [
    (column: Column) => column.heading === wanted,
    (column: Column) => column.name === wanted,
    (column: Column) => [column.heading, column.name].some((text) => loose(text) === loose(wanted)),
    (column: Column) => loose(column.name) === loose(name) && column.unit === unit,
  ]
  const found = tests.map((test) => columns.filter(test)).find(({ length }) => length > 0) ?? []
  if (found.length === 1) return found[0]
  const headings = columns.map(({ heading }) => heading)
  if (found.length === 0)
    throw new ValueError(`${file} has no column "${wanted}".`, `Its columns are: ${headings.join('; ')}.`)
  throw new ValueError(
    `${file} has ${found.length} columns called "${wanted}".`,
    'Give the whole heading, or rename one.',
  )
}

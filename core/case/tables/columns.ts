import { sameDimension, type Dimension } from '../../formula/dimension.ts'
import { dimensionOf } from '../../formula/kinds.ts'
import { parseUnit, toSI } from '../../formula/units.ts'
import { ValueError } from '../../formula/value-error.ts'
import {
  isMissing,
  readClock,
  readDate,
  readNumeral,
  type DateOrder,
  type DecimalMark,
  type Numeral,
} from './cells.ts'
import type { Column, Row, Sheet } from './sheet.ts'

/** What settles a file that could be read in two ways. */
export interface Conventions {
  readonly decimal?: 'point' | 'comma'
  readonly dates?: DateOrder
  /** The date of time zero. */
  readonly start?: string
}

export interface Reading {
  /** In SI. */
  readonly value: number
  readonly bound?: Numeral['bound']
}

/** A column's values, row by row; nothing where a cell is blank. */
export interface Values {
  readonly readings: readonly (Reading | undefined)[]
  readonly dimension: Dimension
  /** The unit that they were read in, if one was given anywhere. */
  readonly unit?: string
}

const DECIMAL_MEND = 'Say which with "decimal: point" or "decimal: comma" (--decimal).'

/** Reads the columns of a sheet. Where a cell could mean two things it asks, unless other cells settle it. */
export class ColumnReader {
  /** What was assumed or passed over. */
  readonly notes = new Set<string>()
  private readonly sheet: Sheet
  private readonly conventions: Conventions
  private usualMark?: DecimalMark | null

  constructor(sheet: Sheet, conventions: Conventions) {
    this.sheet = sheet
    this.conventions = conventions
  }

  numbers(column: Column, rows: readonly Row[], givenUnit?: string): Values {
    let unit = givenUnit ?? column.unit
    const numerals = rows.map((row) => {
      const cell = row.cells.at(column.position) ?? ''
      if (isMissing(cell)) return undefined
      const numeral = readNumeral(cell)
      if (!numeral)
        throw this.fault(
          row,
          column,
          'is not a number',
          'Correct it, or leave the cell empty. Write a detection limit as <0.01.',
        )
      if (numeral.unit !== undefined && unit === undefined) unit = numeral.unit
      return numeral
    })
    const common = this.unitOf(unit ?? '', column)
    const readings = numerals.map((numeral, at) => {
      if (!numeral) return undefined
      const own = numeral.unit === undefined ? common : this.unitOf(numeral.unit, column, rows[at])
      const isBare = numeral.unit === undefined && unit !== (givenUnit ?? column.unit)
      if (isBare || !sameDimension(own.dimension, common.dimension)) {
        throw this.fault(
          rows[at],
          column,
          `does not agree with the column's unit, ${unit ?? 'none'}`,
          'Give the whole column one unit, in its header.',
        )
      }
      return { value: toSI(this.valueOf(numeral, rows[at], column), own), bound: numeral.bound }
    })
    return { readings, dimension: common.dimension, unit }
  }

  /** Elapsed time, from numbers with a unit, from h:mm:ss, or from dates. */
  times(column: Column, rows: readonly Row[], givenUnit?: string): Values {
    const cells = rows.map((row) => row.cells.at(column.position) ?? '')
    const sample = cells.find((cell) => !isMissing(cell)) ?? ''
    const isClock = readClock(sample) !== undefined
    if (!isClock && readDate(sample) === undefined) {
      if (this.conventions.start !== undefined)
        throw new ValueError(
          `The column "${column.heading}" of ${this.sheet.file} holds no dates.`,
          'Remove "start".',
        )
      return this.numbers(column, rows, givenUnit)
    }
    const seconds = isClock ? cells.map(readClock) : this.sinceStart(column, rows, cells)
    let before = 0
    const readings = seconds.map((value, at) => {
      if (value === undefined && !isMissing(cells[at]))
        throw this.fault(
          rows[at],
          column,
          'is not written as the times above it are',
          'Write them all alike.',
        )
      if (value === undefined) return undefined
      if (isClock && value < before) {
        throw this.fault(
          rows[at],
          column,
          'is earlier than the row before, so it may be a time of day',
          'Give the date too, or the time elapsed.',
        )
      }
      before = value
      return { value }
    })
    if (isClock) this.notes.add(`The times in ${this.sheet.file} are read as hours and minutes elapsed.`)
    return { readings, dimension: dimensionOf('time'), unit: 's' }
  }

  private sinceStart(column: Column, rows: readonly Row[], cells: readonly string[]): (number | undefined)[] {
    const dates = cells.map(readDate)
    const yearless = dates.findIndex((date) => date && Object.keys(date).length === 0)
    if (yearless >= 0)
      throw this.fault(
        rows[yearless],
        column,
        'has no year, and could be day/month or month/day',
        'Write whole dates, and say which with "dates" (--dates).',
      )
    const orders = (
      this.conventions.dates ? [this.conventions.dates] : (['day-first', 'month-first'] as const)
    ).filter((order) => dates.every((date) => !date || date[order] !== undefined))
    const mend = 'Say which with "dates: day-first" or "dates: month-first" (--dates).'
    if (orders.length === 0) {
      const odd = dates.findIndex((date) => date && date[this.conventions.dates ?? 'day-first'] === undefined)
      throw this.fault(
        rows[odd],
        column,
        `is not a date if the ${this.conventions.dates === 'month-first' ? 'month' : 'day'} comes first`,
        'Write all dates in one order.',
      )
    }
    const doubtful =
      orders.length > 1 ? dates.findIndex((date) => date?.['day-first'] !== date?.['month-first']) : -1
    if (doubtful >= 0) throw this.fault(rows[doubtful], column, 'could be day/month or month/day', mend)
    const instants = dates.map((date) => date?.[orders[0]])
    const { start } = this.conventions
    const given = start === undefined ? undefined : readDate(start)
    if (
      start !== undefined &&
      (given?.['day-first'] === undefined || given['day-first'] !== given['month-first'])
    ) {
      throw new ValueError(
        `The start "${start}" is not a date that can be read one way only.`,
        'Write it like 2026-03-04 or 2026-03-04 08:30.',
      )
    }
    const zero =
      given?.['day-first'] ??
      instants.reduce<number>((least, one) => Math.min(least, one ?? Infinity), Infinity)
    if (!given)
      this.notes.add(
        `The earliest date in ${this.sheet.file} counts as time zero. Give "start" (--start) if the test began before.`,
      )
    return instants.map((instant) => (instant === undefined ? undefined : instant - zero))
  }

  private valueOf({ readings }: Numeral, row: Row, column: Column): number {
    const [withPoint, withComma] = [readings['.'], readings[',']]
    const { decimal } = this.conventions
    if (decimal) {
      const value = decimal === 'point' ? withPoint : withComma
      if (value === undefined)
        throw this.fault(
          row,
          column,
          `is not a number with a decimal ${decimal}`,
          'Correct it, or change "decimal".',
        )
      return value
    }
    if (withPoint === undefined || withComma === undefined || withPoint === withComma)
      return withPoint ?? withComma ?? NaN
    // One mark with three digits after it. It is taken as the decimal mark if the file has no other, and never as thousands.
    const mark = Math.abs(withPoint) < Math.abs(withComma) ? '.' : ','
    if (this.fileMark() === mark) return readings[mark] ?? NaN
    throw this.fault(row, column, `could be ${withPoint} or ${withComma}`, DECIMAL_MEND)
  }

  /** The decimal mark that the file's other numbers have, if they agree. */
  private fileMark(): DecimalMark | null {
    if (this.usualMark !== undefined) return this.usualMark
    const marks = new Set<string>()
    for (const { cells } of this.sheet.rows) {
      for (const cell of cells) {
        const possible = Object.keys(readNumeral(cell)?.readings ?? {})
        if (possible.length === 1) marks.add(possible[0])
      }
    }
    if (marks.size === 0 && this.sheet.isCommaSeparated) marks.add('.')
    return (this.usualMark = marks.size === 1 ? ([...marks][0] as DecimalMark) : null)
  }

  private unitOf(text: string, column: Column, row?: Row) {
    try {
      return parseUnit(text)
    } catch (error) {
      if (!(error instanceof ValueError)) throw error
      throw new ValueError(
        `${this.sheet.file}${row ? `, line ${row.line}` : ''}, column "${column.heading}": ${error.message}`,
        error.mend,
      )
    }
  }

  private fault(row: Row, column: Column, why: string, mend: string): ValueError {
    const cell = (row.cells.at(column.position) ?? '').slice(0, 40)
    return new ValueError(
      `${this.sheet.file}, line ${row.line}, column "${column.heading}": "${cell}" ${why}.`,
      mend,
    )
  }
}

const SUMMARY = /^(total|sum|mean|average|avg|min|max|std|note|end)/i

/** The rows but for closing ones such as "Total", which the key column labels in words. */
export function dataRows(sheet: Sheet, key: Column, notes: Set<string>): Row[] {
  const isData = ({ cells }: Row) => {
    const cell = cells.at(key.position) ?? ''
    const isSentence = cells.filter((one) => one !== '').length === 1 && /\p{L}{3}/u.test(cells.join(''))
    return !isSentence && !SUMMARY.test(cell || (cells.find((one) => one !== '') ?? ''))
  }
  const passed = sheet.rows.filter((row) => !isData(row)).map(({ line }) => line)
  if (passed.length > 0)
    notes.add(
      `${sheet.file}: line ${passed.slice(0, 10).join(', ')} holds words or totals, and was passed over.`,
    )
  return sheet.rows.filter(isData)
}

/** The column of dates or of times, if there is just one. */
export function timeColumnOf({ columns, rows }: Sheet): Column | undefined {
  const hasTimeUnit = ({ unit }: Column) => {
    try {
      return unit !== undefined && sameDimension(parseUnit(unit).dimension, dimensionOf('time'))
    } catch {
      return false
    }
  }
  const hasDates = ({ position }: Column) => readDate(rows[0].cells.at(position) ?? '') !== undefined
  const tests = [hasTimeUnit, hasDates, ({ name }: Column) => /^(elapsed|time|t$)/i.test(name)]
  const found = tests.map((test) => columns.filter(test)).find(({ length }) => length > 0)
  return found?.length === 1 ? found[0] : undefined
}

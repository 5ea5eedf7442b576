import { readNumeral } from '../case/tables/cells.ts'
import { ColumnReader, dataRows, timeColumnOf, type Reading, type Values } from '../case/tables/columns.ts'
import { findColumn, readSheet, type Column, type Row, type Sheet } from '../case/tables/sheet.ts'
import { DIMENSIONLESS, sameDimension, type Dimension } from '../formula/dimension.ts'
import { describeDimension, dimensionOf, formatQuantity, type Kind } from '../formula/kinds.ts'
import { parseQuantity } from '../formula/units.ts'
import { suggestName, ValueError } from '../formula/value-error.ts'
import { isMapping } from '../models/schema/field.ts'
import { located, type Path } from '../models/schema/input-error.ts'
import type { FileReader } from '../models/schema/scope.ts'
import type { Layout } from '../models/simulation.ts'
import { asSettings, type MeasuredInput } from './schema.ts'

/** One measured column, in SI and in order. */
export interface Measurement {
  /** The series, or the line of a plot, that it measures. */
  readonly name: string
  readonly label: string
  /** Its file and column. */
  readonly source: string
  readonly isOfTime: boolean
  readonly settings: readonly string[]
  readonly dimensions: Record<'x' | 'y', Dimension>
  readonly points: readonly (Reading & { readonly x: number })[]
}

export interface MeasuredContext {
  readonly written: unknown
  readonly readFile: FileReader
  /** Of the case with an experiment's settings. */
  layoutWith(settings: readonly string[], path: Path): Layout
  note(path: Path, message: string): void
}

/** Throws unless a column can be compared with what the run gives. */
export function checkKind(what: string, found: Dimension, kind: Kind, name: string): void {
  if (sameDimension(found, dimensionOf(kind))) return
  const has = sameDimension(found, DIMENSIONLESS) ? 'has no unit' : `is ${describeDimension(found)}`
  throw new ValueError(
    `${what} ${has}, and ${name} is ${describeDimension(dimensionOf(kind))}.`,
    'Put its unit in the header, as in "Cu (g/L)", or under "units" (--unit).',
  )
}

function selectedRows(sheet: Sheet, rows: readonly Row[], where: Record<string, string>): Row[] {
  const tests = Object.entries(where).map(([heading, wanted]) => {
    const { position } = findColumn(sheet, heading)
    return ({ cells }: Row) =>
      cells.at(position) === wanted ||
      Object.values(readNumeral(cells.at(position) ?? '')?.readings ?? {}).includes(Number(wanted))
  })
  return rows.filter((row) => tests.every((test) => test(row)))
}

/** A grade in mass may measure a series in moles, if the series ends in the name of a species. */
function inMoles(values: Values, name: string, kind: Kind | undefined, written: unknown): Values {
  const species =
    isMapping(written) && isMapping(written.species)
      ? written.species[name.split('.').at(-1) ?? '']
      : undefined
  if (
    kind !== 'concentration' ||
    !sameDimension(values.dimension, dimensionOf('density')) ||
    !isMapping(species)
  )
    return values
  if (typeof species.molarMass !== 'string') return values
  const molarMass = parseQuantity(species.molarMass).value
  return {
    ...values,
    dimension: dimensionOf(kind),
    readings: values.readings.map((one) => one && { ...one, value: one.value / molarMass }),
  }
}

function asCumulativeShare(points: Measurement['points']): Measurement['points'] {
  let total = 0
  const sums = points.map(
    ({ x, value }, at) =>
      (total += at === 0 ? 0 : ((x - points[at - 1].x) * (value + points[at - 1].value)) / 2),
  )
  if (!(total > 0)) throw new ValueError('Its total is not above zero.', 'Check the column.')
  return points.map(({ x }, at) => ({ x, value: sums[at] / total }))
}

function readEntry(given: MeasuredInput, path: Path, context: MeasuredContext): Measurement[] {
  const sheet = located([...path, 'file'], () =>
    readSheet(given.file, context.readFile(given.file), given.sheet),
  )
  const reader = new ColumnReader(sheet, given)
  const units = new Map(
    Object.entries(given.units ?? {}).map(([heading, unit]) => [
      located([...path, 'units', heading], () => findColumn(sheet, heading)),
      unit,
    ]),
  )
  const isOfTime = given.against === undefined
  if (!isOfTime && given.time !== undefined)
    throw new ValueError('It has both "time" and "against".', 'Keep one.')
  const named = given.against ?? given.time
  const key =
    named === undefined
      ? timeColumnOf(sheet)
      : located([...path, isOfTime ? 'time' : 'against'], () => findColumn(sheet, named))
  if (!key)
    throw new ValueError(
      `${given.file} has no one column of times.`,
      `Name it under "time" (--time): ${sheet.columns.map(({ heading }) => heading).join('; ')}.`,
    )
  const rows = selectedRows(sheet, dataRows(sheet, key, reader.notes), given.where ?? {})
  const xs = isOfTime ? reader.times(key, rows, units.get(key)) : reader.numbers(key, rows, units.get(key))
  if (isOfTime) checkKind(`The column "${key.heading}"`, xs.dimension, 'time', 'a time')
  const settings = asSettings(given.set)
  const layout = context.layoutWith(settings, [...path, 'set'])

  function pointsOf(column: Column, { readings }: Values): Measurement['points'] {
    const points = readings.flatMap((reading, at) => {
      const x = xs.readings[at]
      if (reading && (!x || x.bound))
        throw new ValueError(
          `${given.file}, line ${rows[at].line}: "${column.heading}" has a value, and "${key?.heading ?? ''}" has none.`,
          'Fill it in, or remove the row.',
        )
      return reading && x ? [{ ...reading, x: x.value }] : []
    })
    const kept = points
      .filter(({ x }) => !isOfTime || (x >= 0 && x <= layout.duration * (1 + 1e-9)))
      .sort((a, b) => a.x - b.x)
    const length = formatQuantity(layout.duration, 'time', layout.display)
    if (kept.length === 0)
      throw new ValueError(
        `The column "${column.heading}" has no values${points.length > 0 ? ` within the run's ${length}` : ''}.`,
        'Check the column, its rows and the unit of time.',
      )
    if (kept.length < points.length)
      reader.notes.add(
        `${points.length - kept.length} values of "${column.heading}" lie outside the run's ${length}, and are not used.`,
      )
    return given.as
      ? asCumulativeShare(points.toSorted((a, b) => a.x - b.x)).filter(
          ({ x }) => x >= kept[0].x && x <= kept[kept.length - 1].x,
        )
      : kept
  }

  const measurements = Object.entries(given.match).map(([name, heading]) =>
    located([...path, 'match', name], (): Measurement => {
      const column = findColumn(sheet, heading)
      const kind = isOfTime ? layout.series.find((one) => one.name === name)?.kind : undefined
      if (isOfTime && !kind)
        throw new ValueError(
          `The run has no series "${name}".`,
          suggestName(
            name,
            layout.series.map((one) => one.name),
          ),
        )
      const values = inMoles(reader.numbers(column, rows, units.get(column)), name, kind, context.written)
      const points = pointsOf(column, values)
      const y = given.as ? DIMENSIONLESS : values.dimension
      if (kind) checkKind(`The column "${column.heading}"`, y, kind, name)
      if (kind === 'share' && values.unit === undefined && points.some(({ value }) => value > 1.5)) {
        throw new ValueError(
          `The column "${column.heading}" has no unit, and values far above 1.`,
          'If they are percentages, say so in the header or under "units" (--unit).',
        )
      }
      const label = [column.name, ...Object.entries(given.where ?? {}).map((pair) => pair.join(' '))].join(
        ', ',
      )
      return {
        name,
        isOfTime,
        settings,
        points,
        source: `${given.file} ${column.position}`,
        label: `${label} (${given.file.replace(/.*[/\\]/, '')})`,
        dimensions: { x: xs.dimension, y },
      }
    }),
  )
  for (const message of reader.notes) context.note(path, message)
  return measurements
}

export function readMeasurements(given: readonly MeasuredInput[], context: MeasuredContext): Measurement[] {
  return given.flatMap((entry, at) =>
    located(['measured', at], () => readEntry(entry, ['measured', at], context)),
  )
}

/** As it is drawn: a value under a detection limit stands at half of that. */
export const drawnPoints = ({ points }: Measurement): [number, number][] =>
  points.map(({ x, value, bound }) => [x, bound === 'below' ? value / 2 : value])

import { inWords } from '../../../core/formula/kinds.ts'
import { isMapping, type Field } from '../../../core/models/schema/field.ts'
import type { Path } from '../../../core/models/schema/input-error.ts'
import { isQuantityText } from '../../../core/models/schema/property.ts'
import { titled } from '../../parts/wording.ts'

/** A field at its place in the case. */
export interface Placed {
  readonly field: Field
  readonly path: Path
  /** Without one it is a bare control, as in a table. */
  readonly label?: string
  /** Its key must stay when its box is emptied, as that of a named or listed entry must. */
  readonly isEntry?: boolean
}

export const isSingle = ({ type }: Field): boolean =>
  ['quantity', 'property', 'count', 'text', 'choice'].includes(type)

/** A single value, or a few of them side by side. */
export function fitsInRow(field: Field): boolean {
  if (field.type === 'list') return field.length !== undefined && field.length <= 3 && isSingle(field.item)
  return isSingle(field)
}

export const isFormula = (value: unknown): boolean =>
  typeof value === 'string' && value !== '' && !isQuantityText(value)

/** `stages[1].cellSize` as `Stages 1, cell size`, for screen readers. */
export const nameOf = (path: Path): string =>
  path
    .map((key, at) =>
      typeof key === 'number' ? ` ${key + 1}` : at === 0 ? titled(key) : `, ${inWords(key)}`,
    )
    .join('')

/** A value of any depth, as YAML's braces and brackets would hold it. */
export function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`
  if (!isMapping(value)) return String(value)
  const pairs = Object.entries(value).map(([key, part]) => `${key}: ${oneLine(part)}`)
  return `{ ${pairs.join(', ')} }`
}

/** What a new entry starts as. Numbers are left empty: an invented one could pass for the user's. */
export function blankOf(field: Field): unknown {
  switch (field.type) {
    case 'choice':
      return field.options[0]
    case 'variants':
      return { [field.key]: Object.keys(field.options)[0] }
    case 'either':
      return blankOf(field.options[0])
    case 'list':
      return Array.from({ length: field.length ?? 1 }, () => blankOf(field.item))
    case 'group':
    case 'map':
      return {}
    default:
      return ''
  }
}

/** How an option of `either` is offered. */
export function layoutName(field: Field): string {
  if (field.type === 'list') return field.length ? `${field.length} values` : 'A list'
  if (field.type === 'group') return `By ${Object.keys(field.fields).slice(0, 3).map(inWords).join(', ')}`
  return isSingle(field) ? 'One value' : 'By name'
}

/** Of a column, where that of a number with its unit is one. */
const WIDTHS: Partial<Record<Field['type'], number>> = {
  count: 0.4,
  choice: 0.7,
  quantity: 1,
  text: 1.2,
  property: 1.4,
}

/** The keys of an entry that get a column: of its short values those that are required or in use, as far as they fit. */
export function columnsOf(item: Field, entries: readonly unknown[], room: number): string[] {
  if (item.type !== 'group') return []
  const valuesOf = (key: string) => entries.map((entry) => (isMapping(entry) ? entry[key] : undefined))
  const isLong = (value: unknown) => isMapping(value) || isFormula(value)
  const short = Object.entries(item.fields).filter(
    ([key, field]) => isSingle(field) && !(field.type === 'property' && valuesOf(key).some(isLong)),
  )
  const used = short.filter(
    ([key, field]) => !field.optional || valuesOf(key).some((value) => value !== undefined),
  )
  let left = room
  return (used.length > 0 ? used : short).flatMap(([key, { type }]) => {
    left -= WIDTHS[type] ?? 1
    return left >= 0 ? [key] : []
  })
}

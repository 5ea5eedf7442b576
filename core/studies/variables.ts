import { readSetting } from '../case/settings.ts'
import { DIMENSIONLESS, formatDimension, sameDimension, type Dimension } from '../formula/dimension.ts'
import { describeDimension, dimensionOf, formatNumber, kindOf, type Kind } from '../formula/kinds.ts'
import { fromSI, parseQuantity, parseUnit, splitQuantity } from '../formula/units.ts'
import { ValueError } from '../formula/value-error.ts'
import { fieldAt, type Field } from '../models/schema/field.ts'
import { InputError, located, type Path } from '../models/schema/input-error.ts'
import { isQuantityText } from '../models/schema/property.ts'
import type { Figure } from '../models/simulation.ts'

/** A number of the case that a study changes. Values are SI. */
export class Variable {
  readonly path: string
  readonly start: number
  readonly from: number
  readonly to: number
  readonly isWhole: boolean
  /** `number` where no kind has its dimension; the label then names the unit. */
  readonly kind: Kind
  readonly label: string
  private readonly unit: string

  constructor(
    given: { path: string; from?: string; to?: string },
    place: Path,
    { written, form }: { written: unknown; form: Field },
  ) {
    this.path = given.path
    const { field, value } = located([...place, 'path'], () =>
      fieldAt(form, written, readSetting(`${given.path}=0`, written).path),
    )
    const current = value ?? field?.default
    const text = typeof current === 'string' || typeof current === 'number' ? String(current) : ''
    if (!isQuantityText(text)) {
      const cause =
        current === undefined ? `The case has no ${given.path}.` : `${given.path} is not a single number.`
      throw new InputError(
        [...place, 'path'],
        cause,
        'Give it a number in the case. To vary part of a formula, name that under "parameters".',
      )
    }
    const { value: start, dimension } = located([...place, 'path'], () => parseQuantity(text))
    const bound = (key: 'from' | 'to', open: number) =>
      given[key] === undefined
        ? open
        : located([...place, key], () => quantityLike(given[key] ?? '', dimension, given.path))
    this.start = start
    this.from = bound('from', -Infinity)
    this.to = bound('to', Infinity)
    if (!(this.from < this.to))
      throw new InputError([...place, 'to'], 'It is not above "from".', 'Give the low value first.')
    this.unit = splitQuantity(text)?.unit ?? ''
    this.isWhole = field?.type === 'count'
    const own =
      field && 'kind' in field && sameDimension(dimensionOf(field.kind), dimension)
        ? field.kind
        : kindOf(dimension)
    this.kind = own ?? 'number'
    this.label = own ? given.path : `${given.path}, in ${formatDimension(dimension)}`
  }

  /** In the unit that the case uses. */
  written(value: number, digits = 12): string {
    return `${this.isWhole ? Math.round(value) : formatNumber(fromSI(value, parseUnit(this.unit)), digits)} ${this.unit}`.trim()
  }

  /** A difference of two values, likewise. */
  writtenSpan(span: number): string {
    return Number.isFinite(span)
      ? `${formatNumber(span / parseUnit(this.unit).factor, 3)} ${this.unit}`.trim()
      : 'unknown'
  }

  setting(value: number, digits?: number): string {
    return `${this.path}=${this.written(value, digits)}`
  }

  figure(value: number): Figure {
    return { name: this.path, label: this.label, kind: this.kind, value }
  }

  /** `share` of the way from the low value to the high. */
  between(share: number, scale: 'linear' | 'logarithmic' = 'linear'): number {
    return scale === 'linear'
      ? this.from + share * (this.to - this.from)
      : this.from * (this.to / this.from) ** share
  }
}

/** A quantity that must have the dimension of `what`. */
export function quantityLike(text: string, dimension: Dimension, what: string): number {
  const quantity = parseQuantity(text)
  if (sameDimension(quantity.dimension, dimension)) return quantity.value
  const found = sameDimension(quantity.dimension, DIMENSIONLESS)
    ? 'has no unit'
    : `is ${describeDimension(quantity.dimension)}`
  throw new ValueError(
    `"${text}" ${found}, and ${what} is ${describeDimension(dimension)}.`,
    'Give it a unit of that kind.',
  )
}

export function readVariables(
  given: readonly { path: string; from?: string; to?: string; scale?: string; distribution?: string }[],
  context: { written: unknown; form: Field },
): Variable[] {
  return given.map((one, at) => {
    const place = ['study', 'vary', at]
    if (given.findIndex(({ path }) => path === one.path) < at)
      throw new InputError([...place, 'path'], 'It is listed twice.', 'Keep one.')
    const variable = new Variable(one, place, context)
    if ((one.scale ?? one.distribution)?.startsWith('log') && !(variable.from > 0)) {
      throw new InputError(
        [...place, 'from'],
        'A logarithmic range cannot reach zero.',
        'Give a value above zero.',
      )
    }
    if (
      one.distribution === 'triangular' &&
      (variable.start < variable.from || variable.start > variable.to)
    ) {
      throw new InputError(
        place,
        `The peak, ${variable.written(variable.start, 4)}, lies outside the range.`,
        'Widen the range, or change the case.',
      )
    }
    return variable
  })
}

import { DIMENSIONLESS, sameDimension, type Dimension } from '../../formula/dimension.ts'
import {
  describeDimension,
  dimensionOf,
  displayUnit,
  formatNumber,
  unitsOf,
  type Kind,
} from '../../formula/kinds.ts'
import { fromSI, parseQuantity, parseUnit, splitQuantity } from '../../formula/units.ts'
import { ValueError } from '../../formula/value-error.ts'

/** In SI. `above` and `below` leave the bound itself out. */
export interface Bounds {
  readonly above?: number
  readonly atLeast?: number
  readonly below?: number
  readonly atMost?: number
}

export const POSITIVE: Bounds = { above: 0 }
export const NOT_NEGATIVE: Bounds = { atLeast: 0 }
export const FRACTION: Bounds = { atLeast: 0, atMost: 1 }

const BOUND_WORDS = { above: 'above', atLeast: 'at least', below: 'below', atMost: 'at most' } as const

/** `where` continues the sentence, as in " in cell 3". */
export function checkBounds(
  value: number,
  kind: Kind,
  bounds: Bounds,
  where = '',
  unit = displayUnit(kind, kind === 'angle' ? 'metric' : 'si'),
): number {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = bounds
  if (value > above && value >= atLeast && value < below && value <= atMost) return value
  const show = (amount: number) => `${formatNumber(fromSI(amount, parseUnit(unit)))} ${unit}`.trim()
  const limits = Object.entries(BOUND_WORDS).flatMap(([name, words]) => {
    const bound = bounds[name as keyof Bounds]
    return bound === undefined ? [] : [`${words} ${show(bound)}`]
  })
  const looksLikePercent = kind === 'share' && unit === '' && value > 1 && value <= 100
  throw new ValueError(
    Number.isFinite(value)
      ? `It is ${show(value)}${where}, which is out of range.`
      : `It has no finite value${where}.`,
    `Give a value ${limits.join(' and ') || 'that is finite'}${looksLikePercent ? '; write a percentage with its % sign' : ''}.`,
  )
}

/** `otherKinds` would have served too, and their units are suggested. */
export function checkDimension(
  what: string,
  found: Dimension,
  kind: Kind,
  otherKinds: readonly Kind[] = [],
): void {
  const due = dimensionOf(kind)
  if (sameDimension(found, due)) return
  if (sameDimension(due, DIMENSIONLESS)) {
    throw new ValueError(
      `${what} is ${describeDimension(found)}, where a pure number is due.`,
      'Remove the unit.',
    )
  }
  const units = [kind, ...otherKinds].flatMap(unitsOf).join(', ')
  if (sameDimension(found, DIMENSIONLESS)) {
    throw new ValueError(
      `${what} has no unit.`,
      `Add a unit of ${describeDimension(due)}, such as: ${units}.`,
    )
  }
  throw new ValueError(
    `${what} is ${describeDimension(found)}, where ${describeDimension(due)} is due.`,
    `Use a unit such as: ${units}.`,
  )
}

/** The text of a single value. */
export function writtenText(written: unknown, example: string): string {
  if (typeof written === 'string' || typeof written === 'number') return String(written)
  const found = written === null ? 'It is empty' : 'It is not a single value'
  throw new ValueError(`${found}.`, `Write ${example}.`)
}

export function exampleOf(kind: Kind): string {
  const unit = kind === 'share' ? '' : displayUnit(kind, 'metric')
  return unit ? `a number and its unit, such as ${unit}` : 'a number'
}

/** A number with a unit of the given kind, in SI. */
export function readQuantity(written: unknown, kind: Kind): number {
  const text = writtenText(written, exampleOf(kind))
  const { value, dimension } = parseQuantity(text)
  checkDimension(`"${text}"`, dimension, kind)
  return value
}

/** As `readQuantity`. A value out of range is refused in the unit that it was written in. */
export const readBounded = (written: unknown, kind: Kind, bounds: Bounds = {}): number =>
  checkBounds(readQuantity(written, kind), kind, bounds, '', splitQuantity(String(written))?.unit)

import { combine, DIMENSIONLESS, type Dimension } from './dimension.ts'
import { NAMED_UNITS, type Unit } from './unit-table.ts'
import { nearestName, ValueError } from './value-error.ts'

const ONE: Unit = { factor: 1, offset: 0, dimension: DIMENSIONLESS }
const MAX_UNIT_LENGTH = 100

/** Source of a pattern for an unsigned decimal number. */
export const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`
const QUANTITY = new RegExp(String.raw`^([+-]?${NUMBER})\s*(.*)$`, 's')
const UNIT_TOKEN = /[\p{L}%°]+(?:\^?-?\d+(?:\.\d+)?)?|\^-?\d+(?:\.\d+)?|\S/gu

/** Text as word processors and other keyboards write it (m², −, ×, º), in plain characters. */
export function plainText(text: string): string {
  return text
    .replace(/[º˚]/g, '°')
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/[−–‐]/g, '-')
    .replace(/[×·⋅]/g, '*')
    .trim()
}

/** a · b^power. Offsets drop out: inside a compound unit a degree is an interval. */
function times(a: Unit, b: Unit, power: number): Unit {
  return {
    factor: a.factor * b.factor ** power,
    offset: 0,
    dimension: combine(a.dimension, b.dimension, power),
  }
}

function namedUnit(token: string): Unit {
  const whole = NAMED_UNITS.get(token.replace('^', ''))
  if (whole) return whole
  const [, name = token, power = '1'] = /^([\p{L}%°]+)\^?(.+)?$/u.exec(token) ?? []
  const unit = NAMED_UNITS.get(name)
  if (unit) return times(ONE, unit, Number(power))
  const meant = NAMED_UNITS.has(`deg${name}`) ? `deg${name}` : nearestName(name, [...NAMED_UNITS.keys()])
  throw new ValueError(
    `"${name}" is not a known unit.`,
    meant
      ? `Did you mean "${meant}"?`
      : 'Use units such as m, ft, kg, h, d, Pa, psi, degC, joined by * and /.',
  )
}

/** A run asks for the same few units over and over. */
const known = new Map<string, Unit>()
const MOST_KNOWN = 500

/** Reads `L/h/m2`, `bbl*cP/d/psi`, `W/(m K)` or `1/Pa`. The empty text is the unit one. */
export function parseUnit(text: string): Unit {
  const unit = known.get(text) ?? readUnit(text)
  if (known.size < MOST_KNOWN) known.set(text, unit)
  return unit
}

function readUnit(text: string): Unit {
  const malformed = (why: string) =>
    new ValueError(`The unit "${text.slice(0, MAX_UNIT_LENGTH)}" ${why}.`, 'Write it like W/m/K or W/(m*K).')
  if (text.length > MAX_UNIT_LENGTH) throw malformed('is too long')
  const tokens: string[] = plainText(text).match(UNIT_TOKEN) ?? []
  if (tokens.length === 0) return ONE

  function factor(): Unit {
    if (tokens[0] === '/') return ONE
    const token = tokens.shift()
    if (token === undefined) throw malformed('ends too soon')
    if (token === '1') return ONE
    if (token !== '(') return namedUnit(token)
    const inner = product()
    if (tokens.shift() !== ')') throw malformed('lacks a closing bracket')
    return tokens[0]?.startsWith('^') ? times(ONE, inner, Number(tokens.shift()?.slice(1))) : inner
  }

  function product(): Unit {
    let unit = factor()
    let hasDivided = false
    while (tokens.length > 0 && tokens[0] !== ')') {
      const divides = tokens[0] === '/'
      // People write W/m*K for W/(m*K), which arithmetic reads otherwise.
      if (hasDivided && !divides) throw malformed('is ambiguous: it multiplies after a division')
      if (divides || tokens[0] === '*' || tokens[0] === '.') tokens.shift()
      if (tokens[0] === '/') throw malformed('has two signs in a row')
      hasDivided ||= divides
      unit = times(unit, factor(), divides ? -1 : 1)
    }
    return unit
  }

  const unit = product()
  if (tokens.length > 0) throw malformed('lacks an opening bracket')
  return unit
}

export const toSI = (value: number, unit: Unit): number => value * unit.factor + unit.offset
export const fromSI = (value: number, unit: Unit): number => (value - unit.offset) / unit.factor

/** The number and the unit's text of `5.34 L/h/m2`, or nothing if the text does not start with a number. */
export function splitQuantity(text: string): { number: number; unit: string } | undefined {
  const match = QUANTITY.exec(plainText(text))
  return match ? { number: Number(match[1]), unit: match[2] } : undefined
}

export interface Quantity {
  /** In SI. */
  readonly value: number
  readonly dimension: Dimension
}

export function parseQuantity(text: string): Quantity {
  const parts = splitQuantity(text)
  if (!parts)
    throw new ValueError(`"${text}" does not start with a number.`, 'Write a number, then its unit.')
  if (/^[,.']?\d/.test(parts.unit) && !/^1\s*\//.test(parts.unit)) {
    throw new ValueError(
      `The number in "${text}" has a comma or a separator in it.`,
      'Use a point for decimals and nothing between thousands, as in 1250.5.',
    )
  }
  const unit = parseUnit(parts.unit)
  const value = toSI(parts.number, unit)
  if (!Number.isFinite(value)) throw new ValueError(`"${text}" is too large.`, 'Check its exponent.')
  return { value, dimension: unit.dimension }
}

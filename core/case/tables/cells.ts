import { plainText } from '../../formula/units.ts'

const MISSING = /^(|-+|n\/?a|n\.a\.|nan|null|none|#n\/a|\?)$/i
const NUMERAL = /^([<>≤≥]=?)?\s*([+-]?)((?:\d[\d.,' ]*\d|\d)[.,]?|[.,]\d+)(?:[eE]([+-]?\d+))?\s*(\D.*)?$/
const TIME_OF_DAY = String.raw`(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?`
const CLOCK = new RegExp(`^${TIME_OF_DAY}$`, 'i')
const DATE = new RegExp(
  String.raw`^(\w{1,9})([-/. ])\s*(\w{1,9})(?:,?\s*[-/. ]\s*(\d{2,4}))?(?:[T ,]+${TIME_OF_DAY}\s*(Z|[+-]\d\d:?\d\d)?)?$`,
  'i',
)
/** No number or date is this long, and the patterns are slow on a long text. */
const LONGEST = 100
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']

export const isMissing = (cell: string): boolean => MISSING.test(plainText(cell))

export type DecimalMark = '.' | ','

/** The whole part and the fraction under each mark. Thousands are grouped only where there is no exponent. */
const DIGITS = (['.', ','] as const).map((mark) => {
  const form = (whole: string) => new RegExp(String.raw`^(${whole})(?:[${mark}](\d*))?$`)
  const other = mark === '.' ? ',' : '.'
  return {
    mark,
    plain: form(String.raw`\d*`),
    grouped: form(String.raw`\d*|[1-9]\d{0,2}(?:[${other}' ]\d{3})+`),
  }
})

/** A number as it is written, before its marks are understood. */
export interface Numeral {
  /** For "<0.01" and ">100". */
  readonly bound?: 'below' | 'above'
  readonly unit?: string
  /** Its value under each decimal mark with which it makes sense. */
  readonly readings: Partial<Record<DecimalMark, number>>
}

export function readNumeral(cell: string): Numeral | undefined {
  const match = cell.length < LONGEST && NUMERAL.exec(plainText(cell).replace('’', "'"))
  if (!match || /^[-/:.,]/.test(match.at(5) ?? '')) return undefined
  const [bound, sign, digits, exponent = '0', unit] = [
    match.at(1),
    match[2],
    match[3],
    match.at(4),
    match.at(5),
  ]
  const readings: Numeral['readings'] = {}
  for (const { mark, plain, grouped } of DIGITS) {
    const parts = (match.at(4) === undefined ? grouped : plain).exec(digits)
    if (parts)
      readings[mark] = Number(`${sign}0${parts[1].replace(/\D/g, '')}.${parts.at(2) ?? ''}0e${exponent}`)
  }
  if (Object.keys(readings).length === 0) return undefined
  return { readings, unit, bound: bound === undefined ? undefined : /[<≤]/.test(bound) ? 'below' : 'above' }
}

function secondsOf([hours = '0', minutes = '0', seconds = '0', half]: readonly (
  string | undefined
)[]): number {
  const hour =
    half === undefined ? Number(hours) : (Number(hours) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0)
  return 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(',', '.'))
}

/** The seconds of h:mm or h:mm:ss. */
export function readClock(cell: string): number | undefined {
  const match = CLOCK.exec(cell)
  return match ? secondsOf(match.slice(1)) : undefined
}

export type DateOrder = 'day-first' | 'month-first'

/** Seconds since 1970 under each order in which the cell is a real date. One with no year is empty. */
export function readDate(cell: string): Partial<Record<DateOrder, number>> | undefined {
  const match = cell.length < LONGEST ? DATE.exec(plainText(cell)) : null
  if (!match) return undefined
  const [a, separator, b, c, zone] = [match[1], match[2], match[3], match.at(4), match.at(9)]
  if (c === undefined) return separator === '/' && /^\d\d?\/\d\d?\b/.test(cell) ? {} : undefined
  const [, sign = '+', hours = '0', minutes = '0'] = /([+-])(\d\d):?(\d\d)/.exec(zone ?? '') ?? []
  const shift = Number(`${sign}1`) * secondsOf([hours, minutes])
  function instant(year: string, month: string, day: string): number | undefined {
    const monthIndex = /^\d+$/.test(month)
      ? Number(month) - 1
      : MONTHS.indexOf(month.slice(0, 3).toLowerCase())
    // As spreadsheets read a year of two digits.
    const fullYear = year.length === 2 ? Number(year) + (Number(year) < 30 ? 2000 : 1900) : Number(year)
    const date = new Date(Date.UTC(fullYear, monthIndex, Number(day)))
    const isReal = year.length !== 3 && date.getUTCMonth() === monthIndex && date.getUTCDate() === Number(day)
    return isReal ? date.getTime() / 1000 + secondsOf(match?.slice(5, 9) ?? []) - shift : undefined
  }
  const [dayFirst, monthFirst] =
    a.length === 4 && /^\d/.test(a)
      ? [instant(a, b, c), instant(a, b, c)]
      : [instant(c, b, a), instant(c, a, b)]
  // Named months, and points between the numbers, leave no doubt.
  const isCertain = /[a-z]/i.test(a + b) || separator === '.'
  const readings = {
    'day-first': isCertain ? (dayFirst ?? monthFirst) : dayFirst,
    'month-first': isCertain ? (dayFirst ?? monthFirst) : monthFirst,
  }
  return (dayFirst ?? monthFirst) === undefined ? undefined : readings
}

export function looksLikeValue(cell: string): boolean {
  if (cell.length >= 50 || !/\d/.test(cell)) return false
  const numeral = readNumeral(cell)
  return (
    (numeral !== undefined && (numeral.unit ?? '%') === '%') ||
    (readDate(cell) ?? readClock(cell)) !== undefined ||
    /^[\d.,]+ [a-zA-Z/]{1,5}$/.test(cell)
  )
}

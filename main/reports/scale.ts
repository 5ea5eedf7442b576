import { formatNumber } from '../../core/formula/kinds.ts'
import type { Range } from '../../core/maths/extremes.ts'
import { multiplesBetween, roundStep } from '../../core/maths/ticks.ts'

/** Differences this small are the solver's rounding, and magnifying them would draw a false pattern. */
export const isUniform = ([low, high]: Range): boolean =>
  high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high))

/** With enough digits to tell apart values that are `step` apart. */
export function tickText(value: number, step: number): string {
  if (Math.abs(value) < 1e-6 * step) return '0'
  const digits = Math.ceil(Math.log10(Math.abs(value) / step)) + 2
  return formatNumber(value, Math.min(Math.max(digits, 3), 15))
}

/** About `count` round values within a range that is not empty. */
export function ticksOf([low, high]: Range, count: number): { value: number; text: string }[] {
  const step = roundStep((high - low) / Math.max(count, 1) / 1.4)
  return multiplesBetween(low, high, step).map((value) => ({ value, text: tickText(value, step) }))
}

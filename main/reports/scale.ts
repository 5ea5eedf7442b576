import { formatNumber } from '../../core/formula/kinds.ts'
import type { Range } from '../../core/maths/extremes.ts'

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
  const rough = (high - low) / Math.max(count, 1)
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => 1.4 * factor * power >= rough) ?? 10)
  const first = Math.ceil(low / step - 1e-6)
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, at) => {
    const value = (first + at) * step
    return { value, text: tickText(value, step) }
  })
}

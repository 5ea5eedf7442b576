import { formatNumber } from '../../formula/kinds.ts'
import { arithmeticMean, scalarProduct } from '../../maths/sums.ts'

export interface Check {
  readonly label: string
  /** What the paper prints, where it prints anything. */
  readonly printed?: number
  /** From the paper, a closed form or theory. For a bound, the bound. */
  readonly expected: number
  readonly computed: number
  /** How `computed` is judged, such as "within 3 %" or "at most". */
  readonly criterion: string
  readonly passed: boolean
}

/** Errors at a series of refinements. */
export interface Convergence {
  readonly title: string
  /** What is refined, such as "1/h", and its rising values. */
  readonly refined: string
  readonly levels: readonly number[]
  readonly columns: readonly {
    readonly label: string
    readonly errors: readonly number[]
    /** Between each level and the next. */
    readonly orders: readonly number[]
    readonly printed?: readonly number[]
  }[]
}

// Every comparison is written so that a result which is not a number fails it.

export function within(label: string, computed: number, expected: number, tolerance: number): Check {
  const passed = Math.abs(computed - expected) <= tolerance
  return { label, expected, computed, criterion: `within ${formatNumber(tolerance)}`, passed }
}

export function withinShare(label: string, computed: number, expected: number, share: number): Check {
  const { passed } = within(label, computed, expected, share * Math.abs(expected))
  return { label, expected, computed, criterion: `within ${formatNumber(100 * share)} %`, passed }
}

export function between(label: string, computed: number, low: number, high: number): Check {
  const criterion = `from ${formatNumber(low)} to ${formatNumber(high)}`
  return {
    label,
    expected: (low + high) / 2,
    computed,
    criterion,
    passed: computed >= low && computed <= high,
  }
}

export function atMost(label: string, computed: number, bound: number): Check {
  return { label, expected: bound, computed, criterion: 'at most', passed: computed <= bound }
}

export function atLeast(label: string, computed: number, bound: number): Check {
  return { label, expected: bound, computed, criterion: 'at least', passed: computed >= bound }
}

/** Adds the paper's own figure, which is the expected one unless given. */
export const asPrinted = (check: Check, printed = check.expected): Check => ({ ...check, printed })

/** Of errors at rising `levels`, or at levels that double. */
export function ordersOf(errors: readonly number[], levels = errors.map((_, at) => 2 ** at)): number[] {
  return errors
    .slice(1)
    .map((fine, at) => Math.log(errors[at] / fine) / Math.log(levels[at + 1] / levels[at]))
}

/** `rows` has the errors at each level, by the label of their column. */
export function convergence<Label extends string>(
  title: string,
  refined: string,
  levels: readonly number[],
  rows: readonly Record<Label, number>[],
  printed: Partial<Record<Label, readonly number[]>> = {},
) {
  const errors = (label: Label) => rows.map((row) => row[label])
  const orders = (label: Label) => ordersOf(errors(label), [...levels])
  const columns = (Object.keys(rows[0]) as Label[]).map((label) => ({
    ...{ label, errors: errors(label), orders: orders(label) },
    printed: printed[label]?.slice(0, levels.length),
  }))
  const table: Convergence = { title, refined, levels, columns }
  return { table, errors, orders, finestOrder: (label: Label) => orders(label)[levels.length - 2] }
}

/** The slope of the least-squares line through the logarithms of errors and of their levels. */
export function fittedOrder(errors: readonly number[], levels: readonly number[]): number {
  const mean = arithmeticMean(levels.map(Math.log))
  const offsets = levels.map((level) => Math.log(level) - mean)
  return -scalarProduct(offsets, errors.map(Math.log)) / scalarProduct(offsets, offsets)
}

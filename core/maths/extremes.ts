export type Range = readonly [low: number, high: number]

/** The least and the greatest of all the values. Both are NaN if any value is. */
export function rangeOf(...arrays: readonly ArrayLike<number>[]): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity]
  for (const values of arrays) {
    for (let at = 0; at < values.length; at++) {
      low = Math.min(low, values[at])
      high = Math.max(high, values[at])
    }
  }
  return [low, high]
}

export const lowestOf = (values: ArrayLike<number>): number => rangeOf(values)[0]
export const highestOf = (values: ArrayLike<number>): number => rangeOf(values)[1]

/** Of the finite values; with none, low is above high. */
export function finiteRange(lists: Iterable<ArrayLike<number>>): Range {
  let [low, high] = [Infinity, -Infinity]
  for (const values of lists) {
    for (let at = 0; at < values.length; at++) {
      if (!Number.isFinite(values[at])) continue
      low = Math.min(low, values[at])
      high = Math.max(high, values[at])
    }
  }
  return [low, high]
}

/** The largest size of a value. Not a number if any is none. */
export function largest(values: ArrayLike<number>): number {
  const [low, high] = rangeOf(values)
  return Math.max(0, -low, high)
}

/** The largest size of a difference between two lists. Not a number if any is none. */
export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let most = 0
  for (let at = 0; at < a.length; at++) most = Math.max(most, Math.abs(a[at] - b[at]))
  return most
}

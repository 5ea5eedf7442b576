/** Round values from `low` to `high`, about `count` intervals apart. */
export function ticksBetween(low: number, high: number, count: number): number[] {
  const rough = (high - low) / Math.max(1, count)
  if (!(rough > 1e-13 * Math.abs(high))) return [low]
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= 0.8 * rough) ?? 10)
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)]
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step + 0)
}

/** Significant digits that tell the values of a range apart. */
export function digitsFor(low: number, high: number): number {
  const size = Math.max(Math.abs(low), Math.abs(high))
  return high > low ? Math.min(12, Math.max(4, 2 + Math.ceil(Math.log10(size / (high - low))))) : 4
}

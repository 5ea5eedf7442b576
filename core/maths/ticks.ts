/** 1, 2 or 5 times a power of ten: the least that is no shorter than the given one. */
export function roundStep(shortest: number): number {
  const power = 10 ** Math.floor(Math.log10(shortest))
  return power * ([1, 2, 5].find((factor) => factor * power >= shortest) ?? 10)
}

/** From `low` to `high`, with the ends if only rounding puts them outside. */
export function multiplesBetween(low: number, high: number, step: number): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)]
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step + 0)
}

/** Round values from `low` to `high`, about `count` intervals apart. */
export function ticksBetween(low: number, high: number, count: number): number[] {
  const rough = (high - low) / Math.max(1, count)
  return rough > 1e-13 * Math.abs(high) ? multiplesBetween(low, high, roundStep(0.8 * rough)) : [low]
}

/** Significant digits that tell the values of a range apart. */
export function digitsFor(low: number, high: number): number {
  const size = Math.max(Math.abs(low), Math.abs(high))
  return high > low ? Math.min(12, Math.max(4, 2 + Math.ceil(Math.log10(size / (high - low))))) : 4
}

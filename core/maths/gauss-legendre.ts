/** On the interval from 0 to 1, rising. The points are the roots of Legendre's polynomial. */
export function gaussLegendre(count: number): { at: number; weight: number }[] {
  return Array.from({ length: count }, (_, root) => {
    let [x, slope] = [-Math.cos((Math.PI * (root + 0.75)) / (count + 0.5)), 0]
    for (let pass = 0; pass < 8; pass++) {
      let [value, before] = [x, 1]
      for (let n = 2; n <= count; n++)
        [value, before] = [((2 * n - 1) * x * value - (n - 1) * before) / n, value]
      slope = (count * (x * value - before)) / (x * x - 1)
      x -= value / slope
    }
    return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope ** 2) }
  })
}

/** How far each point of the two-point rule lies from the middle, in widths of the interval. */
export const TWO_POINT_OFFSET = Math.sqrt(1 / 12)

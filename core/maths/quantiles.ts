/** Where the integral of an even density, from zero, reaches `area`. */
function reach(density: (x: number) => number, area: number): number {
  const width = 1e-3
  for (let [x, left] = [0, area]; ; x += width) {
    const slice = (width * (density(x) + 4 * density(x + width / 2) + density(x + width))) / 6
    if (slice >= left || slice < 1e-17) return x + width * Math.min(1, left / slice)
    left -= slice
  }
}

export const normalQuantile = (share: number): number =>
  Math.sign(share - 0.5) *
  reach((x) => Math.exp(-(x ** 2) / 2) / Math.sqrt(2 * Math.PI), Math.abs(share - 0.5))

/** How many standard errors either way hold 95 %, by Student's distribution. */
export function studentFactor(freedom: number): number {
  // Γ((ν + 1) / 2) / Γ(ν / 2), by its recurrence from ν = 1 or 2.
  let ratio = freedom % 2 === 1 ? 1 / Math.sqrt(Math.PI) : Math.sqrt(Math.PI) / 2
  for (let lower = 2 - (freedom % 2); lower < freedom; lower += 2) ratio *= (lower + 1) / lower
  return reach(
    (x) => (ratio / Math.sqrt(freedom * Math.PI)) * (1 + x ** 2 / freedom) ** (-(freedom + 1) / 2),
    0.475,
  )
}

/** The value below which `share` of the sample lies, each member standing for the middle of its slice. */
export function percentile(sample: readonly number[], share: number): number {
  const sorted = sample.toSorted((a, b) => a - b)
  const rank = Math.min(Math.max(share * sorted.length - 0.5, 0), sorted.length - 1)
  return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)])
}

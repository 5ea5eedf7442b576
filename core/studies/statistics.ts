/** Evenly from 0 to 1, and the same for the same seed: a counter through MurmurHash3's final mix. */
export function randomNumbers(seed: number): () => number {
  const mix = (value: number) => {
    const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
    return (twice ^ (twice >>> 16)) >>> 0
  }
  let counter = mix(seed)
  return () => (mix((counter += 0x9e3779b9)) + 0.5) / 2 ** 32
}

/** Points in the unit cube, one in each of `count` slices of every axis (McKay, Beckman and Conover 1979). */
export function latinHypercube(count: number, axes: number, seed: number): number[][] {
  const random = randomNumbers(seed)
  const columns = Array.from({ length: axes }, () => {
    const slices = Array.from({ length: count }, (_, slice) => ({
      at: (slice + random()) / count,
      order: random(),
    }))
    return slices.sort((a, b) => a.order - b.order).map(({ at }) => at)
  })
  return Array.from({ length: count }, (_, member) => columns.map((column) => column[member]))
}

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

export const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, at) => sum + value * b[at], 0)
export const rootMeanSquare = (values: readonly number[]): number =>
  Math.sqrt(dot(values, values) / values.length)

/** Of a small symmetric positive definite matrix, by Gauss and Jordan. */
export function inverse(matrix: readonly (readonly number[])[]): number[][] {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))])
  rows.forEach((_, pivot) => {
    const unit = rows[pivot].map((value) => value / rows[pivot][pivot])
    rows.forEach(
      (row, i) => (rows[i] = i === pivot ? unit : row.map((value, j) => value - row[pivot] * unit[j])),
    )
  })
  return rows.map((row) => row.slice(matrix.length))
}

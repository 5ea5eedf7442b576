/** A coefficient at many points, or one number for them all. */
export type Values = Float64Array | number

/** The sum of products, point by point. Terms with a factor of zero cost nothing. */
export function products(...terms: readonly (readonly [Values, Values])[]): Values {
  let uniform = 0
  let sum: Float64Array | undefined
  for (const term of terms) {
    const [a, b] = typeof term[0] === 'number' ? term : [term[1], term[0]]
    if (typeof b === 'number') uniform += (a as number) * b
    else if (typeof a !== 'number') {
      sum ??= new Float64Array(b.length)
      for (let at = 0; at < b.length; at++) sum[at] += a[at] * b[at]
    } else if (a !== 0) addScaled((sum ??= new Float64Array(b.length)), a, b)
  }
  if (sum && uniform !== 0) for (let at = 0; at < sum.length; at++) sum[at] += uniform
  return sum ?? uniform
}

export const dot = (a: readonly Values[], b: readonly Values[]): Values =>
  products(...a.map((part, axis) => [part, b[axis]] as const))

export const spread = (values: Values, count: number): Float64Array =>
  typeof values === 'number' ? new Float64Array(count).fill(values) : values

export const valueAt = (values: Values, point: number): number =>
  typeof values === 'number' ? values : values[point]

/** y ← y + scale · x, which is returned. */
export function addScaled(y: Float64Array, scale: number, x: Float64Array): Float64Array {
  for (let at = 0; at < y.length; at++) y[at] += scale * x[at]
  return y
}

export function inner(a: Float64Array, b: Values): number {
  let sum = 0
  if (typeof b === 'number') for (let at = 0; at < a.length; at++) sum += a[at] * b
  else for (let at = 0; at < a.length; at++) sum += a[at] * b[at]
  return sum
}

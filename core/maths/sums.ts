export function totalOf(terms: ArrayLike<number>): number {
  let total = 0
  for (let at = 0; at < terms.length; at++) total += terms[at]
  return total
}

export const arithmeticMean = (values: ArrayLike<number>): number => totalOf(values) / values.length

export const productOf = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1)

export const scalarProduct = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, part, k) => sum + part * b[k], 0)

export const rootMeanSquare = (values: readonly number[]): number =>
  Math.sqrt(scalarProduct(values, values) / values.length)

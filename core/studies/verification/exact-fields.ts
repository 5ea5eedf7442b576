import { partialDerivative } from '../../formula/derivative.ts'
import { dot, substitution, sum, symbol, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { vector, type Vector } from '../../schemes/forms/tensors.ts'

export const [X, Y, Z, T] = ['x', 'y', 'z', 't'].map(symbol)

export const PI = Math.PI

export const gradientOf = (of: Expr): Vector => vector((axis) => partialDerivative([X, Y, Z][axis])(of))

export const divergenceOf = (of: readonly Expr[]): Expr =>
  sum(of.map((part, axis) => partialDerivative([X, Y, Z][axis])(part)))

export const atTime = (u: Expr, time: number): Expr =>
  substitution((one) => (one === T ? time : undefined))(u)

export const slopesOf = (u: Expr, dimension: number): Expr[] => gradientOf(u).slice(0, dimension)

/** ∂u/∂t − div(a ∇u) + b·∇u + r u */
export function sourceFor(
  u: Expr,
  a: readonly (readonly Expr[])[],
  b: readonly (Expr | number)[] = [],
  r = 0,
): Expr {
  const slopes = slopesOf(u, a.length)
  const spreading = divergenceOf(a.map((row) => dot(row, slopes)))
  return f`${partialDerivative(T)(u)} - ${spreading} + ${sum(b.map((part, j) => f`${part} * ${slopes[j]}`))} + ${r} * ${u}`
}

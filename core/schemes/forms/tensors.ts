import { add, divide, dot, lift, multiply, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'

/** Formulas for x, y and z. In a flat mesh the y parts are structural zeros, and cost nothing. */
export type Vector = readonly [Expr, Expr, Expr]
/** By rows. */
export type Tensor = readonly [Vector, Vector, Vector]

export const vector = (part: (axis: number) => Operand): Vector => [
  lift(part(0)),
  lift(part(1)),
  lift(part(2)),
]
export const NO_VECTOR = vector(() => ZERO)

export function tensor(part: (row: number, column: number) => Operand): Tensor {
  const rowOf = (row: number) => vector((column) => part(row, column))
  return [rowOf(0), rowOf(1), rowOf(2)]
}

export const isotropic = (size: Operand): Tensor => tensor((i, j) => (i === j ? size : 0))

export const plus = (a: Vector, b: Vector): Vector => vector((axis) => add(a[axis], b[axis]))
export const times = (by: Operand, a: Vector): Vector => vector((axis) => multiply(by, a[axis]))
export const applied = (matrix: Tensor, to: Vector): Vector => vector((row) => dot(matrix[row], to))

/** Never quite zero, so that a direction may be taken by dividing by it. */
export const length = (a: Vector): Expr => f`sqrt(${dot(a, a)} + 1e-200)`

export function cross(a: Vector, b: Vector): Vector {
  return vector((axis) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3]
    return f`${a[i]} * ${b[j]} - ${a[j]} * ${b[i]}`
  })
}

/** The inverse of the tensor whose columns are given, and its determinant. */
export function inverted([a, b, c]: Tensor): { inverse: Tensor; determinant: Expr } {
  const determinant = dot(a, cross(b, c))
  const share = divide(1, determinant)
  return {
    determinant,
    inverse: [times(share, cross(b, c)), times(share, cross(c, a)), times(share, cross(a, b))],
  }
}

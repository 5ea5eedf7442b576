import { upTo } from './indices.ts'
import { scalarProduct } from './sums.ts'

/** A tensor of one to three dimensions, by rows. */
export type Tensor = readonly (readonly number[])[]

export const square = <Entry>(dimension: number, entry: (row: number, column: number) => Entry): Entry[][] =>
  upTo(dimension).map((row) => upTo(dimension).map((column) => entry(row, column)))

export const symmetricPart = (a: Tensor): number[][] => square(a.length, (i, j) => (a[i][j] + a[j][i]) / 2)

export const applied = (a: Tensor, to: readonly number[]): number[] => a.map((row) => scalarProduct(row, to))

export const composed = (a: Tensor, b: Tensor): number[][] =>
  square(a.length, (i, j) => a[i].reduce((sum, part, k) => sum + part * b[k][j], 0))

export const meanTensor = (all: readonly Tensor[]): number[][] =>
  square(all[0].length, (i, j) => all.reduce((sum, a) => sum + a[i][j], 0) / all.length)

const cofactor = (a: Tensor, i: number, j: number): number =>
  (-1) ** (i + j) * determinant(a.toSpliced(i, 1).map((row) => row.toSpliced(j, 1)))

export const determinant = (a: Tensor): number =>
  a.length === 0 ? 1 : a[0].reduce((sum, part, j) => sum + part * cofactor(a, 0, j), 0)

export function inverse(a: Tensor): number[][] {
  const whole = determinant(a)
  return square(a.length, (i, j) => cofactor(a, j, i) / whole)
}

/** Whether the symmetric part, with `slack` added to its diagonal, is positive definite (Sylvester's test). */
export function isPositive(a: Tensor, slack = 0): boolean {
  const part = (i: number, j: number) => (a[i][j] + a[j][i]) / 2 + (i === j ? slack : 0)
  return a.every((_, last) => determinant(square(last + 1, part)) > 0)
}

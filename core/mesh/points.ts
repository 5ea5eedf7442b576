import type { Point } from './view-mesh.ts'

export const byAxis = (value: (axis: number) => number): Point => [value(0), value(1), value(2)]

/** From a list of x, y and z. */
export function pointAt(list: ArrayLike<number>, index: number): Point {
  return [list[3 * index], list[3 * index + 1], list[3 * index + 2]]
}

export const difference = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
export const scaled = (a: Point, by: number): Point => [a[0] * by, a[1] * by, a[2] * by]
export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

export const meanOf = (points: readonly Point[]): Point =>
  byAxis((axis) => points.reduce((total, point) => total + point[axis], 0) / points.length)

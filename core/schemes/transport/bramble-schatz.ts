import { constant } from '../../formula/expression.ts'
import { gaussLegendre } from '../../maths/gauss-legendre.ts'
import type { GridMesh } from '../../mesh/tensor-meshes.ts'
import { throughGaussPoints } from '../forms/spaces.ts'

/** By the index of the mixed elements: the weights of the splines that give unit mass and no moments up to 2k + 1. */
const WEIGHTS = { 0: [1], 1: [-1 / 8, 5 / 4, -1 / 8] }

/** The centred B-spline that `boxes` unit boxes make. */
function spline(boxes: number, s: number): number {
  if (boxes === 1) return s >= -0.5 && s < 0.5 ? 1 : 0
  return (
    ((boxes / 2 + s) * spline(boxes - 1, s + 0.5) + (boxes / 2 - s) * spline(boxes - 1, s - 0.5)) /
    (boxes - 1)
  )
}

/** The kernel of Bramble and Schatz (1977), at s cells from its centre. */
export function kernel(index: 0 | 1, s: number): number {
  return WEIGHTS[index].reduce((total, weight, at) => total + weight * spline(index + 2, s - (at - index)), 0)
}

const lagrangeAt = (count: number, x: number) =>
  throughGaussPoints(count, constant(x)).map(({ value }) => value)

/** By the offset of a cell, a point of the middle cell and a point of that cell: the second's weight in the first. */
function weightsOf(index: 0 | 1, count: number, reach: number): number[][][] {
  const rule = gaussLegendre(count + 2)
  return Array.from({ length: 2 * reach + 1 }, (_, offset) =>
    gaussLegendre(count).map(({ at: x }) => {
      // Between the splines' knots the integrand is a polynomial, which Gauss' rule takes exactly.
      const cuts = [0, x % 0.5, (x % 0.5) + 0.5, 1]
      const weights = new Array<number>(count).fill(0)
      for (let piece = 0; piece < 3; piece++) {
        for (const { at, weight } of rule) {
          const width = cuts[piece + 1] - cuts[piece]
          const y = cuts[piece] + width * at
          lagrangeAt(count, y).forEach(
            (shape, one) =>
              (weights[one] += width * weight * shape * kernel(index, x - y - (offset - reach))),
          )
        }
      }
      return weights
    }),
  )
}

/**
 * Makes the convolution, in place, of one part of a velocity that is given at `count` by `count` Gauss points of
 * each cell. Beyond a boundary the part along it is mirrored, and the part across it is turned about its value there.
 */
export function convolution(
  { lines, twins }: GridMesh,
  index: 0 | 1,
  count: number,
): (values: Float64Array, part: 0 | 1) => void {
  const reach = 2 * index + 1
  const weights = weightsOf(index, count, reach)
  const atEdge = lagrangeAt(count, 0)
  const cells = lines.map(({ length }) => length - 1)
  const padded = new Float64Array(count * (Math.max(...cells) + 2 * reach))
  const margin = count * reach
  const slotOf = (i: number, j: number) =>
    (Math.floor(i / count) + cells[0] * Math.floor(j / count)) * count * count +
    (i % count) +
    count * (j % count)

  function pad(size: number, isAcross: boolean): void {
    let [first, last] = [0, 0]
    for (let at = 0; at < count; at++) {
      first += atEdge[at] * padded[margin + at]
      last += atEdge[at] * padded[margin + size - 1 - at]
    }
    for (let at = 0; at < margin; at++) {
      const [low, high] = [padded[margin + at], padded[margin + size - 1 - at]]
      padded[margin - 1 - at] = twins ? high : isAcross ? 2 * first - low : low
      padded[margin + size + at] = twins ? low : isAcross ? 2 * last - high : high
    }
  }

  return (values, part) => {
    for (let axis = 0; axis < 2; axis++) {
      const size = count * cells[axis]
      for (let line = 0; line < count * cells[1 - axis]; line++) {
        for (let at = 0; at < size; at++)
          padded[margin + at] = values[axis === 0 ? slotOf(at, line) : slotOf(line, at)]
        pad(size, axis === part)
        for (let at = 0; at < size; at++) {
          let total = 0
          for (let offset = 0, from = at - (at % count); offset < weights.length; offset++) {
            const row = weights[offset][at % count]
            for (let one = 0; one < count; one++) total += row[one] * padded[from++]
          }
          values[axis === 0 ? slotOf(at, line) : slotOf(line, at)] = total
        }
      }
    }
  }
}

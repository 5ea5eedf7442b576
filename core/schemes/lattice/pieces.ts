import { gaussLegendre } from '../../maths/gauss-legendre.ts'
import { allIndices, upTo } from '../../maths/indices.ts'
import { productOf } from '../../maths/sums.ts'
import { ruleOf } from '../../mesh/quadrature-rules.ts'

/** Linear on simplices (P1), multilinear on bricks (Q1), or quadratic along each axis (Q2). */
export type Element = 'simplex' | 'brick' | 'quadratic'
/** `gauss` integrates a mass matrix exactly and `fine` an error. The last two are for simplices. */
export type Rule = 'centre' | 'gauss' | 'fine' | 'edges' | 'dual'

/** One element of the unit brick. */
export interface Piece {
  /** How many node spacings each node lies from the brick's first corner. */
  readonly nodes: readonly (readonly number[])[]
  /** Weights are shares of the brick. */
  readonly points: readonly { readonly at: readonly number[]; readonly weight: number }[]
  /** Each node's function at a point, or with an axis its slope. */
  shapes(at: ArrayLike<number>, axis?: number): number[]
  holds(at: ArrayLike<number>): boolean
}

const orderings = (axes: readonly number[]): number[][] =>
  axes.length === 0
    ? [[]]
    : axes.flatMap((first) =>
        orderings(axes.filter((axis) => axis !== first)).map((rest) => [first, ...rest]),
      )

/** Barycentric coordinates, with weights that add up to one. */
export function simplexRule(dimension: number, rule: Rule): { at: number[]; weight: number }[] {
  const corners = upTo(dimension + 1)
  if (rule === 'dual' || (rule === 'edges' && dimension === 2)) {
    // The centroid of a corner's barycentric dual cell, or the middle of the edge opposite to it.
    const own = rule === 'dual' ? corners.reduce((sum, k) => sum + 1 / (k + 1), 0) / corners.length : 0
    return corners.map((corner) => ({
      at: corners.map((k) => (k === corner ? own : (1 - own) / dimension)),
      weight: 1 / corners.length,
    }))
  }
  const shape = (['line', 'triangle', 'tetrahedron'] as const)[dimension - 1]
  const points = ruleOf(shape, rule === 'centre' ? 1 : rule === 'fine' ? 4 : 2)
  const measure = points.reduce((sum, { weight }) => sum + weight, 0)
  return points.map(({ at, weight }) => ({
    at: [1 - at[0] - at[1] - at[2], ...at.slice(0, dimension)],
    weight: weight / measure,
  }))
}

/** One simplex for each order in which a path along the brick's edges can take the axes (Kuhn 1960). */
function simplices(dimension: number, rule: Rule): Piece[] {
  const axes = upTo(dimension)
  return orderings(axes).map((order, _, { length }) => {
    const nodes = upTo(dimension + 1).map((k) => axes.map((axis) => Number(order.indexOf(axis) < k)))
    function shapes(at: ArrayLike<number>, axis?: number): number[] {
      const falling =
        axis === undefined
          ? [1, ...order.map((k) => at[k]), 0]
          : [0, ...order.map((k) => Number(k === axis)), 0]
      return nodes.map((_node, k) => falling[k] - falling[k + 1])
    }
    const points = simplexRule(dimension, rule).map(({ at, weight }) => ({
      at: axes.map((axis) => nodes.reduce((sum, node, k) => sum + at[k] * node[axis], 0)),
      weight: weight / length,
    }))
    return { nodes, points, shapes, holds: (at) => shapes(at).every((share) => share >= 0) }
  })
}

/** Lagrange's polynomials on the interval from 0 to 1, by degree. */
const LINE_SHAPES = [
  { values: (x: number) => [1 - x, x], slopes: () => [-1, 1] },
  {
    values: (x: number) => [(1 - x) * (1 - 2 * x), 4 * x * (1 - x), x * (2 * x - 1)],
    slopes: (x: number) => [4 * x - 3, 4 - 8 * x, 4 * x - 1],
  },
]

function wholeBrick(dimension: number, degree: number, rule: Rule): Piece {
  const line = gaussLegendre(rule === 'centre' ? 1 : degree + (rule === 'fine' ? 2 : 1))
  const { values, slopes } = LINE_SHAPES[degree - 1]
  const nodes = allIndices(upTo(dimension).fill(degree + 1))
  return {
    nodes,
    points: allIndices(upTo(dimension).fill(line.length)).map((point) => ({
      at: point.map((k) => line[k].at),
      weight: productOf(point.map((k) => line[k].weight)),
    })),
    shapes(at, axis) {
      const factors = upTo(dimension).map((k) => (k === axis ? slopes(at[k]) : values(at[k])))
      return nodes.map((node) => node.reduce((product, step, k) => product * factors[k][step], 1))
    },
    holds: () => true,
  }
}

export const piecesOf = (dimension: number, element: Element, rule: Rule): Piece[] =>
  element === 'simplex'
    ? simplices(dimension, rule)
    : [wholeBrick(dimension, element === 'brick' ? 1 : 2, rule)]

import { ONE, ZERO, type Expr } from '../../formula/expression.ts'
import type { Arena } from '../../kernels/arena.ts'
import { largest } from '../../maths/extremes.ts'
import { square } from '../../maths/small-tensors.ts'
import { wrapped, type Points } from '../lattice/interpolation.ts'
import { Breakdown } from '../lattice/matrix.ts'
import { Sampler } from '../lattice/sampler.ts'
import { products, type Values } from '../lattice/values.ts'
import { lookUpOf, type Structure } from './structures.ts'

/** The names of variables in a medium's formulas. The slow ones are x, y, z, t and the unknown, u. */
export const AXES = ['x', 'y', 'z'] as const
/** Position as a share of the period, and time as a share of the cycle: each from 0 up to 1. */
export const FAST_AXES = ['cell.x', 'cell.y', 'cell.z'] as const
export const PHASE = 'cell.t'

export type Variables = Readonly<Partial<Record<string, Values>>>

/** The coefficients of capacity · ∂u/∂t − div(diffusion ∇u) + velocity · ∇u + decay · u. */
export interface Medium {
  /** m, along each axis. */
  readonly period: readonly number[]
  /** s, if the formulas use the phase. */
  readonly cycle?: number
  readonly diffusion: readonly (readonly Expr[])[]
  readonly velocity?: readonly Expr[]
  readonly decay?: Expr
  readonly capacity?: Expr
  /** By the name that the formulas use. */
  readonly structures?: Readonly<Record<string, Structure>>
}

/** Diffusion, velocity, decay and capacity at many points. */
export interface Coefficients {
  readonly a: readonly (readonly Values[])[]
  readonly b: readonly Values[]
  readonly r: Values
  readonly k: Values
}

export const isotropic = (dimension: number, size: Expr): Expr[][] =>
  square(dimension, (i, j) => (i === j ? size : ZERO))

export const formulasOf = ({ period, diffusion, velocity, decay = ZERO, capacity = ONE }: Medium): Expr[] => [
  ...diffusion.flat(),
  ...(velocity ?? period.map(() => ZERO)),
  decay,
  capacity,
]

export const slowPlace = (points: readonly Values[]): Variables =>
  Object.fromEntries(points.map((values, axis) => [AXES[axis], values]))

/** The fast variables, and the structures, at points that are moved by `origin`. */
export function fastPlace(
  { period, structures = {} }: Pick<Medium, 'period' | 'structures'>,
  points: Points,
  origin = period.map(() => 0),
): Record<string, Float64Array> {
  const shares = points.map((along, k) => along.map((x) => wrapped((origin[k] + x) / period[k])))
  const at = new Float64Array(period.length)
  const sampled = (lookUp: ReturnType<typeof lookUpOf>) =>
    shares[0].map((_, point) => {
      for (let k = 0; k < at.length; k++) at[k] = shares[k][point]
      return lookUp(at)
    })
  return Object.fromEntries([
    ...shares.map((values, axis) => [FAST_AXES[axis], values] as const),
    ...Object.entries(structures).map(([name, structure]) => [name, sampled(lookUpOf(structure))] as const),
  ])
}

const isAboveZero = (values: Values) =>
  typeof values === 'number' ? values > 0 : values.every((one) => one > 0)
const isFinite = (values: Values) => Number.isFinite(typeof values === 'number' ? values : largest(values))

/** Whether the leading minors are positive at every point: for a symmetric tensor, whether it is positive definite. */
function hasPositiveMinors(a: Coefficients['a']): boolean {
  if (!a.every((row, i) => isAboveZero(row[i]))) return false
  if (a.every((row, i) => row.every((part, j) => i === j || part === 0))) return true
  const minor = (i: number, j: number) => products([a[0][i], a[1][j]], [products([-1, a[0][j]]), a[1][i]])
  if (!isAboveZero(minor(0, 1))) return false
  return (
    a.length < 3 ||
    isAboveZero(products([a[2][0], minor(1, 2)], [a[2][1], minor(2, 0)], [a[2][2], minor(0, 1)]))
  )
}

/** Whether the symmetric part is positive definite at every point. */
export const isElliptic = (a: Coefficients['a']): boolean =>
  hasPositiveMinors(
    square(a.length, (i, j) =>
      i === j || a[i][j] === a[j][i] ? a[i][j] : products([0.5, a[i][j]], [0.5, a[j][i]]),
    ),
  )

/** Takes a medium's coefficients at many points. A variable keeps its values until it is given again. */
export function mediumSampler(
  arena: Arena,
  medium: Medium,
  count: number,
): (variables?: Variables) => Coefficients {
  const sampler = new Sampler(arena, count, formulasOf(medium))
  const d = medium.period.length
  return (variables = {}) => {
    const all = sampler.set(variables).values()
    const a = square(d, (i, j) => all[d * i + j])
    const [r, k] = all.slice(-2)
    if (!all.every(isFinite) || !hasPositiveMinors(a) || !isAboveZero(k)) {
      throw new Breakdown(
        'Somewhere a coefficient is not finite, or a diffusion tensor or capacity is not positive. Check the formulas over the whole range of their variables.',
      )
    }
    return { a, b: all.slice(d * d, -2), r, k }
  }
}

import type { Expr } from '../../../formula/expression.ts'
import { Arena } from '../../../kernels/arena.ts'
import { MultiscaleSolver } from '../../../models/multiscale/solver.ts'
import { slowPlace } from '../../../schemes/cells/medium.ts'
import type { Points } from '../../../schemes/lattice/interpolation.ts'
import { LatticeSpace, VALUE } from '../../../schemes/lattice/lattice-space.ts'
import { Sampler } from '../../../schemes/lattice/sampler.ts'
import { products, spread, type Values } from '../../../schemes/lattice/values.ts'
import { slopesOf } from '../exact-fields.ts'
import { spaceOf } from './paper-case.ts'

/** Formulas at points, as a function of time. */
export function sampled(formulas: readonly Expr[], points: Points): (time?: number) => Float64Array[] {
  const sampler = new Sampler(new Arena(), points[0].length, formulas).set(slowPlace(points))
  return (t = 0) =>
    sampler
      .set({ t })
      .values()
      .map((values) => spread(values, points[0].length))
}

export interface Norms {
  readonly L2: number
  readonly H1: number
}

const squared = (space: LatticeSpace, parts: readonly Values[]) =>
  space.integral(products(...parts.map((part) => [part, part] as const)))

/** Squared norms of a value and its gradient at the Gauss points. */
function squaredNorms(space: LatticeSpace, [value, ...slopes]: readonly Values[]): Norms {
  return { L2: squared(space, [value]), H1: squared(space, [value, ...slopes]) }
}

const partsOf = (space: LatticeSpace, nodal: Float64Array) =>
  [VALUE, ...space.axes].map((part) => space.atPoints(nodal, part))

const rooted = ({ L2, H1 }: Norms): Norms => ({ L2: Math.sqrt(L2), H1: Math.sqrt(H1) })

export const normsOf = (space: LatticeSpace, nodal: Float64Array): Norms =>
  rooted(squaredNorms(space, partsOf(space, nodal)))

/** Of a solver's present state against a formula, and the formula's own norms. */
export function errorsAgainst(solver: MultiscaleSolver, exact: Expr): Norms & { exact: Norms } {
  const space = new LatticeSpace({ ...spaceOf(solver).options, rule: 'fine' })
  const wanted = sampled([exact, ...slopesOf(exact, space.axes.length)], space.points)(solver.evolution.time)
  const errors = partsOf(space, solver.evolution.u).map((part, at) => products([1, part], [-1, wanted[at]]))
  return { ...rooted(squaredNorms(space, errors)), exact: rooted(squaredNorms(space, wanted)) }
}

export const normsOnly = ({ L2, H1 }: Norms): Norms => ({ L2, H1 })

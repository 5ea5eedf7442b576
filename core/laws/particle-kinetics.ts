import { implicitRoot, partialDerivative } from '../formula/derivative.ts'
import { clamp, substitution, symbol, type Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'
import { GAS_CONSTANT } from '../formula/unit-table.ts'

/** How many times faster a reaction is at T than at `reference`; energy in J/mol. */
export const arrhenius = (T: Expr, energy: number, reference: number): Expr =>
  f`exp(${-energy / GAS_CONSTANT} * (1 / ${T} - ${1 / reference}))`

/** The conversion that dX/dt = K (1 − X)^order reaches from `start`, where `exposure` is K Δt. */
export function genericConversion(start: Expr, exposure: Expr, order: number): Expr {
  const left = f`max(1 - ${start}, 1e-30)`
  if (order === 1) return f`1 - ${left} * exp(-${exposure})`
  return f`1 - ${left} * max(1 - ${1 - order} * ${exposure} * ${left}^${order - 1}, 0)^${1 / (1 - order)}`
}

/** Times to full conversion at a unit concentration, if each step alone set the pace [s·mol/m³]. */
export interface CoreResistances {
  readonly film: number
  readonly diffusion: number
  readonly reaction: number
}

/** Under diffusion alone the first rate is infinite, so a film of this share of the resistance is always there. */
const LEAST_FILM = 1e-4
const ITERATIONS = 8
const DEEPEST = 1 - 1e-6

/**
 * The conversion that a shrinking core reaches from `start`, by the integrated law (Levenspiel 1999).
 * `exposure` is the concentration times Δt, in the units of the resistances.
 */
export function coreConversion(start: Expr, exposure: Expr, resistances: CoreResistances): Expr {
  const total = resistances.film + resistances.diffusion + resistances.reaction
  const [diffusion, reaction] = [resistances.diffusion / total, resistances.reaction / total]
  const film = resistances.film / total + LEAST_FILM * diffusion
  // Of the depth that the reacted shell has, as a share of the radius.
  const converted = (depth: Expr) => f`${depth} * (3 - ${depth} * (3 - ${depth}))`
  const time = (depth: Expr) =>
    f`${film} * ${converted(depth)} + ${diffusion} * ${depth}^2 * (3 - 2 * ${depth}) + ${reaction} * ${depth}`

  const before = f`1 - max(1 - ${start}, 0)^${1 / 3}`
  const target = clamp(f`${time(before)} + ${exposure} / ${total}`, 0, film + diffusion + reaction)
  const linear = 3 * film + reaction
  // Starts at the root of a quadratic that lies above the law, and so from below.
  let depth = f`max(2 * ${target} / (${linear} + sqrt(${linear ** 2} + ${12 * diffusion} * ${target})), ${before})`
  const x = symbol('depth')
  const improved = f`${x} - (${time(x)} - ${target}) / ${partialDerivative(x)(time(x))}`
  for (let pass = 0; pass < ITERATIONS; pass++) {
    const last = clamp(depth, 0, DEEPEST)
    depth = substitution((other) => (other === x ? last : undefined))(improved)
  }
  return converted(
    implicitRoot(clamp(depth, 0, DEEPEST), [target], (root, reached) => f`${time(root)} - ${reached}`),
  )
}

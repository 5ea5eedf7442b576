import { apply, sum, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { redlichKwong } from '../../laws/redlich-kwong.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import { idealVolume, type Component, type PureState } from './component.ts'

/** A fluid phase of given composition, per mole. */
export interface Mixture extends PureState {
  readonly molarMass: Expr
  /** Holds where the gas is too near to condensing for its equation of state. */
  readonly isCondensing?: Expr
}

/**
 * Amagat's volumes, ideal mixing of enthalpies, and viscosities mixed by their logarithms in a liquid (Coats 1980).
 * The first member makes up whatever the fractions lack of one, so that an empty phase has properties too.
 */
export function mixture(
  phase: FluidPhase,
  p: Expr,
  T: Expr,
  fractions: ReadonlyMap<Component, Expr>,
): Mixture {
  const others = sum([...fractions.values()].slice(1))
  const members = [...fractions].map(([component, given], at) => {
    const fraction = at === 0 ? f`1 - ${others}` : given
    return { component, fraction, ...component.stateIn(phase, p, T, fraction) }
  })
  const mean = (value: (member: (typeof members)[number]) => Expr | number) =>
    sum(members.map((member) => f`${member.fraction} * ${value(member)}`))
  const common = {
    molarMass: mean(({ component }) => component.molarMass),
    enthalpy: mean(({ enthalpy }) => enthalpy),
    volume: mean(({ volume }) => volume),
  }
  if (phase !== 'gas') {
    const mixed = apply('exp', [mean(({ viscosity }) => f`log(${viscosity})`)])
    return { ...common, viscosity: members.length === 1 ? members[0].viscosity : mixed }
  }
  const real = members.flatMap(({ component: { critical }, fraction }) =>
    critical ? [{ critical, fraction }] : [],
  )
  const viscosity = mean((member) => member.viscosity)
  if (real.length === 0) return { ...common, viscosity }
  const { compressibility, departure, isCondensing } = redlichKwong(p, T, real)
  const volume = f`${common.volume} + (${compressibility} - 1) * ${idealVolume(p, T)}`
  return { ...common, volume, enthalpy: f`${common.enthalpy} + ${departure}`, viscosity, isCondensing }
}

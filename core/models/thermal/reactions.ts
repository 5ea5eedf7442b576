import { formatNumber } from '../../formula/kinds.ts'
import { parseEquation } from '../schema/equation.ts'
import { located } from '../schema/input-error.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { Component } from './component.ts'
import type { ThermalInput } from './schema.ts'

/** Rounded coefficients and molar masses leave a reaction this far out of balance. */
const MASS_SLACK = 0.02

export interface Reaction {
  /** mol/m³/s of the first reactant. */
  readonly rate: Law
  /** J per mole of the first reactant. */
  readonly heat: number
  /** Moles made per mole of the first reactant; negative if used. */
  yieldOf(component: Component): number
}

/** The formula variables that tell how much of a component there is. */
const variablesOf = ({ name, phases }: Component) => [
  ...phases.map((phase) => `${phase}.${name}`),
  ...(phases.includes('gas') ? [`pp.${name}`] : []),
]

export function readReactions(
  { reactions = [] }: ThermalInput,
  components: readonly Component[],
  scope: Scope,
): Reaction[] {
  return reactions.map((given) => {
    const path = scope.pathOf(given, 'equation')
    const { reactants, products } = located(path, () =>
      parseEquation(
        given.equation,
        components.map(({ name }) => name),
      ),
    )
    const fixed = given.rate.rules.variables.filter((name) => !name.includes('.'))
    const rate = scope.law(given.rate, [...fixed, ...components.flatMap(variablesOf)])

    const [before, after] = [reactants, products].map((side) =>
      components.reduce((grams, { name, molarMass }) => grams + 1000 * molarMass * (side.get(name) ?? 0), 0),
    )
    if (Math.abs(after / before - 1) > MASS_SLACK) {
      scope.warn(
        path,
        `The reaction is unbalanced in mass: it makes ${formatNumber(after, 3)} g from ${formatNumber(before, 3)} g.`,
      )
    }
    for (const reactant of components.filter(({ name }) => reactants.has(name))) {
      if (variablesOf(reactant).some((name) => rate.variables.includes(name))) continue
      scope.warn(rate.path, `It does not depend on ${reactant.name}, so the run will stop if that runs out.`)
    }
    return {
      rate,
      heat: given.heat,
      yieldOf: ({ name }) => (products.get(name) ?? 0) - (reactants.get(name) ?? 0),
    }
  })
}

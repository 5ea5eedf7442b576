import { formatNumber } from '../../../formula/kinds.ts'
import { suggestName } from '../../../formula/value-error.ts'
import { parseEquation } from '../../schema/equation.ts'
import { InputError, located, type Path } from '../../schema/input-error.ts'
import type { Law, Scope } from '../../schema/scope.ts'
import type { HeapInput } from '../schema.ts'
import type { Mineral } from './minerals.ts'
import type { ReactionInput } from './schema.ts'
import type { Species } from './species.ts'

export type Kinetics =
  | { readonly law: 'formula'; readonly rate: Law }
  | { readonly law: 'generic'; readonly rate: Law; readonly order: number }
  | { readonly law: 'core'; readonly reagent: Species; readonly given: NonNullable<ReactionInput['core']> }

/** Its extent counts moles of its mineral, or of its first reactant if it uses none. */
export interface Reaction {
  /** For messages. */
  readonly name: string
  readonly mineral?: Mineral
  readonly kinetics: Kinetics
  readonly activation: ReactionInput['activation']
  /** J/mol */
  readonly heat: number
  /** Moles made per mole of extent; negative if used. */
  readonly yieldOf: (part: Species | Mineral) => number
}

export const usesSize = ({ kinetics }: Reaction): boolean =>
  kinetics.law === 'core' || kinetics.rate.variables.includes('radius')

const variablesOf = ({ name, gas }: Species) => [`c.${name}`, `water.${name}`, ...(gas ? [`pp.${name}`] : [])]

interface Context {
  readonly input: HeapInput
  readonly species: readonly Species[]
  readonly minerals: readonly Mineral[]
  readonly scope: Scope
}

function readKinetics(
  given: ReactionInput,
  mineral: Mineral | undefined,
  reagents: readonly Species[],
  context: Context,
): Kinetics {
  const { input, species, minerals, scope } = context
  const refuse = (key: string, cause: string, mend: string) =>
    new InputError(scope.pathOf(given, key), cause, mend)
  const { rate, order, core } = given
  if (!mineral && (core ?? order) !== undefined)
    throw refuse(core ? 'core' : 'order', 'The reaction uses no mineral.', 'Remove it.')
  if (core) {
    if ((rate ?? order) !== undefined)
      throw refuse('core', 'The reaction has a rate or an order too.', 'Keep one law.')
    if (!input.sieve) throw refuse('core', 'The particles have no size.', 'Add a "sieve"; one row will do.')
    if (!(core.diffusivity ?? core.surfaceRate ?? core.filmTransfer)) {
      throw refuse(
        'core',
        'The core has no resistance.',
        'Give a diffusivity, a surfaceRate or a filmTransfer.',
      )
    }
    const reagent = reagents.find(({ name }) => name === core.reagent)
    if (reagent) return { law: 'core', reagent, given: core }
    throw new InputError(
      scope.pathOf(core, 'reagent'),
      `The reaction does not use "${core.reagent}".`,
      suggestName(
        core.reagent,
        reagents.map(({ name }) => name),
      ),
    )
  }
  if (!rate) throw refuse('rate', '"rate" is missing.', 'Add it, or give the reaction a "core".')

  const path: Path = scope.pathOf(given, 'rate')
  const ofParticles = [...(order === undefined ? ['X'] : []), ...(input.sieve ? ['radius'] : [])]
  const variables = [
    ...(mineral ? ofParticles : []),
    'T',
    't',
    'sw',
    'x',
    'y',
    'z',
    ...species.flatMap(variablesOf),
    ...minerals.map(({ name }) => `solid.${name}`),
  ]
  const law = scope.law(
    located(path, () => rate.as(mineral ? 'frequency' : 'reactionRate')),
    variables,
    path,
  )
  for (const reagent of reagents) {
    if (variablesOf(reagent).some((name) => law.variables.includes(name))) continue
    scope.warn(path, `It does not depend on ${reagent.name}, so the run will stop if that runs out.`)
  }
  return order === undefined ? { law: 'formula', rate: law } : { law: 'generic', rate: law, order }
}

export function readReactions(context: Context): Reaction[] {
  const { input, species, minerals, scope } = context
  const names = [...species, ...minerals].map(({ name }) => name)
  const metals = new Set(minerals.flatMap(({ metal }) => metal?.species ?? []))
  return (input.reactions ?? []).map((given, at) => {
    const path = scope.pathOf(given, 'equation')
    const { reactants, products } = located(path, () => parseEquation(given.equation, names))
    const used = minerals.filter(({ name }) => reactants.has(name))
    const mineral = used.at(0)
    if (used.length > 1 || (mineral && products.has(mineral.name))) {
      throw new InputError(
        path,
        'A reaction may use one mineral, and may not make that one.',
        'Split it in two.',
      )
    }
    const per = mineral ? (reactants.get(mineral.name) ?? 1) : 1
    const yieldOf = ({ name }: Species | Mineral) =>
      ((products.get(name) ?? 0) - (reactants.get(name) ?? 0)) / per
    for (const metal of metals) {
      const gain = minerals.reduce(
        (sum, one) => sum + (one.metal?.species === metal ? one.metal.atoms * yieldOf(one) : 0),
        yieldOf(metal),
      )
      if (Math.abs(gain) < 1e-9) continue
      throw new InputError(
        path,
        `It ${gain > 0 ? 'makes' : 'loses'} ${formatNumber(Math.abs(gain * per))} mol of the metal ${metal.name} for each mole of its first reactant.`,
        "Balance it. A mineral's metalAtoms says how many moles of metal a mole of it holds.",
      )
    }
    if (given.heat !== undefined && !input.heat)
      scope.warn(scope.pathOf(given, 'heat'), 'It has no effect without "heat" in the case.')
    const kinetics = readKinetics(
      given,
      mineral,
      species.filter((one) => yieldOf(one) < 0),
      context,
    )
    return {
      name: `reaction ${at + 1}`,
      mineral,
      kinetics,
      activation: given.activation,
      heat: given.heat ?? 0,
      yieldOf,
    }
  })
}

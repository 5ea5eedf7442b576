import { evaluate } from '../../formula/evaluate.ts'
import { constant } from '../../formula/expression.ts'
import { formatNumber } from '../../formula/kinds.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import { FLUID_PHASES, type Component, type Phase } from './component.ts'
import { readComposition } from './composition.ts'
import type { ThermalInput } from './schema.ts'

/** A phase whose fractions miss one by less than this settles in the first step. */
const NEAR_EQUILIBRIUM = 0.01

/** For each phase: the components that fill it, and in what shares. */
type Fillings = ReadonlyMap<FluidPhase, ReadonlyMap<Component, number>>

export function readFillings(
  { initial }: ThermalInput,
  components: readonly Component[],
  solids: readonly Component[],
  { somewhere: present, everywhere }: Record<'somewhere' | 'everywhere', readonly FluidPhase[]>,
): Fillings {
  const fillings = new Map<FluidPhase, Map<Component, number>>()
  const listedIn = (component: Component) => [...fillings].find(([, filling]) => filling.has(component))?.[0]
  for (const phase of FLUID_PHASES) {
    const given = initial[phase]
    if (!given) continue
    const path = ['initial', phase]
    if (!present.includes(phase)) {
      throw new InputError(
        path,
        `There is no ${phase} at first.`,
        'Give it a saturation, or remove its composition.',
      )
    }
    const filling = readComposition(given, components, path)
    for (const component of filling.keys()) {
      const [place, other] = [[...path, component.name], listedIn(component)]
      if (!component.phases.includes(phase)) {
        throw new InputError(
          place,
          `${component.name} does not enter the ${phase}.`,
          `Give the component a k.${phase}.`,
        )
      }
      if (solids.includes(component))
        throw new InputError(
          place,
          'Its share follows from the solid that is there.',
          'List it in one place only.',
        )
      if (other && everywhere.includes(phase))
        throw new InputError(
          place,
          `Its share in the ${other} follows from this one.`,
          'List it in one phase only.',
        )
    }
    fillings.set(phase, filling)
  }
  for (const phase of present.filter((one) => !fillings.has(one))) {
    const masters = components.filter((component) => component.master === phase && !listedIn(component))
    if (masters.length === 1) fillings.set(phase, new Map([[masters[0], 1]]))
    if (masters.length > 1) {
      const example = `${phase}: { ${masters[0].name}: 1 }`
      throw new InputError(
        ['initial', phase],
        `The ${phase} has no composition.`,
        `Add its mole fractions, as in ${example}.`,
      )
    }
  }
  return fillings
}

export interface Equilibrium {
  fractionOf(component: Component, phase: Phase): number
  fractionsIn(phase: Phase): Map<Component, number>
}

/** What the rock holds at the start. `solids` are those that are there. */
interface Contents {
  readonly components: readonly Component[]
  readonly fillings: Fillings
  readonly solids: readonly Component[]
}

/** The fillings of the phases that are present. A component that two of them list follows the lighter. */
function fillingsAmong(
  fillings: Fillings,
  present: readonly FluidPhase[],
): [FluidPhase, Map<Component, number>][] {
  const taken = new Set<Component>()
  return FLUID_PHASES.toReversed()
    .filter((phase) => present.includes(phase))
    .map((phase) => {
      const own = [...(fillings.get(phase) ?? [])].filter(([component]) => !taken.has(component))
      const total = own.reduce((sum, [, share]) => sum + share, 0)
      for (const [component] of own) taken.add(component)
      return [phase, new Map(own.map(([component, share]) => [component, share / total]))]
    })
}

/** The fractions at which each present phase holds what enters it from the others, and its filling in the rest. */
export function equilibrium(
  { components, fillings, solids }: Contents,
  present: readonly FluidPhase[],
  p: number,
  T: number,
): Equilibrium {
  const ratios = new Map(
    components.map((one) => [
      one,
      new Map(one.phases.map((phase) => [phase, evaluate(one.kValue(phase, constant(p), constant(T)))])),
    ]),
  )
  const masterFractions = new Map<Component, number>()
  const ratio = (component: Component, phase: Phase) => ratios.get(component)?.get(phase) ?? 0
  const fractionOf = (one: Component, phase: Phase) => ratio(one, phase) * (masterFractions.get(one) ?? 0)
  const fractionsIn = (phase: Phase) =>
    new Map(
      components.filter(({ phases }) => phases.includes(phase)).map((one) => [one, fractionOf(one, phase)]),
    )
  const total = (phase: Phase, counts: (component: Component) => boolean) =>
    [...fractionsIn(phase)].reduce((sum, [component, share]) => sum + (counts(component) ? share : 0), 0)

  const filled = fillingsAmong(fillings, present)
  for (let pass = 0, change = 1; pass < 200 && change > 1e-15; pass++) {
    change = 0
    for (const solid of solids)
      masterFractions.set(solid, 1 - total('solid', ({ master }) => master !== 'solid'))
    for (const [phase, filling] of filled) {
      const room = Math.max(0, 1 - total(phase, (component) => !filling.has(component)))
      for (const [component, share] of filling) {
        const fraction = (share * room) / ratio(component, phase)
        change = Math.max(change, Math.abs(fraction - (masterFractions.get(component) ?? 0)))
        masterFractions.set(component, fraction)
      }
    }
  }

  return { fractionOf, fractionsIn }
}

/** Refuses a state in which a phase that is present cannot be, or an absent one must be. */
export function checkEquilibrium(state: Equilibrium, present: readonly FluidPhase[], where: string): void {
  for (const phase of FLUID_PHASES) {
    const sum = [...state.fractionsIn(phase).values()].reduce((a, b) => a + b, 0)
    const cause = `At this pressure and temperature the mole fractions of the ${phase} add up to ${formatNumber(sum)}${where}.`
    if (!(sum <= 1 + NEAR_EQUILIBRIUM)) {
      const mend =
        phase === 'gas'
          ? 'The liquids would boil: raise the pressure or lower the temperature.'
          : `The ${phase} would condense: list less of it in the gas.`
      throw new InputError(['initial'], cause, mend)
    }
    if (present.includes(phase) && sum < 1 - NEAR_EQUILIBRIUM) {
      throw new InputError(
        ['initial', 'saturation', phase],
        cause,
        `Say under initial.${phase} what fills the rest, or start without ${phase}.`,
      )
    }
  }
}

import { ONE, symbol, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { integrate } from '../../formula/integral.ts'
import { ATMOSPHERE } from '../../formula/unit-table.ts'
import { boilingPoint, latentHeat } from '../../laws/latent-heat.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { Property } from '../schema/property.ts'
import { checkIdentifier, type Law, type Scope } from '../schema/scope.ts'
import { builtInWater } from './built-in-water.ts'
import type { ComponentInput } from './component-schema.ts'
import { FLUID_PHASES, idealVolume, type Component, type Phase } from './component.ts'
import type { ThermalInput } from './schema.ts'

/** Rises above the reference temperature [K] at which the integral of a heat capacity is checked. */
const TRIAL_RISES = [50, 300, 800]

/** Reads the keys of one component, demanding those that its phases need and refusing those that they do not. */
class ComponentReader {
  readonly laws: Law[] = []
  readonly path: Path
  private readonly scope: Scope

  constructor(given: ComponentInput, scope: Scope) {
    this.scope = scope
    this.path = scope.pathOf(given)
  }

  required<T>(value: T | undefined, keys: string[], why: string): T {
    if (value !== undefined) return value
    throw new InputError([...this.path, ...keys], `"${keys.join('.')}" is missing.`, `Add it: ${why}.`)
  }

  unused(value: unknown, keys: string[], why: string): void {
    if (value !== undefined) this.scope.warn([...this.path, ...keys], `It has no effect, because ${why}.`)
  }

  law(property: Property): Law {
    const law = this.scope.law(property)
    this.laws.push(law)
    return law
  }

  ratios({ k }: ComponentInput, master: Phase): Map<Phase, Law> {
    const ratios = new Map<Phase, Law>()
    for (const phase of [...FLUID_PHASES, 'solid'] as const) {
      const ratio = k?.[phase]
      if (ratio && phase === master)
        throw new InputError(this.scope.pathOf(ratio), 'In its master phase the ratio is one.', 'Remove it.')
      if (ratio) ratios.set(phase, this.law(ratio))
    }
    return ratios
  }

  viscosities({ viscosity }: ComponentInput, phases: readonly Phase[]): Map<Phase, Law> {
    const fluids = FLUID_PHASES.filter((phase) => phases.includes(phase))
    if (fluids.length === 0) {
      this.unused(viscosity, ['viscosity'], 'a solid does not flow')
      return new Map()
    }
    const given = this.required(viscosity, ['viscosity'], 'the component flows')
    if ('form' in given) {
      if (fluids.length === 1) return new Map([[fluids[0], this.law(given)]])
      throw new InputError(
        [...this.path, 'viscosity'],
        `The component lives in ${fluids.join(' and ')}, and has one viscosity.`,
        `Give one for each: { ${fluids.map((phase) => `${phase}: ...`).join(', ')} }.`,
      )
    }
    for (const phase of FLUID_PHASES.filter((one) => !fluids.includes(one))) {
      this.unused(given[phase], ['viscosity', phase], `there is no k.${phase}`)
    }
    return new Map(
      fluids.map((phase) => [
        phase,
        this.law(this.required(given[phase], ['viscosity', phase], `the component enters the ${phase}`)),
      ]),
    )
  }

  /** J/mol, from liquid to vapour. */
  latent(given: ComponentInput, molarMass: number, ratios: Map<Phase, Law>): (T: Expr) => Expr {
    const toGas = ratios.get('gas')
    if (!toGas && !(given.phase === 'gas' && ratios.size > 0)) {
      this.unused(given.latentHeat, ['latentHeat'], 'the component does not pass between liquid and gas')
      return () => ZERO
    }
    if (given.latentHeat) {
      const law = this.law(given.latentHeat)
      return (T) => f`${molarMass} * ${law.of({ T })}`
    }
    if (!toGas) return () => ZERO
    const critical = this.required(
      given.critical,
      ['critical'],
      'a liquid that evaporates needs it, or a latentHeat',
    )
    const boiling = boilingPoint((T) => toGas.at({ p: ATMOSPHERE, T }), critical)
    if (boiling !== undefined) return (T) => latentHeat(T, boiling, critical)
    throw new InputError(
      toGas.path,
      'At 1 atm it is not 1 between 0.2 and 0.9 of the critical temperature, so it gives no boiling point.',
      'Check the formula and the critical temperature, or give a latentHeat.',
    )
  }

  /** J/mol, the integral of the heat capacity from the reference temperature. */
  warmth(law: Law, molarMass: number, reference: number): (T: Expr) => Expr {
    const trials = TRIAL_RISES.map((rise) => reference + rise)
    const integral = (T: Expr) => integrate((at) => law.of({ T: at }), reference, T, trials)
    const { error } = integral(symbol('T'))
    if (error > 1e-3)
      this.scope.warn(
        law.path,
        `It bends so sharply that its integral is ${(100 * error).toPrecision(2)} % out.`,
      )
    const known = new Map<Expr, Expr>()
    return (T) => {
      const warmth = known.get(T) ?? f`${molarMass} * ${integral(T).value}`
      known.set(T, warmth)
      return warmth
    }
  }
}

/** Without a `reference` temperature it carries no heat. */
function describedComponent(
  name: string,
  given: ComponentInput,
  reference: number | undefined,
  scope: Scope,
): Component {
  const reader = new ComponentReader(given, scope)
  const master = reader.required(given.phase, ['phase'], 'water, oil, gas or solid; or write "fluid: water"')
  const molarMass = reader.required(given.molarMass, ['molarMass'], 'amounts are counted in moles')
  const ratios = reader.ratios(given, master)
  const phases = [master, ...ratios.keys()]
  const isOnlyGas = phases.every((phase) => phase === 'gas')
  const isLiquid = master === 'water' || master === 'oil'
  if (isOnlyGas) reader.unused(given.density, ['density'], "a gas's density follows from its pressure")
  if (!isLiquid)
    reader.unused(given.standardDensity, ['standardDensity'], 'only liquids reach the stock tank')
  if (!phases.includes('gas'))
    reader.unused(given.critical, ['critical'], 'the component never enters the gas')

  const density = isOnlyGas
    ? undefined
    : reader.law(reader.required(given.density, ['density'], 'the component is a liquid or a solid'))
  const heatCapacity = () =>
    reader.law(reader.required(given.heatCapacity, ['heatCapacity'], 'the component carries heat'))
  const warmth = reference === undefined ? () => ZERO : reader.warmth(heatCapacity(), molarMass, reference)
  const viscosities = reader.viscosities(given, phases)
  const latent = reader.latent(given, molarMass, ratios)
  return {
    ...{
      name,
      master,
      phases,
      molarMass,
      isBuiltInWater: false,
      critical: given.critical,
      laws: reader.laws,
    },
    standardVolume: isLiquid && given.standardDensity ? molarMass / given.standardDensity : undefined,
    kValue: (phase, p, T) => ratios.get(phase)?.of({ p, T }) ?? ONE,
    stateIn(phase, p, T) {
      const viscosity = viscosities.get(phase)?.of({ p, T }) ?? ZERO
      if (phase === 'gas' || !density) {
        return {
          volume: idealVolume(p, T),
          enthalpy: master === 'gas' ? warmth(T) : f`${warmth(T)} + ${latent(T)}`,
          viscosity,
        }
      }
      const volume = f`${molarMass} / ${density.of({ p, T })}`
      return {
        volume,
        enthalpy: f`${warmth(T)} + ${master === 'gas' ? f`-${latent(T)}` : f`${p} * ${volume}`}`,
        viscosity,
      }
    },
  }
}

/** `reference` [K] is the temperature from which enthalpies count. */
export function readComponents(
  { components: given, energy }: ThermalInput,
  reference: number,
  scope: Scope,
): Component[] {
  const components = Object.entries(given).map(([name, component]) => {
    const path = ['components', name]
    checkIdentifier(path, name)
    if (name === 'energy')
      throw new InputError(path, 'The balance of energy has this name.', 'Choose another.')
    if (!component.fluid)
      return describedComponent(name, component, energy === 'isothermal' ? undefined : reference, scope)
    const other = Object.keys(component).find((key) => key !== 'fluid' && key !== 'k')
    if (other === undefined && !component.k?.gas)
      return builtInWater(name, reference, new ComponentReader(component, scope).ratios(component, 'water'))
    throw new InputError(
      [...path, ...(other === undefined ? ['k', 'gas'] : [other])],
      'Built-in water brings its own properties.',
      'Remove this key, or "fluid".',
    )
  })
  const second = components.filter(({ isBuiltInWater }) => isBuiltInWater).at(1)
  if (second) throw new InputError(['components', second.name], 'Built-in water is there twice.', 'Keep one.')
  const guest = components.find(({ phases }) => phases.includes('solid'))
  if (guest && !components.some(({ master }) => master === 'solid'))
    throw new InputError(
      ['components', guest.name, 'k', 'solid'],
      'There is no solid to enter.',
      'Add one, or remove this.',
    )
  if (components.some(({ master }) => master !== 'solid')) return components
  throw new InputError(
    ['components'],
    'The case has no fluid.',
    'Add one, such as "water: { fluid: water }".',
  )
}

import { partialDerivative } from '../../formula/derivative.ts'
import { max, sum, symbol, symbolsIn, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import type { Place } from '../../schemes/forms/sites.ts'
import { NO_VECTOR, vector } from '../../schemes/forms/tensors.ts'
import { bearTensor, type Component, type TransportProblem } from '../../schemes/transport/problem.ts'
import { parseEquation } from '../schema/equation.ts'
import { InputError, located } from '../schema/input-error.ts'
import type { Property } from '../schema/property.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { Domain } from './domain.ts'
import type { TransportInput } from './schema.ts'
import type { Substance } from './substances.ts'

export interface Reaction {
  readonly equation: string
  readonly rate: Law
  /** Per mole of the first reactant, what each component gains. */
  readonly yields: readonly number[]
  /** Whether its rate depends on a product, and so may be negative. */
  readonly isReversible: boolean
}

/** What the case says of the rock and the liquid, as the laws that schemes take. */
export class Medium implements Pick<TransportProblem, 'components' | 'resistance' | 'force'> {
  readonly components: readonly Component[]
  readonly reactions: readonly Reaction[]
  readonly viscosity: Law
  readonly density?: Law
  /** m³ */
  readonly poreVolume: number
  private readonly domain: Domain
  private readonly substances: readonly Substance[]
  private readonly porosity: Float64Array
  private readonly permeability: readonly Float64Array[]
  private readonly gravity: number
  private readonly cleanDensity: number

  constructor(
    input: TransportInput,
    scope: Scope,
    domain: Domain,
    substances: readonly Substance[],
    permeability: readonly Float64Array[],
  ) {
    const { rock, fluid } = input
    const { measures, centres } = domain.mesh
    this.domain = domain
    this.substances = substances
    this.gravity = input.gravity
    this.permeability = permeability
    this.porosity = domain.tabulate(rock.porosity)
    this.poreVolume = this.porosity.reduce(
      (all, share, cell) => all + share * measures[cell] * domain.depthAt(pointAt(centres, cell)),
      0,
    )
    this.viscosity = this.fluidLaw(fluid.viscosity, scope)
    this.density = fluid.density && this.fluidLaw(fluid.density, scope)
    this.cleanDensity = this.density?.at(this.state(() => 0)) ?? 0
    if (this.density && !(domain.axes.has('z') && this.density.variables.length > 0 && this.gravity > 0))
      scope.warn(
        ['fluid', 'density'],
        'It has no effect unless it varies, under gravity, in a solid or a vertical plane.',
      )
    this.reactions = (input.reactions ?? []).map((reaction, at) => this.readReaction(input, reaction, at))
    this.components = substances.map((_, k) => this.component(input, k))
  }

  /** The variables of formulas, given each component's value. */
  state(valueOf: (substance: Substance, k: number) => number): Record<string, number> {
    return Object.fromEntries(this.substances.map((one, k) => [one.variable, one.offset + valueOf(one, k)]))
  }

  resistance(at: Place, c: readonly Expr[]) {
    const viscosity = this.viscosity.of(this.withinData(c))
    return vector(
      (axis) =>
        f`${viscosity} / (${at.cell(this.permeability[axis])} * ${this.domain.depth(at.position[0])})`,
    )
  }

  /** Pressures leave out the weight of the clean liquid, so only the excess weight remains (Boussinesq). */
  force(_: Place, c: readonly Expr[]) {
    if (!this.density || !this.domain.axes.has('z')) return NO_VECTOR
    const weight = f`${this.gravity} * (${this.cleanDensity} - ${this.density.of(this.withinData(c))})`
    return vector((axis) => (axis === 2 ? weight : 0))
  }

  /** A scheme's overshoots must not take the liquid's laws where they were never meant to hold. */
  private withinData(c: readonly Expr[]): Record<string, Expr> {
    const clipped = this.substances.map(({ variable, offset, given, isHeat }, k) => {
      const reacts = this.reactions.some(({ yields }) => yields[k] !== 0)
      const unbounded = isHeat ? c[k] : max(c[k], 0)
      const value = reacts || given.isSampled ? unbounded : f`min(max(${c[k]}, ${given.low}), ${given.high})`
      return [variable, f`${offset} + ${value}`] as const
    })
    return Object.fromEntries(clipped)
  }

  /** Checked in the clean liquid, and with each component at its extremes. */
  private fluidLaw(property: Property, scope: Scope): Law {
    const law = scope.law(
      property,
      this.substances.map(({ variable }) => variable),
    )
    law.checkedAt(
      this.state(() => 0),
      ' in the clean liquid',
    )
    law.checkedAt(
      this.state(({ given }) => given.high),
      ' with all concentrations at their highest',
    )
    for (const substance of this.substances) {
      for (const end of ['low', 'high'] as const)
        law.checkedAt(
          this.state((one) => (one === substance ? one.given[end] : 0)),
          ` at the ${end}est ${substance.variable}`,
        )
    }
    return law
  }

  private readReaction(
    input: TransportInput,
    reaction: NonNullable<TransportInput['reactions']>[number],
    at: number,
  ): Reaction {
    const { substances, domain } = this
    const path = ['reactions', at]
    const names = Object.keys(input.species ?? {})
    const { reactants, products } = located([...path, 'equation'], () =>
      parseEquation(reaction.equation, names),
    )
    if (reaction.heat !== undefined && !input.heat)
      throw new InputError(
        [...path, 'heat'],
        'The case carries no heat.',
        'Add the key heat to the case, or remove this.',
      )
    const rate = domain.law(reaction.rate, ['t', ...substances.map(({ variable }) => variable)])
    const yields = substances.map(({ name, isHeat, amount }) =>
      isHeat ? (reaction.heat ?? 0) / amount : (products.get(name) ?? 0) - (reactants.get(name) ?? 0),
    )
    const centre: Point = pointAt(domain.mesh.centres, 0)
    for (const [k, { name, isHeat }] of substances.entries()) {
      const without = this.state((one, other) => (other === k || one.isHeat ? 0 : one.scale))
      if (isHeat || !(yields[k] * rate.at({ ...domain.named(centre), ...without, t: 0 }) < 0)) continue
      throw new InputError(
        [...path, 'rate'],
        `The reaction would go on using ${name} when none is left.`,
        `Make the rate vanish with c.${name}.`,
      )
    }
    const isReversible = [...products.keys()].some((name) => rate.variables.includes(`c.${name}`))
    return { equation: reaction.equation, rate, yields, isReversible }
  }

  /** A linear rate is left whole, so that its equations stay linear. Others see no negative concentration. */
  private rateOf({ rate }: Reaction, at: Place, c: readonly Expr[]): Expr {
    const boundTo = (values: readonly Expr[]) => {
      const state = this.substances.map(
        ({ variable, offset }, k) => [variable, f`${offset} + ${values[k]}`] as const,
      )
      return rate.of({ ...this.domain.named(at.position), t: at.time, ...Object.fromEntries(state) })
    }
    const trials = this.substances.map(({ isHeat }) => (isHeat ? ZERO : symbol('c')))
    const slopes = trials.map((one) => (one === ZERO ? ZERO : partialDerivative(one)(boundTo(trials))))
    const isLinear = !slopes.flatMap(symbolsIn).some((one) => trials.includes(one))
    return boundTo(c.map((value, k) => (isLinear || this.substances[k].isHeat ? value : max(value, 0))))
  }

  private component({ rock, heat, species }: TransportInput, k: number): Component {
    const { domain, porosity } = this
    const { name, label, scale, offset, initial, isHeat } = this.substances[k]
    const own = isHeat ? undefined : species?.[name]
    const carrier = isHeat ? heat : undefined
    const [capacity, diffusion] = carrier
      ? [carrier.capacity, carrier.conductivity].map((one) =>
          domain.tabulate(one).map((value) => value / carrier.fluidCapacity),
        )
      : [
          domain.tabulate(own?.retardation, 1).map((one, cell) => one * porosity[cell]),
          porosity.map((one) => one * (own?.diffusion ?? 0)),
        ]
    const { dispersivity } = carrier ?? rock
    const [along, across] = [dispersivity?.longitudinal, dispersivity?.transverse].map((one) =>
      domain.tabulate(one),
    )
    const depth = (at: Place) => domain.depth(at.position[0])
    return {
      ...{ label, scale },
      initial: (at) => f`${initial?.of(domain.named(at.position)) ?? 0} - ${offset}`,
      capacity: (at) => f`${depth(at)} * ${at.cell(capacity)}`,
      dispersion: (at, u) =>
        bearTensor(u, f`${depth(at)} * ${at.cell(diffusion)}`, at.cell(along), at.cell(across)),
      source: (at, c) => {
        const rates = this.reactions.map((one) => f`${one.yields[k]} * ${this.rateOf(one, at, c)}`)
        return f`${depth(at)} * ${at.cell(porosity)} * ${sum(rates)}`
      },
    }
  }
}

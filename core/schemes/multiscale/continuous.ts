import type { Expr } from '../../formula/expression.ts'
import type { Arena } from '../../kernels/arena.ts'
import type { CoefficientSource } from '../cells/cell-library.ts'
import { slowPlace, type Coefficients } from '../cells/medium.ts'
import { interpolation, type Points } from '../lattice/interpolation.ts'
import {
  DUAL_CELL,
  LatticeSpace,
  VALUE,
  type Integrand,
  type SpaceOptions,
} from '../lattice/lattice-space.ts'
import { Equations, type Matrix } from '../lattice/matrix.ts'
import { Sampler } from '../lattice/sampler.ts'
import { addScaled, inner, products, spread, type Values } from '../lattice/values.ts'
import { addDualFlows } from './dual-cells.ts'
import { EXCHANGE, remembered, type Domain, type Instant, type Semidiscrete } from './semidiscrete.ts'

export interface ContinuousOptions extends Pick<SpaceOptions, 'element' | 'keeps'> {
  /** Takes the coefficients at every Gauss point, and not once in a simplex. */
  readonly isResolved?: boolean
  readonly isLumped?: boolean
  /** div(b u) or b·∇u by Galerkin's method; the former over dual cells; or none, in a frame that moves with b. */
  readonly advection: 'conservative' | 'advective' | 'dual-cells' | 'moving'
}

/** The coarse equation in continuous elements, or in finite volume elements. */
export class ContinuousSystem implements Semidiscrete {
  readonly space: LatticeSpace
  readonly dimension: number
  readonly mass: Matrix
  readonly held: number[] = []
  readonly heldExchanges: number[] = []
  readonly isNonlinear: boolean
  /** The last that were used. */
  coefficients: Coefficients
  /** The same nodes, with the points at which coefficients are taken. */
  private readonly sampled: LatticeSpace
  private readonly arena: Arena
  private readonly options: ContinuousOptions
  private readonly test: number
  private readonly start: Values
  private readonly capacity: Values
  private readonly sides: { nodes: number[]; values: (time: number) => Values }[] = []
  private readonly operatorAt
  private readonly loadAt

  constructor(arena: Arena, domain: Domain, source: CoefficientSource, options: ContinuousOptions) {
    const { element, keeps, isResolved, advection } = options
    const lattice = { size: domain.size, counts: domain.counts, element, keeps }
    const space = (this.space = new LatticeSpace({
      ...lattice,
      rule: advection === 'dual-cells' ? 'dual' : 'gauss',
    }))
    const sampled = (this.sampled =
      element === 'simplex' && !isResolved ? new LatticeSpace({ ...lattice, rule: 'centre' }) : space)
    const samplerOf = (formula: Expr, points: Points) =>
      new Sampler(arena, points[0].length, [formula]).set(slowPlace(points))
    this.arena = arena
    this.dimension = domain.size.length
    this.options = options
    this.test = advection === 'dual-cells' ? DUAL_CELL : VALUE
    domain.sides.forEach((formula, side) => {
      if (!formula) return
      const nodes = this.holdAlso(space.nodesOn(side), EXCHANGE.firstSide + side)
      const sampler = samplerOf(
        formula,
        space.nodes.map((along) => Float64Array.from(nodes, (node) => along[node])),
      )
      this.sides.push({ nodes, values: (t) => sampler.set({ t }).values()[0] })
    })

    const field = source(sampled.points)
    this.isNonlinear = field.variables.includes('u')
    this.start = samplerOf(domain.initial, space.points).values()[0]
    this.coefficients = field.at(
      0,
      spread(samplerOf(domain.initial, sampled.points).values()[0], sampled.weights.length),
    )
    this.capacity = this.widened(this.coefficients.k)
    const mass = space.matrix([this.capacity, this.test, VALUE])
    this.mass = options.isLumped ? mass.lumped() : mass
    this.operatorAt = remembered(field.variables, (time, u) =>
      this.operator(field.at(time, this.isNonlinear ? sampled.atPoints(u) : undefined)),
    )
    const sources = samplerOf(domain.source, space.points)
    this.loadAt = remembered(sources.variables, (t) => space.load(sources.set({ t }).values()[0], this.test))
  }

  /** Holds those of the nodes that are still free, and returns them. */
  holdAlso(nodes: readonly number[], exchange: number): number[] {
    const taken = new Set(this.held)
    const added = nodes.filter((node) => !taken.has(node))
    for (const node of added) this.held.push(node)
    this.heldExchanges.push(...added.map(() => exchange))
    return added
  }

  initial(): Float64Array {
    const { space, start } = this
    if (typeof start === 'number') return spread(start, space.size)
    const load = space.load(products([this.capacity, start]), this.test)
    return new Equations(this.arena, space.pattern, this.dimension)
      .set([1, this.mass])
      .solve(load, new Float64Array(space.size))
  }

  hold(time: number, u: Float64Array): void {
    for (const { nodes, values } of this.sides)
      spread(values(time), nodes.length).forEach((value, at) => (u[nodes[at]] = value))
  }

  at(time: number, state: Float64Array): Instant {
    const [{ stiffness, decay, carried }, load] = [this.operatorAt(time, state), this.loadAt(time, state)]
    const sides = this.space.axes.flatMap(() => [0, 0])
    return {
      stiffness,
      load,
      exchanges: (u) => Float64Array.of(inner(load, 1), -inner(u, decay), -inner(u, carried), ...sides),
    }
  }

  brickMeans(u: Float64Array): Float64Array[] {
    return [VALUE, ...this.space.axes].map((part) => this.space.brickMeans(this.space.atPoints(u, part)))
  }

  probe(points: Points): (u: Float64Array) => Float64Array {
    return interpolation(this.space, points)
  }

  private operator(given: Coefficients): { stiffness: Matrix; decay: Values; carried: Values } {
    const { space, sampled } = this
    const { advection } = this.options
    const { a, b } = (this.coefficients = given)
    const flows = b.flatMap((part, axis): Integrand[] => {
      if (advection === 'conservative') return [[products([-1, part]), axis, VALUE]]
      return advection === 'advective' ? [[part, VALUE, axis]] : []
    })
    const stiffness = sampled.matrix(...sampled.diffusion(a), ...flows)
    if (advection === 'dual-cells') addDualFlows(stiffness, sampled, b)
    const r = this.widened(given.r)
    if (r !== 0) addScaled(stiffness.values, 1, space.matrix([r, this.test, VALUE]).values)
    const carried =
      advection === 'advective'
        ? products(...b.map((part, axis) => [1, sampled.load(part, axis)] as const))
        : 0
    return { stiffness, carried, decay: r === 0 ? 0 : space.load(r) }
  }

  /** From the sampled points to the Gauss points. */
  private widened(values: Values): Values {
    const each = this.space.perElement / this.sampled.perElement
    if (typeof values === 'number' || each === 1) return values
    return this.space.weights.map((_, point) => values[Math.floor(point / each)])
  }
}

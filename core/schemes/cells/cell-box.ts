import type { Arena } from '../../kernels/arena.ts'
import { largest } from '../../maths/extremes.ts'
import type { Tensor } from '../../maths/small-tensors.ts'
import { LatticeSpace, VALUE, type Lattice } from '../lattice/lattice-space.ts'
import { Equations, type Matrix, type Term } from '../lattice/matrix.ts'
import type { Element, Rule } from '../lattice/pieces.ts'
import { addScaled, dot, inner, products, type Values } from '../lattice/values.ts'
import { fastPlace, mediumSampler, PHASE, type Coefficients, type Medium, type Variables } from './medium.ts'

export const CELL_BOUNDARIES = ['periodic', 'dirichlet', 'oversampled'] as const

/** The sample on which cell problems are solved. */
export interface BoxOptions extends Lattice {
  readonly element: Element
  readonly rule?: Rule
  /** `oversampled` holds the correctors at zero half a box further out, and averages over the box itself. */
  readonly boundary: (typeof CELL_BOUNDARIES)[number]
}

/** u = u₀ + first·∇u₀ + drift·u₀ + second:∇∇u₀ + mixed·∇u₀ + decay·u₀, each at the nodes of the box. */
export interface Correctors {
  readonly first: readonly Float64Array[]
  readonly drift?: Float64Array
  readonly second?: readonly (readonly Float64Array[])[]
  readonly mixed?: readonly Float64Array[]
  readonly decay?: Float64Array
}

/** The coefficients of the coarse equation. */
export interface Effective {
  readonly a: Tensor
  readonly b: readonly number[]
  readonly r: number
  readonly k: number
}

export interface CellSolution extends Effective {
  /** At evenly spaced phases of the cycle from zero; one set if there is no cycle. */
  readonly correctors: readonly Correctors[]
}

/** What enters and leaves the nodes, summed over all solves. `rounding` is a load too small to count. */
export type NodeLedger = Record<'gained' | 'lost' | 'unmet' | 'rounding', number>

/** As a share of the flow that a unit gradient drives. A uniform medium has no load but rounding. */
const LEAST_LOAD = 1e-3

/** The one solver of all cell problems. It works in metres, so no small parameter appears. */
export class CellBox {
  readonly space: LatticeSpace
  readonly medium: Medium
  readonly options: BoxOptions
  readonly axes: readonly number[]
  /** m, by which the mesh starts before the box. */
  readonly margin: readonly number[]
  /** The nodes at which correctors vanish. None, if they are periodic. */
  readonly held: readonly number[]
  readonly equations: Equations
  /** The one node that is held to make a periodic problem regular. */
  anchor = 0
  readonly ledger: NodeLedger = { gained: 0, lost: 0, unmet: 0, rounding: 0 }
  private terms: readonly Term[] = []
  private readonly shares: Float64Array
  private readonly nodeShares: Float64Array
  private readonly sampler: (variables?: Variables) => Coefficients
  private variables: Variables = {}

  constructor(arena: Arena, medium: Medium, options: BoxOptions) {
    const { size, counts, boundary } = options
    const extra = counts.map((count) => (boundary === 'oversampled' ? Math.ceil(count / 2) : 0))
    const margin = (this.margin = size.map((length, k) => (length * extra[k]) / counts[k]))
    const space = (this.space = new LatticeSpace({
      ...options,
      size: size.map((length, k) => length + 2 * margin[k]),
      counts: counts.map((count, k) => count + 2 * extra[k]),
      isPeriodic: boundary === 'periodic',
    }))
    this.medium = medium
    this.options = options
    this.axes = space.axes
    this.held = boundary === 'periodic' ? [] : space.outerNodes()
    this.equations = new Equations(arena, space.pattern, size.length)
    const isInside = (point: number) =>
      space.points.every((along, k) => Math.abs(along[point] - margin[k] - size[k] / 2) <= size[k] / 2)
    const weights = space.weights.map((weight, point) =>
      boundary !== 'oversampled' || isInside(point) ? weight : 0,
    )
    const volume = inner(weights, 1)
    this.shares = weights.map((weight) => weight / volume)
    this.nodeShares = space.load(1 / space.integral(1))
    this.sampler = mediumSampler(arena, medium, weights.length)
    this.moveTo(size.map(() => 0))
  }

  /** Puts the box's first corner at a place in the structure, in metres. */
  moveTo(corner: readonly number[]): void {
    this.freeze(
      fastPlace(
        this.medium,
        this.space.points,
        corner.map((x, k) => x - this.margin[k]),
      ),
    )
  }

  /** Gives the slow variables their values. */
  freeze(variables: Variables): void {
    this.variables = { ...this.variables, ...variables }
  }

  sample(phase = 0): Coefficients {
    const { variables } = this
    this.variables = {}
    return this.sampler({ ...variables, [PHASE]: phase })
  }

  mean(values: Values): number {
    return typeof values === 'number' ? values : inner(this.shares, values)
  }

  /** ∫ a ∇w·∇v + (b·∇w) v */
  stiffness(a: Coefficients['a'], b: Coefficients['b'] = []): Matrix {
    return this.space.matrix(
      ...this.space.diffusion(a),
      ...b.map((part, axis) => [part, VALUE, axis] as const),
    )
  }

  /** Sets the left side of the problems that follow. */
  use(...terms: readonly Term[]): void {
    this.terms = terms
    this.equations.set(...terms)
  }

  /** ∫ source · v − flux·∇v */
  load(flux: readonly Values[], source: Values = 0): Float64Array {
    return flux.reduce<Float64Array>(
      (vector, part, axis) => this.space.load(part, axis, vector, -1),
      this.space.load(source),
    )
  }

  /** With zero mean, or zero at the `held` nodes. */
  solve(load: Float64Array, held = this.held): Float64Array {
    if (held.length > 0) return this.booked(load, this.anchored(load, held), held)
    return this.centred(this.booked(load, this.anchored(load)))
  }

  /** Meets every equation but those of the `held` nodes. */
  anchored(load: Float64Array, held: readonly number[] = [this.anchor]): Float64Array {
    return this.equations.solve(load, new Float64Array(load.length), held)
  }

  /** What a node's equation lacks. */
  residual(node: number, load: Float64Array, w: Float64Array): number {
    return this.terms.reduce((left, [scale, matrix]) => left - scale * matrix.rowTimes(node, w), load[node])
  }

  centred(w: Float64Array): Float64Array {
    const mean = inner(this.nodeShares, w)
    return w.map((value) => value - mean)
  }

  /** Enters in the ledger what the load puts into each free node, and what the solution carries out of it. */
  booked(load: Float64Array, w: Float64Array, held: readonly number[] = []): Float64Array {
    const { ledger, terms } = this
    const carried = terms.reduce<Float64Array>(
      (sum, [scale, matrix]) => addScaled(sum, scale, matrix.times(w)),
      new Float64Array(w.length),
    )
    for (const node of held) carried[node] = load[node]
    for (let node = 0; node < load.length; node++) {
      ledger.gained += Math.abs(load[node])
      ledger.lost += Math.abs(carried[node])
      ledger.unmet += Math.abs(load[node] - carried[node])
    }
    const [scale, { values }] = terms[terms.length - 1]
    ledger.rounding += LEAST_LOAD * scale * largest(values) * Math.min(...this.options.size)
    return w
  }

  /** eⱼ + ∇w at the Gauss points. */
  slope(j: number, w: Float64Array): Values[] {
    return this.space.gradient(w).map((part, k) => (k === j ? products([1, part], [1, 1]) : part))
  }

  /** a (eⱼ + ∇w) at the Gauss points. */
  flux(a: Coefficients['a'], j: number, w: Float64Array): Values[] {
    const slope = this.slope(j, w)
    return a.map((row) => dot(row, slope))
  }
}

export const column = (a: Coefficients['a'], j: number): Values[] => a.map((row) => row[j])

import type { Couplings } from '../../linear/pattern.ts'
import { totalOf } from '../../maths/sums.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { integrals, type Gauge } from '../forms/gauges.ts'
import type { Sites } from '../forms/sites.ts'
import { SparseSystem } from '../sparse-system.ts'
import { sumOfProducts } from './cells.ts'
import type { Port } from './ports.ts'
import { stiffness, type TransportProblem } from './problem.ts'
import type { Exchange, Scheme } from './scheme.ts'
import { solverOf } from './solver-choice.ts'

/** Control volumes and the links between them. A link that leads to -1 is left to a port. */
export interface Network {
  /** Arrays of the arena, by component. */
  readonly c: readonly Float64Array[]
  /** The pieces that the volumes are made of, and the volume that each belongs to. */
  readonly pieces: Sites
  readonly nodeOf: Int32Array
  readonly from: Int32Array
  readonly to: Int32Array
  readonly fluxes: Float64Array
  readonly ports: () => readonly Port[]
  readonly exchange: Exchange
}

/** Keeps bounds and balances to rounding. */
const TOLERANCE = 1e-14

/** Upstream convection, wells and reactions, all with the old values. */
export class Upwind {
  /** R times the measure of each volume. */
  readonly held: readonly Float64Array[]
  private readonly problem: TransportProblem<FaceMesh>
  private readonly network: Network
  private readonly sources: Gauge
  private readonly stiffness: Gauge
  private readonly outflows: Float64Array

  constructor(problem: TransportProblem<FaceMesh>, network: Network) {
    const { pieces, nodeOf } = network
    const { components } = problem
    const count = network.c[0].length
    const c = network.c.map((values) => pieces.variable(values, nodeOf))
    this.problem = problem
    this.network = network
    this.held = integrals(
      pieces,
      components.map((one) => one.capacity(pieces)),
      count,
      nodeOf,
    ).read()
    this.sources = integrals(
      pieces,
      components.map((one) => one.source(pieces, c)),
      count,
      nodeOf,
    )
    this.stiffness = integrals(
      pieces,
      components.map((_, k) => stiffness(problem, pieces, c, k)),
      count,
      nodeOf,
    )
    this.outflows = new Float64Array(count)
  }

  stored(): number[] {
    return this.network.c.map((values, k) => sumOfProducts(this.held[k], values))
  }

  /** The step in which some volume's own old value would lose all its weight. `add` enters other losses. */
  longestStep(add?: (k: number, losses: Float64Array) => void): number {
    const { from, to, fluxes, ports } = this.network
    const outflows = this.outflows.fill(0)
    for (const { node, outflow } of ports()) outflows[node] += Math.max(outflow, 0)
    for (let link = 0; link < from.length; link++)
      if (to[link] >= 0) outflows[fluxes[link] > 0 ? from[link] : to[link]] += Math.abs(fluxes[link])
    let longest = Infinity
    this.stiffness.read().forEach((losses, k) => {
      add?.(k, losses)
      for (let node = 0; node < losses.length; node++)
        longest = Math.min(longest, this.held[k][node] / (outflows[node] + losses[node]))
    })
    return longest
  }

  /** A scheme's two moves, given how it finds its flow. Laws are taken at the middle of a step. */
  stepping(findFlow: (time: number) => void, solve: Scheme['advance']): Pick<Scheme, 'prepare' | 'advance'> {
    return {
      prepare: (time) => {
        findFlow(time)
        return this.longestStep()
      },
      advance(time, step) {
        findFlow(time + step / 2)
        return solve(time, step)
      },
    }
  }

  /** What each volume gains per second, by component, with the feeds of `feedTime`. It is entered in the books. */
  gains(feedTime: number): readonly Float64Array[] {
    const { c, from, to, fluxes, ports, exchange } = this.network
    const all = this.sources.read()
    all.forEach((gains, k) => {
      const [values, gained] = [c[k], exchange.gained[k].fill(0)]
      exchange.made[k] = totalOf(gains)
      for (const { node, opening, outflow, carried, position } of ports()) {
        const rate = -outflow * (outflow < 0 ? carried[k].value(position, feedTime) : values[node])
        gains[node] += rate
        gained[opening] += rate
      }
      for (let link = 0; link < from.length; link++) {
        if (to[link] < 0) continue
        const rate = fluxes[link] * values[fluxes[link] > 0 ? from[link] : to[link]]
        gains[from[link]] -= rate
        gains[to[link]] += rate
      }
    })
    return all
  }

  /**
   * Makes the step of a scheme whose dispersion is implicit. `disperse` adds that to a component's equations,
   * and returns what enters its part in the books once they are solved.
   */
  withImplicit(
    couplings: Couplings,
    disperse: (k: number, system: SparseSystem, time: number) => () => void,
  ) {
    const { c, pieces } = this.network
    const systems = c.map(
      ({ length }) => new SparseSystem(pieces.context.arena, length, couplings, solverOf(this.problem)),
    )
    const before = c.map(({ length }) => new Float64Array(length))
    return (time: number, step: number): boolean => {
      const gains = this.gains(time + step / 2)
      c.forEach((values, k) => before[k].set(values))
      const isSolved = systems.every((system, k) => {
        system.clear()
        for (let node = 0; node < c[k].length; node++) {
          system.add(node, node, this.held[k][node] / step)
          system.rightSide[node] = (this.held[k][node] / step) * c[k][node] + gains[k][node]
        }
        const [book, iterations] = [disperse(k, system, time + step), system.iterations]
        if (!system.solve(c[k], TOLERANCE)) return false
        pieces.context.linearIterations += system.iterations - iterations
        book()
        return true
      })
      if (!isSolved) c.forEach((values, k) => values.set(before[k]))
      return isSolved
    }
  }
}

/** Adds a flow of conductance · (c at a − c at b) to the equations of both. */
export function connect(system: SparseSystem, a: number, b: number, conductance: number): void {
  if (conductance === 0) return
  system.add(a, a, conductance)
  system.add(b, b, conductance)
  system.add(a, b, -conductance)
  system.add(b, a, -conductance)
}

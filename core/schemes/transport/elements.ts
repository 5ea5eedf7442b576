import { dot, ONE, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { totalOf } from '../../maths/sums.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { localCoordinates } from '../elements/lagrange.ts'
import { ElementSites, Field, type Space } from '../forms/element-sites.ts'
import { integrals, samples, totals } from '../forms/gauges.ts'
import { addSite, cellSites, emptyLayout, sideSites } from '../forms/gauss-sites.ts'
import { Context } from '../forms/sites.ts'
import { sidesOf } from '../forms/spaces.ts'
import type { Vector } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { Openings } from './openings.ts'
import type { TransportProblem } from './problem.ts'
import { Exchange, type Scheme, type Solution } from './scheme.ts'

/** A way to find the velocity from the present values. */
export interface Flow {
  velocity(at: ElementSites): Vector
  /** In a sealed domain, its mean is zero. */
  pressure(at: ElementSites): Expr
  /** What leaves through a face with a given pressure, beside u·n. */
  leak?(at: ElementSites): Expr
  /** At the context's time. Nothing is solved if nothing has changed. */
  solve(): void
}

/** What the schemes on elements share: sites, openings, the components as fields of one space, and the books. */
export class Elements<Mesh extends ElementMesh = ElementMesh> {
  readonly context = new Context()
  readonly problem: TransportProblem<Mesh>
  readonly mesh: Mesh
  readonly inside: ElementSites
  readonly outer: ElementSites
  readonly openings: Openings
  readonly exchange: Exchange
  /** Now, and at the start of the step. */
  readonly c: readonly Field[]
  readonly old: readonly Field[]
  private readonly degree: number
  private bySide?: ElementSites[]

  /** Integrals are exact up to `degree`. */
  constructor(problem: TransportProblem<Mesh>, space: Space, degree: number) {
    const { context } = this
    const { mesh, components } = problem
    this.problem = problem
    this.mesh = mesh
    this.degree = degree
    this.inside = cellSites(context, mesh, degree)
    this.outer = sideSites(context, mesh, degree, 'outer')
    this.openings = new Openings(context, problem)
    this.exchange = new Exchange(components.length, problem.conditions())
    this.c = components.map(() => new Field(context, space))
    this.old = components.map(() => new Field(context, space))
  }

  /** The sites on the first side of every cell, on the second, and so on. */
  get sides(): readonly ElementSites[] {
    return (this.bySide ??= sidesOf(this.mesh).map((side) =>
      sideSites(this.context, this.mesh, this.degree, side),
    ))
  }

  /** Laws are taken at `time`, and what openings bring at `feedTime`. */
  setTime(time: number, feedTime = time): void {
    this.context.time[0] = time
    this.openings.update(feedTime)
  }

  /** For a step whose laws are taken at its end, and whose feeds at its middle. */
  beginStep(time: number, step: number): void {
    this.setTime(time + step, time + step / 2)
    this.context.step[0] = step
    this.keepAsOld()
  }

  keepAsOld(): void {
    this.old.forEach(({ values }, k) => values.set(this.c[k].values))
  }

  /** For a space without continuity: the L2 projection of the initial values, by a rule of that degree. */
  projectInitial(degree: number): void {
    const at = cellSites(this.context, this.mesh, degree)
    this.problem.components.forEach((component, k) => {
      const c = this.c[k]
      const integrand = f`(${at.of(c).value} - ${component.initial(at)}) * ${at.test(c).value}`
      new WeakProblem({ own: [c], terms: [{ at, integrand }] }).solve()
    })
  }

  takeBack(): false {
    this.c.forEach(({ values }, k) => values.set(this.old[k].values))
    return false
  }

  /** u·n on outer faces: as given, or as found where the pressure is. */
  outflow(flow: Pick<Flow, 'velocity' | 'leak'>, at: ElementSites): Expr {
    const { isPressure, outflow } = this.openings.rim(at)
    return f`if(${isPressure} > 0, ${dot(flow.velocity(at), at.normal)} + ${flow.leak?.(at) ?? 0}, ${outflow})`
  }

  /**
   * Makes the function that enters a step's rates in the exchange, or adds a share of them. `leaving` is each
   * component's flux out of sites on faces, `produced` its value in the wells, and `made` its source.
   */
  books(parts: {
    leaving: readonly { at: ElementSites; fluxes: Expr[] }[]
    produced: Expr[]
    made: readonly { at: ElementSites; rates: Expr[] }[]
  }): (feedTime: number, share?: number, isFirst?: boolean) => void {
    const { mesh, exchange, problem } = this
    const leaving = parts.leaving.map(({ at, fluxes }) => integrals(at, fluxes, mesh.faces.count, at.faces))
    const produced = integrals(this.inside, parts.produced, mesh.count)
    const made = parts.made.map(({ at, rates }) => totals(at, rates))
    return (feedTime, share = 1, isFirst = true) => {
      const { patches, wells } = problem.conditions()
      if (isFirst) for (const rates of [exchange.made, ...exchange.gained]) rates.fill(0)
      for (const part of made) part().forEach((rate, k) => (exchange.made[k] += share * rate))
      for (const part of leaving) part.read()
      if (wells.length > 0) produced.read()
      exchange.gained.forEach((gained, k) => {
        patches.forEach(({ faces }, patch) => {
          for (const { values } of leaving) for (const face of faces) gained[patch] -= share * values[k][face]
        })
        wells.forEach(({ cells, rates, feed }, well) => {
          cells.forEach((cell, at) => {
            const value = rates[at] > 0 ? feed[k](feedTime) : produced.values[k][cell] / mesh.measures[cell]
            gained[patches.length + well] += share * rates[at] * value
          })
        })
      })
    }
  }

  /** The scheme whose every step finds the flow with the old values, and then `solve`s for the new. */
  scheme(
    flow: Flow,
    parts: { stride: number; longestStep?: () => number; solve: Scheme['advance'] },
  ): Scheme {
    return {
      ...{ solution: this.solution(flow), stride: parts.stride },
      prepare: (time) => {
        this.setTime(time)
        flow.solve()
        return parts.longestStep?.() ?? Infinity
      },
      advance: (time, step) => {
        this.beginStep(time, step)
        flow.solve()
        return parts.solve(time, step)
      },
    }
  }

  solution(flow: Flow): Solution {
    const { context, mesh, inside, outer, c, problem } = this
    const meansOf = (formulas: readonly Expr[]) =>
      integrals(
        inside,
        formulas.map((one) => f`${one} / ${inside.cell(mesh.measures)}`),
        mesh.count,
      )
    const means = meansOf(inside.values(c))
    const flows = meansOf([flow.pressure(inside), ...flow.velocity(inside)])
    const onFaces = outer.values(c).map((value) => f`${value} / ${outer.face(mesh.faces.measures)}`)
    const boundary = integrals(outer, [this.outflow(flow, outer), ...onFaces], mesh.faces.count, outer.faces)
    const stored = problem.components.map((one, k) => f`${one.capacity(inside)} * ${inside.of(c[k]).value}`)
    return {
      ...{ exchange: this.exchange, work: context, stored: totals(inside, stored) },
      means: () => means.read(),
      values: () => c.map(({ values }) => values),
      flow: () => flows.read(),
      boundary() {
        const [outflows, ...values] = boundary.read()
        return { outflows, values }
      },
      probe: (point, cells) => this.probe(point, cells),
    }
  }

  private probe(point: Point, cells: readonly number[]): () => number[] {
    const layout = emptyLayout()
    for (const cell of cells) addSite(layout, cell, localCoordinates(this.mesh, cell, point), 1)
    const at = new ElementSites(this.context, this.mesh, layout)
    const found = samples(at, at.values(this.c))
    return () => found.read().map((values) => totalOf(values) / cells.length)
  }
}

/** Makes a reader of the mean over the mesh of a formula at sites inside. */
export function meanOver(at: ElementSites, formula: Expr): () => number {
  const whole = totals(at, [formula, ONE])
  return () => whole().reduce((total, measure) => total / measure)
}

import { dot, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Term } from '../forms/cell-equations.ts'
import type { ElementSites } from '../forms/element-sites.ts'
import { greatest, samples } from '../forms/gauges.ts'
import { PointSites } from '../forms/sites.ts'
import { continuous, type NodalSpace } from '../forms/spaces.ts'
import { applied } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import type { SolverChoice } from '../sparse-system.ts'
import { Elements, type Flow } from './elements.ts'
import { stiffness, type Conditions, type TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { solverOf } from './solver-choice.ts'

export interface NodalForm {
  readonly flow: Flow
  readonly terms: readonly Term[]
  /** The values that convection carries out in a step. */
  readonly carried: (at: ElementSites) => Expr[]
  /** Each component's source, as the terms have it. */
  readonly made: readonly { at: ElementSites; rates: Expr[] }[]
  readonly solver?: SolverChoice
}

/** Continuous elements, which start from the initial values at their nodes and solve for all components at once. */
export class NodalElements<Mesh extends ElementMesh = ElementMesh> extends Elements<Mesh> {
  readonly space: NodalSpace

  constructor(problem: TransportProblem<Mesh>, degree: 1 | 2, ruleDegree: number) {
    const space = continuous(problem.mesh, degree)
    super(problem, space, ruleDegree)
    this.space = space
    const nodes = new PointSites(this.context, space.cells, space.positions)
    const initial = samples(
      nodes,
      problem.components.map((one) => one.initial(nodes)),
    ).read()
    this.c.forEach(({ values }, k) => values.set(initial[k]))
    this.keepAsOld()
  }

  /** The mean of the old and the new values. */
  midway(at: ElementSites): Expr[] {
    return this.c.map((field, k) => f`(${at.of(field).value} + ${at.of(this.old[k]).value}) / 2`)
  }

  /** Where convection is written u·∇c, an injector draws the value towards that of its feed. */
  dilution(at: ElementSites, k: number, value: Expr): Expr {
    const { injection, fed } = this.openings.wells(at)
    return f`${injection} * ${value} - ${fed[k]}`
  }

  /** So does an inlet, which makes the total flux there that of the feed. */
  inletTerms(flow: Flow, values: readonly Expr[]): Term[] {
    const { outer: at, c } = this
    const [inflow, { value: feed }] = [f`max(-${this.outflow(flow, at)}, 0)`, this.openings.rim(at)]
    return values.map((value, k) => ({
      at,
      integrand: f`${inflow} * (${value} - ${feed[k]}) * ${at.test(c[k]).value}`,
    }))
  }

  /** Makes a reader of the longest step for explicit convection: R D / |u|², half of what is just stable. */
  explicitLimit(flow: Flow, hasExplicitSources: boolean): () => number {
    const { inside: at, problem } = this
    const [u, c] = [flow.velocity(at), at.values(this.c)]
    const rates = problem.components.map((component, k) => {
      const carrying = f`${dot(u, u)}^2 / (${dot(u, applied(component.dispersion(at, u, c), u))} + 1e-300)`
      return f`(${carrying} + ${hasExplicitSources ? stiffness(problem, at, c, k) : 0}) / ${component.capacity(at)}`
    })
    const fastest = greatest(at, rates)
    return () => 1 / fastest()
  }

  /** Makes the function that solves a step which has been begun, and enters it in the books. */
  equations({ flow, terms, carried, made, solver = solverOf(this.problem) }: NodalForm): Scheme['advance'] {
    const { outer, inside, c, problem, space, exchange } = this
    const problemOfStep = new WeakProblem({ shared: { fields: c, solver }, terms })
    const [outflow, { value: feed }] = [this.outflow(flow, outer), this.openings.rim(outer)]
    const fluxes = carried(outer).map((value, k) => f`${outflow} * if(${outflow} > 0, ${value}, ${feed[k]})`)
    const book = this.books({ leaving: [{ at: outer, fluxes }], produced: carried(inside), made })
    let last: Conditions | undefined
    /** For each component: its fixed nodes, and their patches. */
    let fixed: Map<number, number>[] = []
    return (time, step) => {
      const { patches } = problem.conditions()
      if (problem.conditions() !== last) {
        last = problem.conditions()
        problemOfStep.freeAll()
        const nodesOf = (patch: number) =>
          patches[patch].faces.flatMap((face) => space.nodesOn(face)).map((node) => [node, patch] as const)
        fixed = c.map(
          (_, k) => new Map(patches.flatMap((one, patch) => (one.carried[k].isFixed ? nodesOf(patch) : []))),
        )
      }
      fixed.forEach((nodes, k) => {
        for (const [node, patch] of nodes)
          problemOfStep.fix(
            c[k],
            node,
            patches[patch].carried[k].value(pointAt(space.positions, node), time + step),
          )
      })
      if (!problemOfStep.solve()) return this.takeBack()
      book(time + step / 2)
      fixed.forEach((nodes, k) => {
        for (const [node, patch] of nodes) exchange.gained[k][patch] += problemOfStep.supplyTo(c[k], node)
      })
      return true
    }
  }
}

import { dot, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { asFlux, Field, type ElementSites } from '../forms/element-sites.ts'
import { discontinuous, fluxes, traces } from '../forms/spaces.ts'
import { vector, type Vector } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { meanOver, type Elements, type Flow } from './elements.ts'
import { isSealed, type Conditions } from './problem.ts'
import { requireFlow } from './scheme.ts'
import { solverOf } from './solver-choice.ts'

/** What a discretisation of Darcy's law is built from. All are taken with the present values. */
export interface DarcyLaws {
  /** Resistance times velocity, less the force. With ∇p it adds up to zero. */
  readonly drag: (at: ElementSites, u: Vector) => Vector
  /** div u */
  readonly supply: (at: ElementSites) => Expr
}

export interface DarcyScheme extends Omit<Flow, 'solve'> {
  readonly equations: WeakProblem
  /** The shared field whose first unknown is held at zero if no pressure is given anywhere. */
  readonly pinned: Field
  /** Fixes the unknowns that given pressures decide, if the weak form does not. */
  fixPressures?(conditions: Conditions): void
  beforeSolve?(isNewStage: boolean): void
}

/** The flow by a scheme, unless the problem gives the velocity. */
export function darcyFlow(elements: Elements, schemeOf: (laws: DarcyLaws) => DarcyScheme): Flow {
  const { problem, context, inside, openings, c } = elements
  const given = problem.velocity?.bind(problem)
  if (given) return { velocity: given, pressure: () => ZERO, solve: () => undefined }

  // Quadrature leaves a spread supply with a small mean, which a sealed domain could not take.
  const [surplus, level] = [context.arena.doubles(1), context.arena.doubles(1)]
  const spread = (at: ElementSites) => problem.supply?.(at) ?? ZERO
  const scheme = schemeOf({
    drag(at, u) {
      const [resistance, force] = [problem.resistance(at, at.values(c)), problem.force(at, at.values(c))]
      return vector((axis) => f`${resistance[axis]} * ${u[axis]} - ${force[axis]}`)
    },
    supply(at) {
      const { injection, production } = openings.wells(at)
      return f`${injection} - ${production} + ${spread(at)} - ${at.shared(surplus)}`
    },
  })
  const { equations, pinned } = scheme
  const [meanSupply, meanPressure] = [spread(inside), scheme.pressure(inside)].map((one) =>
    meanOver(inside, one),
  )
  let last: Conditions | undefined
  return {
    velocity: (at) => scheme.velocity(at),
    leak: (at) => scheme.leak?.(at) ?? ZERO,
    pressure: (at) => f`${scheme.pressure(at)} - ${at.shared(level)}`,
    solve() {
      const conditions = problem.conditions()
      const [isNewStage, hasNoLevel] = [conditions !== last, isSealed(conditions)]
      if (isNewStage) {
        last = conditions
        // From rest, so that a stage without flow has none at all.
        for (const { values } of equations.fields) values.fill(0)
        equations.freeAll()
        if (hasNoLevel) equations.fix(pinned, 0, 0)
        scheme.fixPressures?.(conditions)
      }
      if (problem.supply) surplus[0] = hasNoLevel ? meanSupply() : 0
      if (!equations.hasNewData() && !isNewStage) return
      scheme.beforeSolve?.(isNewStage)
      requireFlow(equations.solve())
      level[0] = hasNoLevel ? meanPressure() : 0
    },
  }
}

/** The mixed method of Raviart and Thomas (1977), hybridised: only the pressures λ on faces couple the cells. */
export function mixedFlow(elements: Elements, index: 0 | 1): Flow {
  const { context, mesh, inside, openings, problem } = elements
  return darcyFlow(elements, ({ drag, supply }) => {
    const [u, p, trace] = [fluxes, discontinuous, traces].map(
      (space) => new Field(context, space(mesh, index)),
    )
    const velocity = (at: ElementSites) => asFlux(at.of(u)).vector
    const v = asFlux(inside.test(u))
    const law = f`${dot(drag(inside, velocity(inside)), v.vector)} - ${inside.of(p).value} * ${v.div}`
    const balance = f`(${asFlux(inside.of(u)).div} - ${supply(inside)}) * ${inside.test(p).value}`
    const onSides = elements.sides.map((at) => {
      const [{ isPressure, pressure, outflow }, lambda] = [openings.rim(at), at.of(trace).value]
      const mismatch = f`if(${isPressure} > 0, ${lambda} - ${pressure}, ${outflow} - ${dot(velocity(at), at.normal)})`
      const push = f`${lambda} * ${dot(asFlux(at.test(u)).vector, at.normal)}`
      return { at, integrand: f`${push} + ${mismatch} * ${at.test(trace).value}` }
    })
    const equations = new WeakProblem({
      own: [u, p],
      shared: { fields: [trace], solver: solverOf(problem) },
      terms: [{ at: inside, integrand: f`${law} + ${balance}` }, ...onSides],
    })
    return { equations, velocity, pinned: trace, pressure: (at) => at.of(p).value }
  })
}

import { dot, sum, ZERO } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Term } from '../forms/cell-equations.ts'
import { Field, type ElementSites, type Jet } from '../forms/element-sites.ts'
import { atTime } from '../forms/sites.ts'
import { bubbles } from '../forms/spaces.ts'
import { applied, plus, vector } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { darcyFlow, mixedFlow } from './darcy.ts'
import { NodalElements } from './nodal-elements.ts'
import { nodalPressure } from './nodal-pressure.ts'
import type { TransportProblem } from './problem.ts'
import { solverOf } from './solver-choice.ts'

export const VELOCITY_ELEMENTS = ['raviart-thomas', 'bubble'] as const

/** The paper's second scheme: each part of the velocity is linear plus a bubble, and the pressure is linear. */
function bubbleFlow(elements: NodalElements) {
  const { context, mesh, inside, problem } = elements
  const axes = mesh.dimension === 3 ? [0, 1, 2] : [0, 2]
  const [linear, raised] = [elements.space, bubbles(mesh)].map((space) =>
    axes.map(() => new Field(context, space)),
  )
  const combined = (jetOf: (field: Field) => Jet) =>
    vector((axis) =>
      sum(
        [linear, raised].flatMap((parts) =>
          axes.includes(axis) ? [jetOf(parts[axes.indexOf(axis)]).value] : [],
        ),
      ),
    )
  const velocity = (at: ElementSites) => combined((field) => at.of(field))
  const flow = darcyFlow(elements, ({ drag, supply }) => {
    const pressure = nodalPressure(elements, 1)
    const law = dot(
      plus(drag(inside, velocity(inside)), inside.of(pressure.p).grad),
      combined((field) => inside.test(field)),
    )
    const equations = new WeakProblem({
      own: raised,
      shared: { fields: [...linear, pressure.p], solver: solverOf(problem) },
      terms: [{ at: inside, integrand: law }, ...pressure.balance(velocity(inside), supply(inside))],
    })
    return {
      ...{ equations, velocity, pinned: pressure.p, pressure: (at) => at.of(pressure.p).value },
      fixPressures: (conditions) => pressure.fix(equations, conditions),
    }
  })
  const divergence = sum(
    axes.flatMap((axis, part) => [linear, raised].map((parts) => inside.of(parts[part]).grad[axis])),
  )
  return { flow, divergence }
}

/** The flow with the old values, then Galerkin elements by backward Euler (Chalhoub et al. 2019). */
export function darcyGalerkin(
  problem: TransportProblem,
  velocity: (typeof VELOCITY_ELEMENTS)[number] = 'raviart-thomas',
) {
  const hasBubbles = velocity === 'bubble'
  const elements = new NodalElements(problem, 1, hasBubbles ? 6 : problem.mesh.dimension === 2 ? 4 : 2)
  const { inside: at, outer, c, old, openings } = elements
  const { flow, divergence } = hasBubbles
    ? bubbleFlow(elements)
    : { flow: mixedFlow(elements, 0), divergence: undefined }
  const u = flow.velocity(at)

  /** Half of what the velocity misses of its balance, inside and on the boundary, keeps it skew-symmetric. */
  function convection(trial: (at: ElementSites) => Jet, test: (at: ElementSites) => Jet): Term[] {
    const { injection, production } = openings.wells(at)
    const miss = divergence ? f`${divergence} - ${injection} + ${production}` : ZERO
    const missOutside = divergence
      ? f`${elements.outflow(flow, outer)} - ${dot(flow.velocity(outer), outer.normal)}`
      : ZERO
    return [
      {
        at,
        integrand: f`(${dot(u, trial(at).grad)} + ${miss} / 2 * ${trial(at).value}) * ${test(at).value}`,
      },
      { at: outer, integrand: f`${missOutside} / 2 * ${trial(outer).value} * ${test(outer).value}` },
    ]
  }

  // The paper takes the source's mean over the step.
  const sources = problem.components.map((one) =>
    one.source(atTime(at, f`${at.time} - ${at.step} / 2`), at.values(c)),
  )
  const terms = problem.components.flatMap((component, k) => {
    const [now, s] = [at.of(c[k]), at.test(c[k])]
    const storing = f`${component.capacity(at)} * (${now.value} - ${at.of(old[k]).value}) / ${at.step}`
    const spreading = dot(applied(component.dispersion(at, u, at.values(old)), now.grad), s.grad)
    return [
      {
        at,
        integrand: f`(${storing} + ${elements.dilution(at, k, now.value)} - ${sources[k]}) * ${s.value} + ${spreading}`,
      },
      ...convection(
        (sites) => sites.of(c[k]),
        (sites) => sites.test(c[k]),
      ),
    ]
  })
  const solve = elements.equations({
    ...{ flow, carried: (sites) => sites.values(c), made: [{ at, rates: sources }] },
    terms: [...terms, ...elements.inletTerms(flow, outer.values(c))],
  })
  return { ...elements.scheme(flow, { stride: 1, solve }), elements, flow, convection }
}

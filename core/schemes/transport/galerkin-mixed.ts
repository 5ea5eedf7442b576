import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { applied } from '../forms/tensors.ts'
import { mixedFlow } from './darcy.ts'
import { NodalElements } from './nodal-elements.ts'
import type { TransportProblem } from './problem.ts'

/**
 * Mixed elements of one degree less for the flow, then Galerkin elements with implicit dispersion and explicit
 * convection (Sun and Wu 2020). The injectors' term is the one that keeps a uniform feed uniform.
 */
export function galerkinMixed(problem: TransportProblem, degree: 1 | 2 = 1) {
  const elements = new NodalElements(problem, degree, problem.mesh.dimension === 2 ? 6 : 2 * degree)
  const { inside: at, outer, c, old } = elements
  const flow = mixedFlow(elements, degree === 1 ? 0 : 1)
  const u = flow.velocity(at)
  const sources = problem.components.map((one) => one.source(at, at.values(c)))
  const terms = problem.components.map((component, k) => {
    const [now, before, z] = [at.of(c[k]), at.of(old[k]), at.test(c[k])]
    const storing = f`${component.capacity(at)} * (${now.value} - ${before.value}) / ${at.step}`
    const rest = f`${dot(u, before.grad)} + ${elements.dilution(at, k, now.value)} - ${sources[k]}`
    const spreading = dot(applied(component.dispersion(at, u, at.values(old)), now.grad), z.grad)
    return { at, integrand: f`(${storing} + ${rest}) * ${z.value} + ${spreading}` }
  })
  const solve = elements.equations({
    ...{ flow, carried: (sites) => sites.values(old), made: [{ at, rates: sources }] },
    terms: [...terms, ...elements.inletTerms(flow, outer.values(c))],
  })
  return {
    ...elements.scheme(flow, { stride: 1, solve, longestStep: elements.explicitLimit(flow, false) }),
    elements,
    flow,
  }
}

import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { asFlux, Field } from '../forms/element-sites.ts'
import { discontinuous, fluxes, traces } from '../forms/spaces.ts'
import { applied, inverted } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { mixedFlow } from './darcy.ts'
import { Elements } from './elements.ts'
import type { TransportProblem } from './problem.ts'
import { solverOf } from './solver-choice.ts'

/**
 * Hybrid mixed elements for the flow, and for transport their upwind discontinuous form, by backward Euler
 * (Zhang et al.). The dispersive flux s and the value c belong to a cell; only the traces λ couple the cells.
 */
export function hybridDg(problem: TransportProblem, degree: 0 | 1 = 1) {
  const { mesh, components } = problem
  const elements = new Elements(problem, discontinuous(mesh, degree), 2 * degree + 2)
  const { inside, c, old, context, openings } = elements
  elements.projectInitial(4)
  const flow = mixedFlow(elements, degree)
  const [s, trace] = [fluxes(mesh, degree), traces(mesh, degree)].map((space) =>
    c.map(() => new Field(context, space)),
  )
  const sources = components.map((one) => one.source(inside, inside.values(c)))

  const inCells = components.map((component, k) => {
    const [u, now, v] = [flow.velocity(inside), inside.of(c[k]).value, inside.test(c[k])]
    const [flux, w] = [asFlux(inside.of(s[k])), asFlux(inside.test(s[k]))]
    const { inverse } = inverted(component.dispersion(inside, u, inside.values(old)))
    const { production, fed } = openings.wells(inside)
    const law = f`${dot(applied(inverse, flux.vector), w.vector)} - ${now} * ${w.div}`
    const storing = f`${component.capacity(inside)} * (${now} - ${inside.of(old[k]).value}) / ${inside.step}`
    const balance = f`(${storing} + ${flux.div} + ${production} * ${now} - ${fed[k]} - ${sources[k]}) * ${v.value}`
    return { at: inside, integrand: f`${law} + ${balance} - ${now} * ${dot(u, v.grad)}` }
  })

  const onSides = elements.sides.map((at) => {
    const rim = openings.rim(at)
    const [through, outflow] = [dot(flow.velocity(at), at.normal), elements.outflow(flow, at)]
    const parts = components.map((_, k) => {
      const [now, lambda] = [at.of(c[k]).value, at.of(trace[k]).value]
      const carried = f`${through} * if(${through} > 0, ${now}, ${lambda})`
      const total = f`${dot(asFlux(at.of(s[k])).vector, at.normal)} + ${carried}`
      // Zero on an inner face, whose two sides' totals must cancel.
      const wanted = f`${outflow} * if(${outflow} > 0, ${now}, ${rim.value[k]})`
      const mismatch = f`if(${rim.isFixed[k]} > 0, ${lambda} - ${rim.value[k]}, ${wanted} - ${total})`
      const push = f`${lambda} * ${dot(asFlux(at.test(s[k])).vector, at.normal)}`
      return {
        at,
        total,
        integrand: f`${push} + ${carried} * ${at.test(c[k]).value} + ${mismatch} * ${at.test(trace[k]).value}`,
      }
    })
    return { at, parts, fluxes: parts.map(({ total }) => total) }
  })

  const equations = new WeakProblem({
    own: [...s, ...c],
    shared: { fields: trace, solver: solverOf(problem) },
    terms: [...inCells, ...onSides.flatMap(({ parts }) => parts)],
  })
  const book = elements.books({
    leaving: onSides,
    produced: inside.values(c),
    made: [{ at: inside, rates: sources }],
  })
  function solve(time: number, step: number): boolean {
    if (equations.solve()) {
      book(time + step / 2)
      return true
    }
    for (const { values } of [...s, ...trace]) values.fill(0)
    return elements.takeBack()
  }
  return { ...elements.scheme(flow, { stride: 1, solve }), elements, flow, equations, s, trace, onSides }
}

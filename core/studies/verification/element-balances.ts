import { dot, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { integrals, totals } from '../../schemes/forms/gauges.ts'
import type { Elements, Flow } from '../../schemes/transport/elements.ts'

/**
 * Given the flux out of each side of the cells and the source inside: the largest miss of a cell's balance, the
 * largest sum of the two flows through an inner face, and the largest flow through any.
 */
export function cellBalances({ sides, inside, mesh }: Elements, fluxes: readonly Expr[], source: Expr) {
  const [misses] = integrals(inside, [source], mesh.count).read()
  const gaps = new Float64Array(mesh.faces.count)
  let flow = 0
  sides.forEach((at, side) => {
    const [outflows] = integrals(at, [fluxes[side]], mesh.count).read()
    flow = Math.max(flow, largest(outflows))
    outflows.forEach((outflow, cell) => {
      const face = mesh.cellFaces[mesh.cornerStarts[cell] + side]
      misses[cell] -= outflow
      if (mesh.faces.to[face] >= 0) gaps[face] += outflow
    })
  })
  return { miss: largest(misses), gap: largest(gaps), flow }
}

/** Of the liquid, against the wells and any spread supply less its mean. */
export function liquidBalances(elements: Elements, flow: Flow) {
  const { inside, sides, problem, openings, mesh } = elements
  const { injection, production } = openings.wells(inside)
  const spread = problem.supply?.(inside) ?? f`0`
  const mean = totals(inside, [spread])()[0] / totalOf(mesh.measures)
  const fluxes = sides.map((at) => dot(flow.velocity(at), at.normal))
  return cellBalances(elements, fluxes, f`${injection} - ${production} + ${spread} - ${mean}`)
}

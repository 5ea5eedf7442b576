import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { rangeOf } from '../../maths/extremes.ts'
import { integrals } from '../forms/gauges.ts'
import { PointSites } from '../forms/sites.ts'
import { applied } from '../forms/tensors.ts'
import { Watch } from '../forms/watch.ts'
import { mixedFlow } from './darcy.ts'
import { throughFaces } from './face-flow.ts'
import { NodalElements } from './nodal-elements.ts'
import { ports } from './ports.ts'
import type { TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { connect, Upwind } from './upwind.ts'

const UNBOUNDED =
  'Obtuse cells, or dispersion that is not the same in all directions, couple some points with the wrong sign. Values may leave their bounds.'
/** Of the largest conductance. */
const ROUNDING = 1e-9

/**
 * Mixed elements for the flow, and finite volumes round the vertices: explicit upstream convection through each
 * piece of their sides, and the implicit stiffness matrix of linear elements (Zine Dine, Achtaich and Chagdali).
 */
export function vertexFv(problem: TransportProblem) {
  const { mesh, components } = problem
  const elements = new NodalElements(problem, 1, 2)
  const { inside: at, space, context, exchange } = elements
  const { unknowns, perCell, positions } = space
  const flow = mixedFlow(elements, 0)
  const faceFlow = throughFaces(elements, flow)
  const c = elements.c.map(({ values }) => values)

  // One link for each pair of corners of each cell: the first pair of all cells, then the second, and so on.
  const hats = at.shapes(space).map(({ grad }) => grad)
  const pairs = hats.flatMap((_, l) => hats.slice(0, l).map((_, j) => [j, l]))
  const [from, to] = [0, 1].map((end) =>
    new Int32Array(pairs.length * mesh.count).map(
      (_, link) => unknowns[perCell * (link % mesh.count) + pairs[Math.floor(link / mesh.count)][end]],
    ),
  )
  const u = flow.velocity(at)
  const tensors = components.map((one) => one.dispersion(at, u, at.values(elements.c)))
  const ofLinks = integrals(
    at,
    [
      ...pairs.map(([j, l]) => f`(${dot(u, hats[l])} - ${dot(u, hats[j])}) / ${perCell}`),
      ...tensors.flatMap((tensor) => pairs.map(([j, l]) => f`-${dot(hats[l], applied(tensor, hats[j]))}`)),
    ],
    mesh.count,
  )
  const watch = new Watch(ofLinks.inputs)
  const fluxes = new Float64Array(from.length)
  const edgeNumbers = new Map<number, number>()
  const edgeOf = from.map((a, link) => {
    const key = Math.min(a, to[link]) * space.size + Math.max(a, to[link])
    if (!edgeNumbers.has(key)) edgeNumbers.set(key, edgeNumbers.size)
    return edgeNumbers.get(key) ?? 0
  })
  const edges = [...edgeNumbers.keys()].map((key) => [Math.floor(key / space.size), key % space.size])
  const conductances = c.map(() => new Float64Array(edges.length))
  const remarks = new Set<string>()

  function findFlow(time: number): void {
    faceFlow.solve(time)
    if (!watch.hasChanged()) return
    const all = ofLinks.read()
    pairs.forEach((_, pair) => fluxes.set(all[pair], pair * mesh.count))
    conductances.forEach((ofEdges, k) => {
      ofEdges.fill(0)
      pairs.forEach((_, pair) =>
        all[(k + 1) * pairs.length + pair].forEach(
          (part, cell) => (ofEdges[edgeOf[pair * mesh.count + cell]] += part),
        ),
      )
      const [low, high] = rangeOf(ofEdges)
      if (low < -ROUNDING * high) remarks.add(UNBOUNDED)
    })
  }

  const nodesIn = (cell: number) => [...unknowns.subarray(perCell * cell, perCell * (cell + 1))]
  const openPorts = ports(
    problem,
    { positions, nodesIn, nodesOn: (face) => space.nodesOn(face) },
    faceFlow.fluxes,
  )
  const cells = unknowns.map((_, slot) => Math.floor(slot / perCell))
  const corners = new Float64Array(3 * unknowns.length).map(
    (_, part) => positions[3 * unknowns[Math.floor(part / 3)] + (part % 3)],
  )
  const pieces = new PointSites(
    context,
    cells,
    corners,
    Float64Array.from(cells, (cell) => mesh.measures[cell] / perCell),
  )
  const network = {
    c,
    pieces,
    nodeOf: context.arena.integers(unknowns),
    from,
    to,
    fluxes,
    ports: openPorts,
    exchange,
  }
  const upwind = new Upwind(problem, network)
  const solve = upwind.withImplicit({ from, to }, (k, system, time) => {
    for (let edge = 0; edge < edges.length; edge++)
      connect(system, edges[edge][0], edges[edge][1], conductances[k][edge])
    const fixed = new Map(
      openPorts().flatMap((port) => (port.carried[k].isFixed ? [[port.node, port] as const] : [])),
    )
    for (const [node, { carried, position }] of fixed) system.fix(node, carried[k].value(position, time))
    return () => {
      for (const [node, { opening }] of fixed) exchange.gained[k][opening] -= system.residual(node, c[k])
    }
  })
  const scheme: Scheme = {
    ...{ solution: { ...elements.solution(flow), stored: () => upwind.stored() }, stride: 1.5, remarks },
    ...upwind.stepping(findFlow, solve),
  }
  return { ...scheme, elements, flow, network, faceFluxes: faceFlow.fluxes }
}

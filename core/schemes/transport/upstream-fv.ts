import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { difference, dot as dotOf, pointAt } from '../../mesh/points.ts'
import { nodeOf } from '../../mesh/two-point.ts'
import { integrals } from '../forms/gauges.ts'
import { partOf, PointSites } from '../forms/sites.ts'
import { discontinuous } from '../forms/spaces.ts'
import { applied, vector } from '../forms/tensors.ts'
import { Watch } from '../forms/watch.ts'
import { mixedFlow } from './darcy.ts'
import { Elements } from './elements.ts'
import { innerFacesOf, throughFaces } from './face-flow.ts'
import { cellVolumes, ports } from './ports.ts'
import type { TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { connect, Upwind } from './upwind.ts'
import { vertexStencils } from './vertex-values.ts'

export const DISPERSION_FLUXES = ['consistent', 'printed'] as const

/** The least distance between circumcentres, as a share of the edge. Right triangles would otherwise have none. */
const FLOOR = 1e-3
const INCONSISTENT =
  'The printed dispersion flux is inconsistent: where the two dispersivities differ, plumes come out too wide and too short on any mesh.'

/** Across each face, from circumcentre to circumcentre or to the boundary, as a share of the face's length. */
function gapsOf(mesh: ElementMesh) {
  const { from, to, normals, centres, measures } = mesh.faces
  const nodes = Array.from({ length: mesh.count }, (_, cell) => nodeOf(mesh, cell))
  const gaps = measures.map((length, face) => {
    const far = to[face] < 0 ? pointAt(centres, face) : nodes[to[face]]
    return dotOf(difference(far, nodes[from[face]]), pointAt(normals, face)) / length
  })
  return { nodes, gaps }
}

export const isDelaunay = (mesh: ElementMesh): boolean =>
  gapsOf(mesh).gaps.every((gap, face) => gap > -FLOOR || mesh.faces.to[face] < 0)

/**
 * Mixed elements for the flow, explicit upstream convection, and implicit dispersion between circumcentres
 * (Bellout 2012). The printed flux drops the gradient along each edge. The consistent one restores it from
 * values at the edge's ends, and gives up the guarantee of bounds.
 */
export function upstreamFv(
  problem: TransportProblem,
  flux: (typeof DISPERSION_FLUXES)[number] = 'consistent',
) {
  const { mesh, components } = problem
  const { from, to, corners, measures, count } = mesh.faces
  const elements = new Elements(problem, discontinuous(mesh, 0), 2)
  const { exchange } = elements
  elements.projectInitial(4)
  const flow = mixedFlow(elements, 0)
  const faceFlow = throughFaces(elements, flow)
  const c = elements.c.map(({ values }) => values)
  const openPorts = ports(problem, cellVolumes(mesh), faceFlow.fluxes)
  const pieces = new PointSites(elements.context, [...mesh.measures.keys()], mesh.centres, mesh.measures)
  const upwind = new Upwind(problem, {
    c,
    pieces,
    nodeOf: pieces.cells,
    from,
    to,
    fluxes: faceFlow.fluxes,
    ports: openPorts,
    exchange,
  })

  // The means over each edge, and over its two sides, of n·D n and of n·D t, with t from its first corner to its second.
  const tangents = new Float64Array(3 * count).map((_, at) => {
    const [face, axis] = [Math.floor(at / 3), at % 3]
    return (
      (mesh.points[3 * corners[2 * face + 1] + axis] - mesh.points[3 * corners[2 * face] + axis]) /
      measures[face]
    )
  })
  const shares = measures.map((length, face) => 1 / (to[face] < 0 ? length : 2 * length))
  const bySide = elements.sides.map((at) => {
    const [n, t] = [mesh.faces.normals, tangents].map((list) => vector((axis) => at.face(partOf(list, axis))))
    const spreading = components.map((one) =>
      applied(one.dispersion(at, flow.velocity(at), at.values(elements.c)), n),
    )
    return integrals(
      at,
      spreading.flatMap((one) => [n, t].map((way) => f`${at.face(shares)} * ${dot(one, way)}`)),
      count,
      at.faces,
    )
  })
  const watch = new Watch(bySide.flatMap(({ inputs }) => inputs))
  const meanOf = (part: number, face: number) =>
    bySide[0].values[part][face] + bySide[1].values[part][face] + bySide[2].values[part][face]

  const { nodes, gaps } = gapsOf(mesh)
  const inner = innerFacesOf(mesh)
  const stencils = flux === 'consistent' ? vertexStencils(mesh, nodes) : undefined
  const reached = (face: number) => [
    to[face],
    ...[0, 1].flatMap((end) => stencils?.[corners[2 * face + end]].cells ?? []),
  ]
  const pairs = [...inner].flatMap((face) =>
    reached(face).flatMap((cell) => [from[face], cell, to[face], cell]),
  )
  const couplings = { from: pairs.filter((_, at) => at % 2 === 0), to: pairs.filter((_, at) => at % 2 === 1) }

  const solve = upwind.withImplicit(couplings, (k, system, time) => {
    const conductance = (face: number) => meanOf(2 * k, face) / Math.max(gaps[face], FLOOR)
    for (const face of inner) {
      connect(system, from[face], to[face], conductance(face))
      for (let end = 0; stencils && end < 2; end++) {
        const { cells, weights } = stencils[corners[2 * face + end]]
        const share = (1 - 2 * end) * meanOf(2 * k + 1, face)
        for (let at = 0; at < cells.length; at++) {
          system.add(from[face], cells[at], share * weights[at])
          system.add(to[face], cells[at], -share * weights[at])
        }
      }
    }
    const fixed = openPorts().filter(({ carried }) => carried[k].isFixed)
    const values = fixed.map(({ carried, position }) => carried[k].value(position, time))
    fixed.forEach(({ node, face }, at) => {
      system.add(node, node, conductance(face))
      system.rightSide[node] += conductance(face) * values[at]
    })
    return () =>
      fixed.forEach(
        ({ node, face, opening }, at) =>
          (exchange.gained[k][opening] += conductance(face) * (values[at] - c[k][node])),
      )
  })

  function findFlow(time: number): void {
    faceFlow.solve(time)
    if (watch.hasChanged()) for (const side of bySide) side.read()
  }
  const scheme: Scheme = {
    ...{
      solution: elements.solution(flow),
      stride: 1.5,
      remarks: new Set(flux === 'printed' ? [INCONSISTENT] : []),
    },
    ...upwind.stepping(findFlow, solve),
  }
  return { ...scheme, elements, fluxes: faceFlow.fluxes }
}

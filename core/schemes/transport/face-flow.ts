import { dot, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { totalOf } from '../../maths/sums.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { pointAt } from '../../mesh/points.ts'
import { integrals, samples } from '../forms/gauges.ts'
import { partOf, PointSites, type Context } from '../forms/sites.ts'
import { vector, type Vector } from '../forms/tensors.ts'
import { Watch } from '../forms/watch.ts'
import { SparseSystem } from '../sparse-system.ts'
import type { Elements, Flow } from './elements.ts'
import { isSealed, type Conditions, type TransportProblem } from './problem.ts'
import { requireFlow } from './scheme.ts'
import { solverOf } from './solver-choice.ts'

/** A flow as finite volumes need it. */
export interface FaceFlow {
  /** m³/s along each face's normal. */
  readonly fluxes: Float64Array
  /** With the present values. */
  solve(time: number): void
  /** In each cell. */
  pressures(): Float64Array
}

/** Keeps every cell's balance of liquid to rounding, on which bounds depend. */
const TOLERANCE = 1e-13

/** Sites for the two halves of each face: 2 f in the cell behind it, and 2 f + 1 in the one before, if any. */
export function halfSites(context: Context, { faces, centres }: FaceMesh, towardsCentre: number) {
  const faceOf = context.arena.integers(Array.from({ length: 2 * faces.count }, (_, half) => half >> 1))
  const cells = faceOf.map((face, half) =>
    half % 2 === 1 && faces.to[face] >= 0 ? faces.to[face] : faces.from[face],
  )
  const reaches = new Float64Array(3 * cells.length)
  const positions = reaches.map((_, at) => {
    const [half, axis] = [Math.floor(at / 3), at % 3]
    reaches[at] = faces.centres[3 * faceOf[half] + axis] - centres[3 * cells[half] + axis]
    return faces.centres[3 * faceOf[half] + axis] - towardsCentre * reaches[at]
  })
  const at = new PointSites(context, cells, positions)
  const normal = vector((axis) => at.data(partOf(faces.normals, axis), faceOf))
  /** `reaches` has the vector from the cell's centre to the face's. */
  return { at, faceOf, normal, reaches }
}

export const innerFacesOf = ({ faces }: FaceMesh): Int32Array =>
  Int32Array.from(faces.to.keys()).filter((face) => faces.to[face] >= 0)

function givenFlow(
  context: Context,
  { mesh }: TransportProblem<FaceMesh>,
  velocity: (at: PointSites) => Vector,
): FaceFlow {
  const at = new PointSites(context, mesh.faces.from, mesh.faces.centres, mesh.faces.measures)
  const normal = vector((axis) => at.data(partOf(mesh.faces.normals, axis)))
  const through = samples(at, [f`${at.weight} * ${dot(velocity(at), normal)}`])
  const pressures = new Float64Array(mesh.count)
  return {
    ...{ fluxes: through.values[0], pressures: () => pressures },
    solve(time) {
      context.time[0] = time
      through.read()
    },
  }
}

/** Two-point fluxes, which are consistent between rectangles and between bricks. `c` are arrays of the arena. */
export function twoPointFlow(
  context: Context,
  problem: TransportProblem<FaceMesh>,
  c: readonly Float64Array[],
): FaceFlow {
  if (problem.velocity) return givenFlow(context, problem, problem.velocity.bind(problem))
  const { mesh } = problem
  const { from, to, measures, centres } = mesh.faces
  const { at, normal, reaches } = halfSites(context, mesh, 1 / 2)
  const values = c.map((one) => at.variable(one, at.cells))
  const reach = vector((axis) => at.data(partOf(reaches, axis)))
  const along = (part: Expr, axis: number) => f`${part} * abs(${normal[axis]} * ${reach[axis]})`
  const resistance = problem
    .resistance(at, values)
    .map(along)
    .reduce((a, b) => f`${a} + ${b}`)
  const halves = samples(at, [resistance, dot(problem.force(at, values), reach)])
  const watch = new Watch(halves.inputs)
  const inner = innerFacesOf(mesh)
  const couplings = { from: inner.map((face) => from[face]), to: inner.map((face) => to[face]) }
  const system = new SparseSystem(context.arena, mesh.count, couplings, solverOf(problem))
  const p = new Float64Array(mesh.count)
  // A face's flux is its conductance times the fall of pressure across it, plus its offset.
  const [fluxes, conductances, offsets] = [0, 1, 2].map(() => context.arena.doubles(from.length))
  let last: Conditions | undefined

  function describeFaces({ patches }: Conditions): void {
    const [resistances, lifts] = halves.read()
    for (const face of inner) {
      conductances[face] = measures[face] / (resistances[2 * face] + resistances[2 * face + 1])
      offsets[face] = conductances[face] * (lifts[2 * face] - lifts[2 * face + 1])
    }
    for (const { faces, flow } of patches) {
      faces.forEach((face, one) => {
        conductances[face] = 'pressure' in flow ? measures[face] / resistances[2 * face] : 0
        offsets[face] =
          'pressure' in flow
            ? conductances[face] * (lifts[2 * face] - flow.pressure(pointAt(centres, face)))
            : measures[face] * flow.outflows[one]
      })
    }
  }

  function solve(time: number): void {
    context.time[0] = time
    const conditions = problem.conditions()
    if (!watch.hasChanged() && conditions === last) return
    if (conditions !== last) p.fill(0)
    describeFaces((last = conditions))
    system.clear()
    for (let face = 0; face < from.length; face++) {
      system.add(from[face], from[face], conductances[face])
      system.rightSide[from[face]] -= offsets[face]
      if (to[face] < 0) continue
      system.add(to[face], to[face], conductances[face])
      system.add(from[face], to[face], -conductances[face])
      system.add(to[face], from[face], -conductances[face])
      system.rightSide[to[face]] += offsets[face]
    }
    for (const { cells, rates } of conditions.wells)
      cells.forEach((cell, one) => (system.rightSide[cell] += rates[one]))
    if (isSealed(conditions)) system.fix(0, 0)
    const before = system.iterations
    requireFlow(system.solve(p, TOLERANCE))
    context.linearIterations += system.iterations - before
    for (let face = 0; face < from.length; face++)
      fluxes[face] = conductances[face] * (p[from[face]] - (to[face] < 0 ? 0 : p[to[face]])) + offsets[face]
  }

  function pressures(): Float64Array {
    if (!isSealed(problem.conditions())) return p
    const mean = p.reduce((total, one, cell) => total + one * mesh.measures[cell], 0) / totalOf(mesh.measures)
    return p.map((one) => one - mean)
  }
  return { fluxes, solve, pressures }
}

/** The flows through faces of a velocity whose normal part is continuous. */
export function throughFaces(elements: Elements, flow: Flow): FaceFlow {
  const { mesh, context, inside } = elements
  const fluxes = context.arena.doubles(mesh.faces.count)
  const programs = elements.sides.map((at) => {
    const normal = vector((axis) => at.face(partOf(mesh.faces.normals, axis)))
    const isInner = at.face(Float64Array.from(mesh.faces.to, (to) => Number(to >= 0)))
    const flux = f`if(${isInner} > 0, ${dot(flow.velocity(at), normal)} / 2, ${elements.outflow(flow, at)})`
    const table = { values: fluxes, width: 1, via: at.faces }
    return at.compile([{ table, column: 0, value: f`${at.weight} * ${flux}`, accumulates: true }])
  })
  const watch = new Watch(programs.flatMap(({ inputs }) => inputs))
  const pressures = integrals(
    inside,
    [f`${flow.pressure(inside)} / ${inside.cell(mesh.measures)}`],
    mesh.count,
  )
  return {
    ...{ fluxes, pressures: () => pressures.read()[0] },
    solve(time) {
      elements.setTime(time)
      flow.solve()
      if (!watch.hasChanged()) return
      fluxes.fill(0)
      for (const program of programs) program.run()
    },
  }
}

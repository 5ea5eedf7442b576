import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { rangeOf } from '../../maths/extremes.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { difference, dot as dotOf, pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { samples, type Gauge } from '../forms/gauges.ts'
import { PointSites, type Context } from '../forms/sites.ts'
import { applied, plus, times, vector } from '../forms/tensors.ts'
import { Watch } from '../forms/watch.ts'
import { halfSites, innerFacesOf, type FaceFlow } from './face-flow.ts'
import { Gradients } from './gradients.ts'
import type { TransportProblem } from './problem.ts'
import { Exchange, type Solution } from './scheme.ts'

/** The dispersive flow through a face is conductance · (fall across it) − skew · (gradient). */
export interface Dispersion {
  /** m³/s. On an outer face, to a value held on the face. */
  readonly conductances: Float64Array
  /** x, y and z for each face: the part of the tensor, and of the mesh, that two points cannot see. */
  readonly skews: Float64Array
}

/** What the schemes with one value in each cell share. */
export class Cells {
  readonly problem: TransportProblem<FaceMesh>
  readonly mesh: FaceMesh
  readonly c: readonly Float64Array[]
  readonly flow: FaceFlow
  readonly centres: PointSites
  /** R times the measure, by component. */
  readonly held: readonly Float64Array[]
  readonly inner: Int32Array
  /** For each half of each face, x, y and z from its cell's centre to the face's. */
  readonly reaches: Float64Array
  readonly gradients: Gradients
  readonly dispersion: readonly Dispersion[]
  readonly exchange: Exchange
  private readonly context: Context
  private readonly velocity: Float64Array[]
  /** D n in each half of each face: three parts for each component. */
  private readonly spreading: Gauge
  private readonly watch: Watch

  /** `c` are arrays of the arena, which the flow reads. They are given their initial values. */
  constructor(
    context: Context,
    problem: TransportProblem<FaceMesh>,
    c: readonly Float64Array[],
    flow: FaceFlow,
  ) {
    const { mesh, components } = problem
    ;[this.context, this.problem, this.mesh, this.c, this.flow] = [context, problem, mesh, c, flow]
    const centres = (this.centres = new PointSites(
      context,
      [...mesh.measures.keys()],
      mesh.centres,
      mesh.measures,
    ))
    this.held = samples(
      centres,
      components.map((one) => f`${centres.weight} * ${one.capacity(centres)}`),
    ).read()
    samples(
      centres,
      components.map((one) => one.initial(centres)),
    )
      .read()
      .forEach((values, k) => c[k].set(values))
    this.inner = innerFacesOf(mesh)
    this.gradients = new Gradients(mesh)
    this.exchange = new Exchange(c.length, problem.conditions())
    this.velocity = [0, 1, 2].map(() => context.arena.doubles(mesh.count))
    this.dispersion = c.map(() => ({
      conductances: new Float64Array(mesh.faces.count),
      skews: new Float64Array(3 * mesh.faces.count),
    }))

    const { at, faceOf, normal, reaches } = halfSites(context, mesh, 0)
    this.reaches = reaches
    const inCell = vector((axis) => at.variable(this.velocity[axis], at.cells))
    const through = f`${at.variable(flow.fluxes, faceOf)} / ${at.data(mesh.faces.measures, faceOf)}`
    const u = plus(inCell, times(f`${through} - ${dot(inCell, normal)}`, normal))
    const values = c.map((one) => at.variable(one, at.cells))
    this.spreading = samples(
      at,
      components.flatMap((one) => applied(one.dispersion(at, u, values), normal)),
    )
    this.watch = new Watch([
      flow.fluxes,
      ...this.spreading.inputs.filter((one) => !this.velocity.includes(one)),
    ])
  }

  /** Finds the flow and the dispersion, and returns whether either has changed. */
  update(time: number): boolean {
    const { from, to } = this.mesh.faces
    const { reaches, velocity } = this
    const { fluxes } = this.flow
    this.flow.solve(time)
    if (!this.watch.hasChanged()) return false
    velocity.forEach((parts, axis) => {
      parts.fill(0)
      for (let face = 0; face < fluxes.length; face++) {
        parts[from[face]] += fluxes[face] * reaches[6 * face + axis]
        if (to[face] >= 0) parts[to[face]] -= fluxes[face] * reaches[6 * face + 3 + axis]
      }
      for (let cell = 0; cell < parts.length; cell++) parts[cell] /= this.mesh.measures[cell]
    })
    const all = this.spreading.read()
    this.dispersion.forEach((one, k) => this.split(all.slice(3 * k, 3 * k + 3), one))
    return true
  }

  solution(work: Solution['work'] = this.context): Solution {
    const { c, held, flow, mesh } = this
    const outer = [...mesh.faces.to.keys()].filter((face) => mesh.faces.to[face] < 0)
    const onFaces = c.map(() => new Float64Array(mesh.faces.count))
    return {
      ...{ exchange: this.exchange, work, means: () => c, values: () => c },
      stored: () => c.map((values, k) => sumOfProducts(held[k], values)),
      flow: () => [flow.pressures(), ...this.velocity],
      boundary() {
        for (let k = 0; k < c.length; k++)
          for (const face of outer) onFaces[k][face] = c[k][mesh.faces.from[face]]
        return { outflows: flow.fluxes, values: onFaces }
      },
      probe: (point, cells) => this.probe(point, cells),
    }
  }

  /** The two halves of a face conduct in series. */
  private split(spreading: readonly Float64Array[], { conductances, skews }: Dispersion): void {
    const { to, normals, measures } = this.mesh.faces
    const { reaches } = this
    for (let face = 0; face < to.length; face++) {
      let [near, far, nearWay, farWay] = [0, 0, 0, 0]
      for (let axis = 0; axis < 3; axis++) {
        const n = normals[3 * face + axis]
        near += n * spreading[axis][2 * face]
        far += n * spreading[axis][2 * face + 1]
        nearWay += n * reaches[6 * face + axis]
        farWay -= n * reaches[6 * face + 3 + axis]
      }
      if (to[face] < 0) farWay = 0
      const isOpen = near > 0 && far > 0
      const conductance = (conductances[face] = isOpen ? measures[face] / (nearWay / near + farWay / far) : 0)
      for (let axis = 0; axis < 3; axis++) {
        const direction = (spreading[axis][2 * face] + spreading[axis][2 * face + 1]) / (near + far)
        const line = reaches[6 * face + axis] - reaches[6 * face + 3 + axis]
        skews[3 * face + axis] =
          isOpen && to[face] >= 0 ? conductance * ((nearWay + farWay) * direction - line) : 0
      }
    }
  }

  /** Linear in each cell, within the range of the cell and its neighbours. */
  private probe(point: Point, cells: readonly number[]): () => number[] {
    const { from, to } = this.mesh.faces
    const touching = [...this.inner].filter((face) => cells.includes(from[face]) || cells.includes(to[face]))
    const near = [...cells, ...touching.flatMap((face) => [from[face], to[face]])]
    return () =>
      this.c.map((values) => {
        const gradients = this.gradients.update(values)
        const inCell = (cell: number) =>
          values[cell] + dotOf(pointAt(gradients, cell), difference(point, pointAt(this.mesh.centres, cell)))
        const [low, high] = rangeOf(Float64Array.from(near, (cell) => values[cell]))
        return Math.min(
          high,
          Math.max(low, cells.reduce((total, cell) => total + inCell(cell), 0) / cells.length),
        )
      })
  }
}

export function sumOfProducts(a: Float64Array, b: Float64Array): number {
  let total = 0
  for (let at = 0; at < a.length; at++) total += a[at] * b[at]
  return total
}

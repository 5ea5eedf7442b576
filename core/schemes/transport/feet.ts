import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { gaussLegendre } from '../../maths/gauss-legendre.ts'
import type { GridMesh } from '../../mesh/tensor-meshes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { ElementSites, Field } from '../forms/element-sites.ts'
import { samples } from '../forms/gauges.ts'
import { addSite, cellSites, emptyLayout } from '../forms/gauss-sites.ts'
import { tensorProducts } from '../forms/spaces.ts'
import { Watch } from '../forms/watch.ts'
import type { Elements, Flow } from './elements.ts'
import { Paths } from './paths.ts'
import type { Conditions, Patch } from './problem.ts'

/** Exact for the product of two bilinear functions. */
const RULE = gaussLegendre(2)
const PER_CELL = (2 * RULE.length) ** 2

/** The velocity that paths follow, as polynomials in each cell. `sampled` has those of the flow. */
export function carrier({ context, mesh, problem }: Elements<GridMesh>, flow: Flow, count: number) {
  const points = cellSites(context, mesh, 2 * count - 1)
  const space = tensorProducts(mesh, count - 1)
  const [x, z] = [new Field(context, space), new Field(context, space)]
  const [u, , w] = flow.velocity(points)
  const capacities = samples(
    points,
    problem.components.map((one) => one.capacity(points)),
  ).read()
  return { count, x, z, capacities, sampled: samples(points, [u, w]) }
}

function movingSites({ context, mesh }: Elements<GridMesh>): ElementSites {
  const layout = emptyLayout()
  for (let site = 0; site < PER_CELL * mesh.count; site++)
    addSite(layout, Math.floor(site / PER_CELL), [0.5, 0.5, 0], 0)
  return new ElementSites(context, mesh, layout, { moves: true })
}

/** Where the paths through some sites were, some time before. */
export class Trail {
  readonly at: ElementSites
  /** For each path, the share of that time that it has been inside. */
  readonly shares: Float64Array
  private readonly fed: Float64Array[]
  private entries: { site: number; inlet: Patch; point: Point }[] = []
  private duration = 0

  constructor(elements: Elements<GridMesh>) {
    this.at = movingSites(elements)
    this.shares = elements.context.arena.doubles(this.at.count)
    this.fed = elements.c.map(() => elements.context.arena.doubles(this.at.count))
  }

  /** Those of the fields, or of the feed for a path that entered with it. */
  values(fields: readonly Field[]): Expr[] {
    const { at } = this
    return fields.map(
      (field, k) =>
        f`if(${at.variable(this.shares)} < 1, ${at.variable(this.fed[k])}, ${at.of(field).value})`,
    )
  }

  trace(paths: Paths, from: ElementSites, duration: number): void {
    const { cells, coordinates } = this.at
    this.entries = []
    this.duration = duration
    for (let site = 0; site < cells.length; site++) {
      paths.start(from.cells[site], from.coordinates[0][site], from.coordinates[1][site])
      paths.follow(duration)
      cells[site] = paths.cell
      coordinates[0][site] = paths.a
      coordinates[1][site] = paths.b
      this.shares[site] = paths.share
      if (paths.inlet) this.entries.push({ site, inlet: paths.inlet, point: [paths.x, 0, paths.z] })
    }
  }

  /** For paths that arrive at `time`. */
  feed(time: number): void {
    for (const { site, inlet, point } of this.entries)
      for (let k = 0; k < this.fed.length; k++)
        this.fed[k][site] = inlet.carried[k].value(point, time - this.shares[site] * this.duration)
  }
}

/**
 * Gauss points for integrals of one component's old values at the feet of its paths. Each cell is cut in four
 * where the feet cross the grid's lines, at which those values have kinks. In a uniform flow that is exact.
 */
export class Feet {
  readonly arrival: ElementSites
  readonly trails: readonly Trail[]
  readonly paths: Paths
  private readonly elements: Elements<GridMesh>
  private readonly component: number
  private readonly velocity: Watch
  private traced?: { conditions: Conditions; durations: readonly number[] }

  constructor(
    elements: Elements<GridMesh>,
    { count, x, z, capacities }: ReturnType<typeof carrier>,
    k: number,
    trails: number,
  ) {
    this.elements = elements
    this.component = k
    this.arrival = movingSites(elements)
    this.trails = Array.from({ length: trails }, () => new Trail(elements))
    this.paths = new Paths(
      elements.mesh,
      { count, x: x.values, z: z.values, capacity: capacities[k] },
      elements.openings,
      k,
    )
    this.velocity = new Watch([x.values, z.values])
  }

  /** Takes in the present velocity, and returns whether it is new. */
  refresh(): boolean {
    if (!this.velocity.hasChanged()) return false
    this.paths.update()
    this.traced = undefined
    return true
  }

  /** s; beyond an inlet with a fixed value an element is extended, which is safe for the width of one. */
  longestStep(): number {
    const { problem, openings, mesh } = this.elements
    const fixed = problem
      .conditions()
      .patches.flatMap(({ faces, carried }) => (carried[this.component].isFixed ? faces : []))
    return (
      1 /
      fixed.reduce(
        (pace, face) => Math.max(pace, openings.inletAt(face) ? this.paths.paces[mesh.faces.from[face]] : 0),
        0,
      )
    )
  }

  /** For paths that arrive at `time`, with how far back each trail lies. */
  find(time: number, durations: readonly number[]): void {
    const conditions = this.elements.problem.conditions()
    if (
      this.traced?.conditions !== conditions ||
      this.traced.durations.some((one, at) => one !== durations[at])
    ) {
      this.cut(durations[0])
      this.trails.forEach((trail, at) => trail.trace(this.paths, this.arrival, durations[at]))
      this.traced = { conditions, durations }
    }
    for (const trail of this.trails) trail.feed(time)
  }

  private cut(step: number): void {
    const { paths, arrival } = this
    const { faces, cellFaces, count } = this.elements.mesh
    const cuts = new Float64Array(2)
    for (let cell = 0, site = 0; cell < count; cell++) {
      paths.start(cell, 0.5, 0.5)
      const { vx, vz } = paths
      paths.follow(step)
      for (let axis = 0; axis < 2; axis++) {
        const width = faces.measures[cellFaces[4 * cell + axis]]
        const footWidth = faces.measures[cellFaces[4 * paths.cell + axis]]
        // A path that entered is taken to have come on at its present speed.
        const foot = paths.inlet
          ? 0.5 - (step * (axis === 0 ? vx : vz)) / width
          : axis === 0
            ? paths.a
            : paths.b
        const cut = 0.5 + ((Math.round(foot) - foot) * footWidth) / width
        cuts[axis] = cut > 0 && cut < 1 ? cut : 0.5
      }
      for (let piece = 0; piece < 4; piece++) {
        const a = piece % 2 === 0 ? 0 : cuts[0]
        const b = piece < 2 ? 0 : cuts[1]
        const width = piece % 2 === 0 ? cuts[0] : 1 - a
        const height = piece < 2 ? cuts[1] : 1 - b
        for (const along of RULE) {
          for (const across of RULE) {
            arrival.coordinates[0][site] = a + width * along.at
            arrival.coordinates[1][site] = b + height * across.at
            arrival.weights[site++] = width * along.weight * height * across.weight
          }
        }
      }
    }
  }
}

import { gaussLegendre } from '../../maths/gauss-legendre.ts'
import type { GridMesh } from '../../mesh/tensor-meshes.ts'
import type { Openings } from './openings.ts'
import type { Patch } from './problem.ts'

/** Polynomials in each rectangle, by their values at `count` by `count` Gauss points. */
class Interpolation {
  private readonly nodes: number[]
  private readonly along: Float64Array
  private readonly across: Float64Array

  constructor(count: number) {
    this.nodes = gaussLegendre(count).map(({ at }) => at)
    this.along = new Float64Array(count)
    this.across = new Float64Array(count)
  }

  moveTo(a: number, b: number): void {
    const { nodes, along, across } = this
    for (let i = 0; i < nodes.length; i++) {
      along[i] = across[i] = 1
      for (let j = 0; j < nodes.length; j++) {
        if (j === i) continue
        const share = 1 / (nodes[i] - nodes[j])
        along[i] *= (a - nodes[j]) * share
        across[i] *= (b - nodes[j]) * share
      }
    }
  }

  of(values: Float64Array, cell: number): number {
    const { along, across } = this
    let total = 0
    for (let j = 0, at = cell * along.length * along.length; j < along.length; j++)
      for (let i = 0; i < along.length; i++) total += along[i] * across[j] * values[at++]
    return total
  }
}

/** A velocity and one component's capacity, at `count` by `count` Gauss points of each cell. */
export interface Carriage {
  readonly count: number
  readonly x: Float64Array
  readonly z: Float64Array
  readonly capacity: Float64Array
}

/** The most of a cell that one part of a path crosses. */
const STRIDE = 0.5

/** Follows a component backwards along its path, by the midpoint rule. */
export class Paths {
  /** Where it is: in metres, and in its cell. Outside the grid, the nearest cell's coordinates run on. */
  x = 0
  z = 0
  cell = 0
  a = 0
  b = 0
  vx = 0
  vz = 0
  /** After `follow`: the share of the time that it has been inside, and the patch that fed it, if one did. */
  share = 1
  inlet?: Patch
  /** 1/s; for each cell, how often it could be crossed. */
  readonly paces: Float64Array
  private column = 0
  private row = 0
  private readonly mesh: GridMesh
  private readonly carriage: Carriage
  private readonly openings: Openings
  private readonly component: number
  private readonly interpolation: Interpolation

  constructor(mesh: GridMesh, carriage: Carriage, openings: Openings, component: number) {
    ;[this.mesh, this.carriage, this.openings, this.component] = [mesh, carriage, openings, component]
    this.interpolation = new Interpolation(carriage.count)
    this.paces = new Float64Array(mesh.count)
  }

  /** To be called when the velocity has changed. */
  update(): void {
    const { count, x, z, capacity } = this.carriage
    const { faces, cellFaces } = this.mesh
    this.paces.fill(0)
    for (let at = 0; at < x.length; at++) {
      const cell = Math.floor(at / count / count)
      const pace =
        Math.abs(x[at]) / faces.measures[cellFaces[4 * cell]] +
        Math.abs(z[at]) / faces.measures[cellFaces[4 * cell + 1]]
      this.paces[cell] = Math.max(this.paces[cell], pace / capacity[at])
    }
  }

  /** Goes to a point of a cell, and finds the velocity there. */
  start(cell: number, a: number, b: number): void {
    const xs = this.mesh.lines[0]
    const zs = this.mesh.lines[1]
    const column = (this.column = cell % (xs.length - 1))
    const row = (this.row = Math.floor(cell / (xs.length - 1)))
    this.x = xs[column] + a * (xs[column + 1] - xs[column])
    this.z = zs[row] + b * (zs[row + 1] - zs[row])
    this.cell = cell
    this.a = a
    this.b = b
    this.findVelocity()
  }

  /** A path ends where it entered with a feed. Beyond a fixed value it runs on, and the nearest element with it. */
  follow(duration: number): void {
    this.share = 1
    this.inlet = undefined
    let isOutside = false
    for (let left = duration; left > 0;) {
      const { x, z } = this
      const part = isOutside ? left : Math.min(left, STRIDE / this.paces[this.cell])
      this.moveTo(x - (part / 2) * this.vx, z - (part / 2) * this.vz)
      this.findVelocity()
      this.moveTo(x - part * this.vx, z - part * this.vz)
      left -= part
      const side = this.b < 0 ? 0 : this.a > 1 ? 1 : this.b > 1 ? 2 : this.a < 0 ? 3 : -1
      if (side >= 0 && !isOutside) {
        const across = this.a < 0 ? 3 : this.a > 1 ? 1 : side
        const sideOpen = this.inletOn(side) ? side : across
        const inlet = this.inletOn(sideOpen)
        isOutside = inlet?.carried[this.component].isFixed ?? false
        if (!isOutside) {
          const reached = sideOpen % 2 === 1 ? this.x - x : this.z - z
          this.start(this.cell, Math.min(1, Math.max(0, this.a)), Math.min(1, Math.max(0, this.b)))
          if (!inlet) continue
          this.inlet = inlet
          this.share = Math.min(
            1 - 1e-12,
            1 - (left + part * (1 - (sideOpen % 2 === 1 ? this.x - x : this.z - z) / reached)) / duration,
          )
          return
        }
      }
      if (left > 0) this.findVelocity()
    }
  }

  private inletOn(side: number): Patch | undefined {
    return this.openings.inletAt(this.mesh.cellFaces[4 * this.cell + side])
  }

  private moveTo(x: number, z: number): void {
    const xs = this.mesh.lines[0]
    const zs = this.mesh.lines[1]
    this.x = this.mesh.twins ? wrapped(xs, x) : x
    this.z = this.mesh.twins ? wrapped(zs, z) : z
    const column = (this.column = intervalOf(xs, this.x, this.column))
    const row = (this.row = intervalOf(zs, this.z, this.row))
    this.cell = column + (xs.length - 1) * row
    this.a = (this.x - xs[column]) / (xs[column + 1] - xs[column])
    this.b = (this.z - zs[row]) / (zs[row + 1] - zs[row])
  }

  private findVelocity(): void {
    const { interpolation, carriage, cell } = this
    interpolation.moveTo(Math.min(1, Math.max(0, this.a)), Math.min(1, Math.max(0, this.b)))
    const capacity = interpolation.of(carriage.capacity, cell)
    this.vx = interpolation.of(carriage.x, cell) / capacity
    this.vz = interpolation.of(carriage.z, cell) / capacity
  }
}

function wrapped(lines: readonly number[], x: number): number {
  const period = lines[lines.length - 1] - lines[0]
  return x - period * Math.floor((x - lines[0]) / period)
}

/** The nearest, if x is beyond the lines. */
function intervalOf(lines: readonly number[], x: number, guess: number): number {
  let at = guess
  while (at > 0 && x < lines[at]) at--
  while (at < lines.length - 2 && x > lines[at + 1]) at++
  return at
}

import { totalOf } from '../../maths/sums.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import type { Grid } from '../../mesh/grid.ts'

/** The cells that a line crosses, with the time of flight [s] in each. */
export interface Streamline {
  /** m³/s that it stands for. */
  readonly rate: number
  readonly cells: number[]
  readonly times: number[]
  /** x, y and z where it enters each cell, and where it ends. */
  readonly points: number[]
}

export const MAX_STREAMLINES = 5000
/** A fraction whose multiples spread evenly. */
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** Traces the paths of a flow through a box, with velocity linear along each axis in a cell (Pollock 1988). */
export class Tracer {
  /** m³/s along each axis through each cell's near and far face: six values a cell. */
  readonly flows: Float64Array
  readonly poreVolumes: Float64Array
  private readonly grid: Grid
  private readonly beyond: Int32Array

  constructor(grid: Grid, poreVolumes: Float64Array) {
    const { from, to, axis } = grid.faces
    this.grid = grid
    this.poreVolumes = poreVolumes
    this.flows = new Float64Array(6 * grid.count)
    this.beyond = new Int32Array(6 * grid.count).fill(-1)
    from.forEach((cell, face) => {
      this.beyond[6 * cell + 2 * axis[face] + 1] = to[face]
      this.beyond[6 * to[face] + 2 * axis[face]] = cell
    })
  }

  /** Sets the flows through the grid's inner faces. */
  setInner(flows: ArrayLike<number>): void {
    const { from, to, axis } = this.grid.faces
    for (let face = 0; face < from.length; face++) {
      this.flows[6 * from[face] + 2 * axis[face] + 1] = this.flows[6 * to[face] + 2 * axis[face]] =
        flows[face]
    }
  }

  /** About `count` lines from where fluid enters: the cells that `injected` [m³/s] feeds, and the boundary. */
  launch(count: number, injected: Float64Array): Streamline[] {
    const starts: { cell: number; side: number; rate: number }[] = []
    for (let cell = 0; cell < this.grid.count; cell++) {
      const leaving = this.leaving(cell)
      for (let side = 0; side < 6; side++) {
        const out = this.outward(cell, side)
        if (out > 0 && injected[cell] > 0)
          starts.push({ cell, side, rate: out * Math.min(1, injected[cell] / leaving) })
        if (out < 0 && this.beyond[6 * cell + side] < 0) starts.push({ cell, side, rate: -out })
      }
    }
    const total = starts.reduce((all, { rate }) => all + rate, 0)
    return starts.flatMap(({ cell, side, rate }) => {
      const lines = Math.max(1, Math.round((count * rate) / total))
      const [normal, across] = [side >> 1, [0, 1, 2].filter((axis) => axis !== side >> 1)]
      const [first, second] = across.sort((a, b) => this.grid.counts[b] - this.grid.counts[a])
      return Array.from({ length: lines }, (_, line) => {
        const at = [0, 0, 0]
        at[normal] = side % 2
        at[first] = (line + 0.5) / lines
        at[second] = this.grid.counts[second] > 1 ? (0.5 + line * GOLDEN) % 1 : 0.5
        const path = this.trace(cell, at, 1, rate / lines)
        // A well's cell is stirred: all its lines spend the same time in it.
        if (this.outward(cell, side) > 0) path.times[0] = this.poreVolumes[cell] / this.leaving(cell)
        return path
      })
    })
  }

  /** The line back from a cell's centre to where its fluid entered, in that order. */
  backFrom(cell: number): Streamline {
    return this.trace(cell, [0.5, 0.5, 0.5], -1, 0)
  }

  /** m³/s */
  netOutflow(cell: number): number {
    return this.leaving(cell) - this.leaving(cell, -1)
  }

  private outward(cell: number, side: number): number {
    return (side % 2 === 1 ? 1 : -1) * this.flows[6 * cell + side]
  }

  private leaving(cell: number, way = 1): number {
    let total = 0
    for (let side = 0; side < 6; side++) total += Math.max(0, way * this.outward(cell, side))
    return total
  }

  /** `at` is the place in the cell, from 0 to 1 along each axis. */
  private trace(start: number, at: number[], way: number, rate: number): Streamline {
    const line: Streamline = { rate, cells: [], times: [], points: [] }
    let cell = start
    // A line that has crossed more cells than there are goes round in a loop.
    while (cell >= 0 && line.cells.length < this.grid.count) {
      this.mark(cell, at, line.points)
      const side = this.cross(cell, at, way, line)
      if (side < 0) {
        this.mark(cell, [0.5, 0.5, 0.5], line.points)
        break
      }
      const next = this.beyond[6 * cell + side]
      if (next < 0) this.mark(cell, at, line.points)
      at[side >> 1] = 1 - (side % 2)
      cell = next
    }
    return line
  }

  /** Moves `at` to where the line leaves the cell, and returns that side; −1 if it ends there. */
  private cross(cell: number, at: number[], way: number, line: Streamline): number {
    const { flows } = this
    const perFlow = way / this.poreVolumes[cell]
    let [time, exit] = [Infinity, -1]
    for (let axis = 0; axis < 3; axis++) {
      const near = perFlow * flows[6 * cell + 2 * axis]
      const gradient = perFlow * flows[6 * cell + 2 * axis + 1] - near
      const speed = near + gradient * at[axis]
      const end = speed > 0 ? 1 : 0
      if (!(speed * (near + gradient * end) > 0)) continue
      const plain = (end - at[axis]) / speed
      const taken = gradient === 0 ? plain : Math.log1p(gradient * plain) / gradient
      if (taken < time) {
        time = taken
        exit = 2 * axis + end
      }
    }
    line.cells.push(cell)
    line.times.push(exit < 0 ? this.poreVolumes[cell] / this.leaving(cell, -way) : time)
    for (let axis = 0; axis < 3 && exit >= 0; axis++) {
      const near = perFlow * flows[6 * cell + 2 * axis]
      const gradient = perFlow * flows[6 * cell + 2 * axis + 1] - near
      const moved =
        (near + gradient * at[axis]) * (gradient === 0 ? time : Math.expm1(gradient * time) / gradient)
      at[axis] = Math.min(1, Math.max(0, at[axis] + (moved || 0)))
    }
    return exit
  }

  private mark(cell: number, at: readonly number[], points: number[]): void {
    const { x, y, z } = centreOf(this.grid, cell)
    const [dx, dy, dz] = this.grid.sizeOf(cell)
    points.push(x + (at[0] - 0.5) * dx, y + (at[1] - 0.5) * dy, z - (at[2] - 0.5) * dz)
  }
}

export const flightOf = ({ times }: Streamline): number => totalOf(times)

/** s from where fluid enters to each cell's centre. Still fluid shows ten pore volumes, or `idle` if nothing enters. */
export function timesOfFlight(tracer: Tracer, throughput: number, idle: number): Float64Array {
  const { poreVolumes } = tracer
  if (!(throughput > 0)) return poreVolumes.map(() => idle)
  const longest = (10 * totalOf(poreVolumes)) / throughput
  return poreVolumes.map((_, cell) => Math.min(flightOf(tracer.backFrom(cell)), longest))
}

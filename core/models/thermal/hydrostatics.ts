import { InputError } from '../schema/input-error.ts'
import type { Reservoir } from './reservoir.ts'

/** kg/m³ of a fluid in a cell, at a pressure. */
export type Density = (cell: number, p: number) => number

/** The depths at which cells have their centres, each with one cell that stands for all that are there. */
export class Levels {
  readonly depths: number[]
  readonly samples: number[]
  /** The level of each cell. */
  readonly ofCell: Int32Array
  private readonly reservoir: Reservoir
  private readonly gravity: number

  constructor(reservoir: Reservoir, gravity: number) {
    this.reservoir = reservoir
    this.gravity = gravity
    const levels = [...Map.groupBy(reservoir.grid.places.keys(), (cell) => reservoir.positionOf(cell).z)]
    levels.sort(([a], [b]) => a - b)
    this.depths = levels.map(([depth]) => depth)
    this.samples = levels.map(([, cells]) => cells[cells.length >> 1])
    this.ofCell = new Int32Array(reservoir.grid.count)
    levels.forEach(([, cells], level) => cells.forEach((cell) => (this.ofCell[cell] = level)))
  }

  /** The pressure at each level of a fluid at rest that has `pressure` at `depth`. */
  column(depth: number, pressure: number, density: Density): Float64Array {
    const { depths, samples } = this
    const pressures = new Float64Array(depths.length)
    const nearest = this.nearest(depth)
    pressures[nearest] = this.carried(
      pressure,
      depths[nearest] - depth,
      density,
      samples[nearest],
      samples[nearest],
    )
    for (const way of [1, -1]) {
      for (let level = nearest + way; level >= 0 && level < depths.length; level += way) {
        const last = level - way
        pressures[level] = this.carried(
          pressures[last],
          depths[level] - depths[last],
          density,
          samples[last],
          samples[level],
        )
      }
    }
    return pressures
  }

  /** The pressure of such a column at any depth. */
  pressureAt(depth: number, pressures: Float64Array, density: Density): number {
    const level = this.nearest(depth)
    return this.carried(
      pressures[level],
      depth - this.depths[level],
      density,
      this.samples[level],
      this.samples[level],
    )
  }

  nearest(depth: number): number {
    const { depths } = this
    return depths.reduce(
      (best, own, level) => (Math.abs(own - depth) < Math.abs(depths[best] - depth) ? level : best),
      0,
    )
  }

  /** With the mean of the two densities, as the flux between two cells takes it. */
  private carried(start: number, descent: number, density: Density, from: number, to: number): number {
    const first = density(from, start)
    let [p, last] = [start, Infinity]
    for (let pass = 0; pass < 50 && Math.abs(p - last) > 1e-14 * p; pass++) {
      last = p
      p = start + (this.gravity * descent * (first + density(to, p))) / 2
      if (p > 0) continue
      const cause = `The pressure falls to zero below ${this.reservoir.place(to)}.`
      throw new InputError(['initial', 'datum'], cause, 'Raise it, or the datum.')
    }
    return p
  }
}

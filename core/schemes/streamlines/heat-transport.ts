import { Arena } from '../../kernels/arena.ts'
import type { Grid } from '../../mesh/grid.ts'
import { SparseSystem } from '../sparse-system.ts'
import type { Streamline, Tracer } from './tracer.ts'

const LINEAR_TOLERANCE = 1e-13

/** Heat capacities per volume [J/m³/K] in each cell, at the start of a step. */
export interface HeatCapacities {
  /** Of rock and fluids together, per volume of pores. */
  readonly held: Float64Array
  /** Of the mixture that flows on from the cell. */
  readonly flowing: Float64Array
}

/** What enters a line's first cell. */
export interface Inlet {
  readonly T: number
  readonly capacity: number
}

/**
 * One step of backward Euler along a line, with a node for each cell that it crosses. It marches downstream and
 * has no limit on the step. Fills `out` with the new temperatures.
 */
export function convectAlong(
  { cells, times }: Pick<Streamline, 'cells' | 'times'>,
  inlet: Inlet,
  { held, flowing }: HeatCapacities,
  T: Float64Array,
  step: number,
  out: Float64Array,
): void {
  for (let node = 0; node < cells.length; node++) {
    const carried = step * (node === 0 ? inlet.capacity : flowing[cells[node - 1]])
    const stored = times[node] * held[cells[node]]
    const upstream = node === 0 ? inlet.T : out[node - 1]
    out[node] =
      T[cells[node]] + (carried > 0 ? carried / (carried + stored) : 0) * (upstream - T[cells[node]])
  }
}

/** Per face: what passes heat besides the total flow. */
export interface Exchanges {
  /** W/K, by conduction. */
  readonly conducted: Float64Array
  /** W/K that phases carry each way as buoyancy and capillarity drive them past each other. */
  readonly forwards: Float64Array
  readonly backwards: Float64Array
}

/** Convection on streamlines, then diffusion on the grid (Usman and Arihara). */
export class StreamlineHeat {
  private readonly grid: Grid
  private readonly poreVolumes: Float64Array
  private readonly system: SparseSystem
  private readonly work: Record<'line' | 'sums' | 'weights', Float64Array>

  constructor(grid: Grid, poreVolumes: Float64Array) {
    this.grid = grid
    this.poreVolumes = poreVolumes
    this.system = new SparseSystem(new Arena(), grid.count, grid.faces, 'auto')
    const [line, sums, weights] = [0, 1, 2].map(() => new Float64Array(grid.count))
    this.work = { line, sums, weights }
  }

  /** Each cell takes the mean of its lines, by the volume that they have in it. One that none crosses gets its own. */
  convect(
    tracer: Tracer,
    lines: readonly Streamline[],
    inletOf: (cell: number) => Inlet,
    capacities: HeatCapacities,
    T: Float64Array,
    step: number,
  ): void {
    const { line: warmed, sums, weights } = this.work
    sums.fill(0)
    weights.fill(0)
    for (const line of lines) {
      convectAlong(line, inletOf(line.cells[0]), capacities, T, step, warmed)
      for (let node = 0; node < line.cells.length; node++) {
        const weight = line.rate * line.times[node]
        if (weight === Infinity) continue
        sums[line.cells[node]] += weight * warmed[node]
        weights[line.cells[node]] += weight
      }
    }
    for (let cell = 0; cell < T.length; cell++) {
      if (weights[cell] > 0) sums[cell] /= weights[cell]
      else {
        const { cells, times } = tracer.backFrom(cell)
        // The line was traced from the centre, which is half of the way through.
        times[0] *= 2
        convectAlong(
          { cells: cells.reverse(), times: times.reverse() },
          inletOf(cells[0]),
          capacities,
          T,
          step,
          warmed,
        )
        sums[cell] = warmed[cells.length - 1]
      }
    }
    T.set(sums)
  }

  /** Returns whether its equations were solved. */
  diffuse(
    { conducted, forwards, backwards }: Exchanges,
    held: Float64Array,
    T: Float64Array,
    step: number,
  ): boolean {
    const { system, poreVolumes } = this
    const { from, to } = this.grid.faces
    system.clear()
    for (let cell = 0; cell < T.length; cell++) {
      const storage = (poreVolumes[cell] * held[cell]) / step
      system.add(cell, cell, storage)
      system.rightSide[cell] = storage * T[cell]
    }
    for (let face = 0; face < from.length; face++) {
      system.add(to[face], to[face], conducted[face] + forwards[face])
      system.add(to[face], from[face], -conducted[face] - forwards[face])
      system.add(from[face], from[face], conducted[face] + backwards[face])
      system.add(from[face], to[face], -conducted[face] - backwards[face])
    }
    return system.solve(T, LINEAR_TOLERANCE)
  }
}

import type { ViewMesh } from './view-mesh.ts'

/** A million cells fill the solver's memory with the simplest model. */
export const MAX_CELLS = 1_000_000

/** The faces between cells, for two-point fluxes. */
export class Faces {
  readonly from: number[] = []
  readonly to: number[] = []
  readonly area: number[] = []
  /** From each cell's centre to the face. */
  readonly fromDistance: number[] = []
  readonly toDistance: number[] = []
  /** The axis that the face is normal to. */
  readonly axis: number[] = []

  add(from: number, to: number, axis: number, area: number, fromWidth: number, toWidth: number): void {
    this.from.push(from)
    this.to.push(to)
    this.axis.push(axis)
    this.area.push(area)
    this.fromDistance.push(fromWidth / 2)
    this.toDistance.push(toWidth / 2)
  }

  /** Area times conductivity over distance, with the two half cells in series. */
  conductance(face: number, conductivity: (cell: number, axis: number) => number): number {
    const axis = this.axis[face]
    const resistance =
      this.fromDistance[face] / conductivity(this.from[face], axis) +
      this.toDistance[face] / conductivity(this.to[face], axis)
    return this.area[face] / resistance
  }
}

export interface CellMesh {
  readonly count: number
  readonly volumes: Float64Array
  readonly faces: Faces
  readonly view: ViewMesh
}

export function centreOf({ view }: CellMesh, cell: number): { x: number; y: number; z: number } {
  const [x, y, z] = view.centres.subarray(3 * cell, 3 * cell + 3)
  return { x, y, z }
}

/** The edges of intervals of the given widths, from zero. */
export function edgesOf(widths: readonly number[]): number[] {
  let edge = 0
  return [0, ...widths.map((width) => (edge += width))]
}

import { Faces, type CellMesh } from './cell-mesh.ts'
import { meanOf } from './points.ts'
import type { Point, ViewMesh } from './view-mesh.ts'

export type Triple<T> = readonly [T, T, T]

/**
 * Places that count along i, then j, then down from the top, as in a GRDECL file.
 * One without volume holds no cell.
 */
export interface Lattice extends CellMesh {
  readonly counts: Triple<number>
  /** Along i and j, and the volume over the area in plan. */
  sizeOf(place: number): Triple<number>
}

/** A place of a lattice. `corners` go round the bottom anticlockwise from above, and then round the top. */
export interface Block {
  readonly volume: number
  readonly centre: Point
  readonly size: Triple<number>
  readonly corners: readonly Point[]
}

/** From zero. */
export function indicesIn([nx, ny]: Triple<number>, place: number): Triple<number> {
  return [place % nx, Math.floor(place / nx) % ny, Math.floor(place / (nx * ny))]
}

export const hexahedronStarts = (count: number): Int32Array =>
  Int32Array.from({ length: count + 1 }, (_, cell) => 8 * cell)

export function latticeOf(counts: Triple<number>, blocks: readonly Block[], faces: Faces): Lattice {
  const numbers = new Map<string, number>()
  const points: number[] = []
  const corners = blocks.flatMap((block) =>
    block.corners.map((point) => {
      const key = point.join()
      const number = numbers.get(key) ?? points.push(...point) / 3 - 1
      numbers.set(key, number)
      return number
    }),
  )
  const directions = counts.filter((count) => count > 1).length
  const [first, middle] = [blocks[0].centre, meanOf(blocks.map(({ centre }) => centre))]
  const reach = first.map((start, axis) => Math.abs(middle[axis] - start))
  const view: ViewMesh = {
    dimension: Math.max(1, directions) as 1 | 2 | 3,
    profileAxis: directions > 1 ? undefined : (reach.indexOf(Math.max(...reach)) as 0 | 1 | 2),
    points: Float64Array.from(points),
    cornerStarts: hexahedronStarts(blocks.length),
    corners: Int32Array.from(corners),
    centres: Float64Array.from(blocks.flatMap(({ centre }) => centre)),
    markers: [],
  }
  const volumes = Float64Array.from(blocks, ({ volume }) => volume)
  return { count: blocks.length, counts, volumes, faces, view, sizeOf: (place) => blocks[place].size }
}

/** The active cells of a lattice, in its order. Nothing passes through the others. */
export class Grid implements CellMesh {
  readonly counts: Triple<number>
  readonly count: number
  /** Where each cell is in the lattice. */
  readonly places: Int32Array
  readonly volumes: Float64Array
  readonly faces: Faces
  readonly view: ViewMesh
  private readonly cells: Int32Array
  private readonly lattice: Lattice

  constructor(lattice: Lattice, isActive: (place: number) => boolean) {
    this.lattice = lattice
    this.counts = lattice.counts
    this.places = Int32Array.from(lattice.volumes.keys()).filter(
      (place) => lattice.volumes[place] > 0 && isActive(place),
    )
    this.count = this.places.length
    this.cells = new Int32Array(lattice.count).fill(-1)
    this.places.forEach((place, cell) => (this.cells[place] = cell))
    this.volumes = Float64Array.from(this.places, (place) => lattice.volumes[place])
    const isWhole = this.count === lattice.count
    this.faces = isWhole ? lattice.faces : this.activeFaces()
    this.view = isWhole ? lattice.view : this.activeView()
  }

  /** Of indices from zero; -1 where there is no cell. */
  cellAt(i: number, j: number, k: number): number {
    const [nx, ny, nz] = this.counts
    const isInside = i >= 0 && i < nx && j >= 0 && j < ny && k >= 0 && k < nz
    return isInside ? this.cells[i + nx * (j + ny * k)] : -1
  }

  indicesOf(cell: number): Triple<number> {
    return indicesIn(this.counts, this.places[cell])
  }

  sizeOf(cell: number): Triple<number> {
    return this.lattice.sizeOf(this.places[cell])
  }

  /** For each cell, the area of its top if it is the highest of its column, and of its bottom if the lowest. */
  capAreas(): Float64Array {
    const columns = this.counts[0] * this.counts[1]
    const areas = new Float64Array(this.count)
    const cells = [...this.places.keys()]
    for (const order of [cells, cells.toReversed()]) {
      const isCapped = new Uint8Array(columns)
      for (const cell of order) {
        const column = this.places[cell] % columns
        if (!isCapped[column]) areas[cell] += this.volumes[cell] / this.sizeOf(cell)[2]
        isCapped[column] = 1
      }
    }
    return areas
  }

  private activeFaces(): Faces {
    const { from, to, axis, area, fromDistance, toDistance } = this.lattice.faces
    const faces = new Faces()
    from.forEach((place, face) => {
      const [near, far] = [this.cells[place], this.cells[to[face]]]
      if (near >= 0 && far >= 0)
        faces.add(near, far, axis[face], area[face], 2 * fromDistance[face], 2 * toDistance[face])
    })
    return faces
  }

  private activeView(): ViewMesh {
    const { view } = this.lattice
    const [corners, centres] = [new Int32Array(8 * this.count), new Float64Array(3 * this.count)]
    this.places.forEach((place, cell) => {
      corners.set(view.corners.subarray(8 * place, 8 * place + 8), 8 * cell)
      centres.set(view.centres.subarray(3 * place, 3 * place + 3), 3 * cell)
    })
    return { ...view, cornerStarts: hexahedronStarts(this.count), corners, centres }
  }
}

import { totalOf } from '../maths/sums.ts'
import { edgesOf, Faces, type CellMesh } from './cell-mesh.ts'
import type { Point } from './view-mesh.ts'

/** A face through which a heap meets the outside. Walls are closed and have none. */
export interface OpenFace {
  readonly cell: number
  readonly side: 'top' | 'base' | 'slope'
  readonly area: number
  /** As seen from above. */
  readonly planArea: number
  /** From the cell's centre, and how much higher the face lies. */
  readonly distance: number
  readonly rise: number
}

/** Cells in level rows. They count along x, then y, then up from the base. */
export interface Lattice extends CellMesh {
  readonly openFaces: readonly OpenFace[]
  /** Linear weights of the cells around a point, among those at heights that `belongs` accepts. */
  cellsAround(point: Point, belongs: (height: number) => boolean): Map<number, number>
}

export interface LatticeShape {
  /** From the base up. */
  readonly rowHeights: readonly number[]
  /** Of the columns under the flat top, along x. */
  readonly topWidths: readonly number[]
  /** Of the side slopes: run over rise. Zero makes closed vertical walls. */
  readonly run: number
  /** The widths along y of a pad, the length of a section, or rings about the axis x = 0. */
  readonly across: readonly number[] | number | 'rings'
}

/** The two intervals whose middles enclose `at`, with their weights. */
function neighbours(edges: readonly number[], at: number): [index: number, weight: number][] {
  const middles = edges.slice(1).map((edge, index) => (edge + edges[index]) / 2)
  const next = middles.findIndex((middle) => middle > at)
  if (next <= 0) return [[next === 0 ? 0 : middles.length - 1, 1]]
  const share = (at - middles[next - 1]) / (middles[next] - middles[next - 1])
  return [
    [next - 1, 1 - share],
    [next, share],
  ]
}

/** The columns along one level axis. Each row of a sloping axis is one shorter at both ends. */
class Columns {
  readonly widths: number[]
  readonly edges: number[]
  private readonly slopes: boolean

  constructor(top: readonly number[], flank: readonly number[]) {
    this.widths = [...flank, ...top, ...flank.toReversed()]
    this.edges = edgesOf(this.widths)
    this.slopes = flank.length > 0
  }

  first(row: number): number {
    return this.slopes ? row : 0
  }

  count(row: number): number {
    return this.widths.length - 2 * this.first(row)
  }

  nearest(column: number, row: number): number {
    return Math.min(Math.max(column, this.first(row)), this.first(row) + this.count(row) - 1)
  }

  /** The two edges of a column's upper face, which are one where the slope cuts it. */
  upperEdges(column: number, row: number): [number, number] {
    if (this.slopes && column === row) return [column + 1, column + 1]
    return this.slopes && column === this.widths.length - 1 - row ? [column, column] : [column, column + 1]
  }
}

/**
 * A lattice whose slopes run exactly along diagonals, so that volume and boundaries are exact.
 * A cut cell keeps its box's centre, which keeps two-point fluxes consistent.
 */
export function latticeMesh({ rowHeights, topWidths, run, across }: LatticeShape): Lattice {
  const isSolid = typeof across === 'object'
  const flank = run > 0 ? rowHeights.map((height) => run * height) : []
  const xs = new Columns(topWidths, flank)
  const ys = isSolid ? new Columns(across, flank) : new Columns([across === 'rings' ? 1 : across], [])
  const zs = edgesOf(rowHeights)
  const rowStarts = edgesOf(rowHeights.map((_, row) => xs.count(row) * ys.count(row)))
  const count = rowStarts[rowHeights.length]
  const cellAt = (i: number, j: number, row: number) => {
    const exists = row < rowHeights.length && xs.nearest(i, row) === i && ys.nearest(j, row) === j
    return exists ? rowStarts[row] + i - xs.first(row) + xs.count(row) * (j - ys.first(row)) : -1
  }
  const yEdges = isSolid ? ys.edges : [0]
  const pointAt = (i: number, j: number, level: number) => i + xs.edges.length * (j + yEdges.length * level)

  const faces = new Faces()
  const openFaces: OpenFace[] = []
  const volumes = new Float64Array(count)
  const centres = new Float64Array(3 * count)
  const cornerStarts = new Int32Array(count + 1)
  const corners: number[] = []

  function addCell(i: number, j: number, row: number): void {
    const [cell, dx, dz] = [cellAt(i, j, row), xs.widths[i], rowHeights[row]]
    const x = xs.edges[i] + dx / 2
    const depthAt = (radius: number) => (across === 'rings' ? 2 * Math.PI * radius : ys.widths[j])
    const dy = depthAt(x)
    const [[left, right], [front, back]] = [xs.upperEdges(i, row), ys.upperEdges(j, row)]
    const [cutX, cutY] = [Number(left === right), Number(front === back)]
    volumes[cell] = (dx * dy * dz) / (1 + cutX + cutY)
    centres.set([x, isSolid ? ys.edges[j] + dy / 2 : 0, zs[row] + dz / 2], 3 * cell)
    const ring = (a: number, b: number, c: number, d: number, level: number) =>
      [
        [a, c],
        [b, c],
        [b, d],
        [a, d],
      ].map(([along, beside]) => pointAt(along, beside, level))
    const outline = isSolid
      ? [...ring(i, i + 1, j, j + 1, row), ...ring(left, right, front, back, row + 1)]
      : new Set([
          pointAt(i, 0, row),
          pointAt(i + 1, 0, row),
          pointAt(right, 0, row + 1),
          pointAt(left, 0, row + 1),
        ])
    cornerStarts[cell + 1] = corners.push(...outline)

    const [east, north, above] = [cellAt(i + 1, j, row), cellAt(i, j + 1, row), cellAt(i, j, row + 1)]
    if (east >= 0)
      faces.add(cell, east, 0, (depthAt(xs.edges[i + 1]) * dz) / (1 + cutY), dx, xs.widths[i + 1])
    if (north >= 0) faces.add(cell, north, 1, (dx * dz) / (1 + cutX), dy, ys.widths[j + 1])
    if (above >= 0) faces.add(cell, above, 2, dx * dy, dz, rowHeights[row + 1])
    const level = { cell, area: dx * dy, planArea: dx * dy, distance: dz / 2 }
    if (row === 0) openFaces.push({ ...level, side: 'base', rise: -dz / 2 })
    const secant = Math.hypot(run, 1) / run
    if (cutX + cutY > 0)
      openFaces.push({ ...level, side: 'slope', area: dx * dy * secant, distance: dz / secant / 3, rise: 0 })
    else if (above < 0) openFaces.push({ ...level, side: 'top', rise: dz / 2 })
  }
  rowHeights.forEach((_, row) => {
    for (let j = ys.first(row); j < ys.first(row) + ys.count(row); j++) {
      for (let i = xs.first(row); i < xs.first(row) + xs.count(row); i++) addCell(i, j, row)
    }
  })

  function cellsAround([x, y, z]: Point, belongs: (height: number) => boolean) {
    const weights = new Map<number, number>()
    for (const [row, share] of neighbours(zs, z).filter(([at]) => belongs((zs[at] + zs[at + 1]) / 2))) {
      for (const [i, along] of neighbours(xs.edges, x)) {
        for (const [j, beside] of neighbours(ys.edges, y)) {
          const cell = cellAt(xs.nearest(i, row), ys.nearest(j, row), row)
          weights.set(cell, (weights.get(cell) ?? 0) + share * along * beside)
        }
      }
    }
    const total = totalOf([...weights.values()])
    return new Map([...weights].map(([cell, weight]) => [cell, weight / total]))
  }

  const view = {
    ...(count === rowHeights.length
      ? ({ dimension: 1, profileAxis: 2 } as const)
      : ({ dimension: isSolid ? 3 : 2 } as const)),
    points: Float64Array.from(zs.flatMap((z) => yEdges.flatMap((y) => xs.edges.flatMap((x) => [x, y, z])))),
    corners: Int32Array.from(corners),
    ...{ cornerStarts, centres, markers: [] },
  }
  return { count, volumes, faces, view, openFaces, cellsAround }
}

import { edgesOf, Faces, type CellMesh } from './cell-mesh.ts'

/** Per cell: its area on one boundary, zero if it has none, and that area over the distance to it. */
export interface Boundary {
  readonly area: Float64Array
  readonly reach: Float64Array
}

/** A vertical section. Cells count along x, then up from the base. */
export interface Section extends CellMesh {
  readonly top: Boundary
  readonly base: Boundary
  readonly slopes: Boundary
  rowOf(cell: number): number
  /** Bilinear weights of the cells around a point, among those in rows that `belongs` accepts. */
  cellsAround(x: number, z: number, belongs: (row: number, ownRow: number) => boolean): Map<number, number>
}

export interface SectionShape {
  /** From the base up. */
  readonly rowHeights: readonly number[]
  /** Of the columns under the flat top. */
  readonly topWidths: readonly number[]
  /** Of the side slopes: run over rise. Zero makes closed vertical walls. */
  readonly run: number
  /** Normal to the section. */
  readonly length: number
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

/**
 * A lattice whose slopes run exactly along diagonals, so that volume and boundaries are exact.
 * A half cell keeps its rectangle's centre, which keeps two-point fluxes consistent.
 */
export function sectionMesh({ rowHeights, topWidths, run, length }: SectionShape): Section {
  const flank = run > 0 ? rowHeights.map((height) => run * height) : []
  const widths = [...flank, ...topWidths, ...flank.toReversed()]
  const [xs, zs] = [edgesOf(widths), edgesOf(rowHeights)]
  const inset = (row: number) => (run > 0 ? row : 0)
  const rowStarts = edgesOf(rowHeights.map((_, row) => widths.length - 2 * inset(row)))
  const count = rowStarts[rowHeights.length]
  const cellAt = (column: number, row: number) => {
    const exists = row < rowHeights.length && column >= inset(row) && column < widths.length - inset(row)
    return exists ? rowStarts[row] + column - inset(row) : -1
  }

  const faces = new Faces()
  const [top, base, slopes] = [0, 1, 2].map(() => ({
    area: new Float64Array(count),
    reach: new Float64Array(count),
  }))
  const volumes = new Float64Array(count)
  const centres = new Float64Array(3 * count)
  const rows = new Int32Array(count)
  const cornerStarts = new Int32Array(count + 1)
  const corners: number[] = []
  rowHeights.forEach((height, row) => {
    for (let column = inset(row); column < widths.length - inset(row); column++) {
      const [cell, width] = [cellAt(column, row), widths[column]]
      const [isLeft, isRight] = [column - 1, column + 1].map((beside) => run > 0 && cellAt(beside, row) < 0)
      const open = (boundary: Boundary, area: number, distance: number) => {
        boundary.area[cell] = area
        boundary.reach[cell] = area / distance
      }
      rows[cell] = row
      volumes[cell] = (isLeft || isRight ? 0.5 : 1) * width * height * length
      centres.set([xs[column] + width / 2, 0, zs[row] + height / 2], 3 * cell)
      const [low, high] = [row, row + 1].map((level) => column + level * xs.length)
      cornerStarts[cell + 1] = corners.push(
        low,
        low + 1,
        ...(isRight ? [] : [high + 1]),
        ...(isLeft ? [] : [high]),
      )

      const [right, above] = [cellAt(column + 1, row), cellAt(column, row + 1)]
      if (right >= 0) faces.add(cell, right, 0, height * length, width, widths[column + 1])
      if (above >= 0) faces.add(cell, above, 2, width * length, height, rowHeights[row + 1])
      if (row === 0) open(base, width * length, height / 2)
      const diagonal = Math.hypot(width, height)
      if (isLeft || isRight) open(slopes, diagonal * length, (width * height) / diagonal / 3)
      else if (above < 0) open(top, width * length, height / 2)
    }
  })

  function cellsAround(x: number, z: number, belongs: (row: number, ownRow: number) => boolean) {
    const ownRow = Math.max(0, zs.findIndex((edge, at) => edge >= z || at === rowHeights.length) - 1)
    const weights = new Map<number, number>()
    for (const [row, share] of neighbours(zs, z).filter(([row]) => belongs(row, ownRow))) {
      for (const [column, part] of neighbours(xs, x)) {
        const cell = cellAt(Math.min(Math.max(column, inset(row)), widths.length - inset(row) - 1), row)
        weights.set(cell, (weights.get(cell) ?? 0) + share * part)
      }
    }
    const total = [...weights.values()].reduce((a, b) => a + b)
    return new Map([...weights].map(([cell, weight]) => [cell, weight / total]))
  }

  const view = {
    ...(widths.length === 1 ? ({ dimension: 1, profileAxis: 2 } as const) : ({ dimension: 2 } as const)),
    points: Float64Array.from(zs.flatMap((z) => xs.flatMap((x) => [x, 0, z]))),
    corners: Int32Array.from(corners),
    ...{ cornerStarts, centres, markers: [] },
  }
  return { count, volumes, faces, view, top, base, slopes, rowOf: (cell) => rows[cell], cellsAround }
}

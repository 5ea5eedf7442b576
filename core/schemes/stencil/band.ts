import type { Stencil, StencilSolver } from './stencil.ts'

/** A symmetric positive definite matrix within `reach` of its diagonal, factored as L D Lᵀ without pivoting. */
class Band {
  private readonly size: number
  private readonly reach: number
  /** Row by row, from the diagonal rightwards. */
  private readonly values: Float64Array

  constructor(size: number, reach: number) {
    this.size = size
    this.reach = reach
    this.values = new Float64Array(size * (reach + 1))
  }

  clear(): void {
    this.values.fill(0)
  }

  /** Entries below the diagonal follow from those above, and are passed over. */
  add(row: number, column: number, value: number): void {
    if (column >= row) this.values[row * this.reach + column] += value
  }

  factor(): void {
    const { values, reach, size } = this
    for (let row = 0; row < size; row++) {
      const last = Math.min(row + reach, size - 1)
      for (let below = row + 1; below <= last; below++) {
        const share = values[row * reach + below] / values[row * reach + row]
        if (share === 0) continue
        for (let column = below; column <= last; column++)
          values[below * reach + column] -= share * values[row * reach + column]
      }
    }
  }

  solve(x: Float64Array): void {
    const { values, reach, size } = this
    for (let row = 0; row < size; row++) {
      const share = x[row] / values[row * reach + row]
      for (let below = row + 1; below <= Math.min(row + reach, size - 1); below++)
        x[below] -= share * values[row * reach + below]
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let column = row + 1; column <= Math.min(row + reach, size - 1); column++)
        x[row] -= values[row * reach + column] * x[column]
      x[row] /= values[row * reach + row]
    }
  }
}

/** Each cell's position when the shortest axis counts fastest. */
function naturalOrder(stencil: Stencil): Int32Array {
  const axes = [0, 1, 2].sort((a, b) => stencil.counts[b] - stencil.counts[a])
  return Int32Array.from({ length: stencil.count }, (_, cell) =>
    axes.reduce((rank, axis) => rank * stencil.counts[axis] + stencil.indexAlong(axis, cell), 0),
  )
}

const diagonalOf = (stencil: Stencil, cell: number) =>
  [0, 1, 2].reduce((sum, axis) => sum + stencil.indexAlong(axis, cell), 0)

/** Each cell's position when the even diagonals come first and the odd ones after (Price and Coats 1974). */
export function d4Order(stencil: Stencil): Int32Array {
  const keys = Array.from({ length: stencil.count }, (_, cell) => ({
    cell,
    diagonal: diagonalOf(stencil, cell),
    i: stencil.indexAlong(0, cell),
  }))
  keys.sort(
    (a, b) => (a.diagonal % 2) - (b.diagonal % 2) || a.diagonal - b.diagonal || a.i - b.i || a.cell - b.cell,
  )
  const ranks = new Int32Array(stencil.count)
  keys.forEach(({ cell }, rank) => (ranks[cell] = rank))
  return ranks
}

/** Band elimination. In D4 order no two of the first half of the cells touch, so they go first, at no cost in fill. */
export class BandSolver implements StencilSolver {
  iterations = 0
  /** Of the matrix that is factored. */
  readonly bandWidth: number
  private readonly stencil: Stencil
  /** Negative for a cell that is eliminated first. */
  private readonly ranks: Int32Array
  private readonly neighbours: { cell: number; axis: number; link: number }[][]
  private readonly reduced: Float64Array
  private band?: Band

  constructor(stencil: Stencil, order: 'natural' | 'd4') {
    const cells = [...Array(stencil.count).keys()]
    const first = order === 'd4' ? cells.filter((cell) => diagonalOf(stencil, cell) % 2 === 0).length : 0
    this.stencil = stencil
    this.ranks = order === 'd4' ? d4Order(stencil).map((rank) => rank - first) : naturalOrder(stencil)
    this.reduced = new Float64Array(stencil.count - first)
    this.neighbours = cells.map((cell) =>
      stencil.axes.flatMap((axis) => {
        const [index, stride] = [stencil.indexAlong(axis, cell), stencil.strides[axis]]
        const back = index > 0 ? [{ cell: cell - stride, axis, link: cell - stride }] : []
        return index + 1 < stencil.counts[axis] ? [...back, { cell: cell + stride, axis, link: cell }] : back
      }),
    )
    const reach = cells.reduce((widest, cell) => {
      const ranks = this.neighbours[cell].map((other) => this.ranks[other.cell])
      if (this.ranks[cell] < 0) return Math.max(widest, Math.max(...ranks) - Math.min(...ranks))
      return Math.max(widest, ...ranks.map((rank) => rank - this.ranks[cell]))
    }, 0)
    this.bandWidth = 2 * reach + 1
  }

  solve(shift: Float64Array, b: Float64Array, x: Float64Array, isSameMatrix: boolean): boolean {
    const { stencil, ranks, neighbours, reduced } = this
    const band = (this.band ??= new Band(reduced.length, (this.bandWidth - 1) / 2))
    if (!isSameMatrix) this.factor(band, shift)
    for (let cell = 0; cell < x.length; cell++) if (ranks[cell] >= 0) reduced[ranks[cell]] = b[cell]
    for (let cell = 0; cell < x.length; cell++) {
      if (ranks[cell] >= 0) continue
      x[cell] = b[cell] / (shift[cell] + stencil.total(cell))
      for (const other of neighbours[cell])
        reduced[ranks[other.cell]] += stencil.links[other.axis][other.link] * x[cell]
    }
    band.solve(reduced)
    for (let cell = 0; cell < x.length; cell++) {
      if (ranks[cell] >= 0) x[cell] = reduced[ranks[cell]]
      else {
        const pivot = shift[cell] + stencil.total(cell)
        for (const other of neighbours[cell])
          x[cell] += (stencil.links[other.axis][other.link] * reduced[ranks[other.cell]]) / pivot
      }
    }
    this.iterations++
    return x.every(Number.isFinite)
  }

  private factor(band: Band, shift: Float64Array): void {
    const { stencil, ranks, neighbours } = this
    band.clear()
    for (let cell = 0; cell < stencil.count; cell++) {
      const pivot = shift[cell] + stencil.total(cell)
      if (ranks[cell] >= 0) band.add(ranks[cell], ranks[cell], pivot)
      for (const one of neighbours[cell]) {
        const conductance = stencil.links[one.axis][one.link]
        if (ranks[cell] >= 0) band.add(ranks[cell], ranks[one.cell], -conductance)
        else {
          for (const other of neighbours[cell]) {
            band.add(
              ranks[one.cell],
              ranks[other.cell],
              (-conductance * stencil.links[other.axis][other.link]) / pivot,
            )
          }
        }
      }
    }
    band.factor()
  }
}

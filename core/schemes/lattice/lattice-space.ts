import { entryOf, patternOf, type Pattern } from '../../linear/pattern.ts'
import { indicesOf, upTo } from '../../maths/indices.ts'
import { productOf } from '../../maths/sums.ts'
import { cellCouplings } from '../sparse-system.ts'
import { Matrix } from './matrix.ts'
import { piecesOf, type Element, type Piece, type Rule } from './pieces.ts'
import { inner, spread, type Values } from './values.ts'

/** In place of an axis: the function itself, not its slope. */
export const VALUE = -1
/** In place of an axis, with the `dual` rule: one over the node's dual cell, and zero outside it. */
export const DUAL_CELL = -2

/** Equal bricks in one, two or three dimensions, with the first corner at the origin. */
export interface Lattice {
  /** m */
  readonly size: readonly number[]
  readonly counts: readonly number[]
}

export interface SpaceOptions extends Lattice {
  readonly element: Element
  readonly rule?: Rule
  readonly isPeriodic?: boolean
  /** Leaves out the other bricks, and the nodes that only they have. */
  readonly keeps?: (brick: readonly number[]) => boolean
}

/** ∫ coefficient · (a part of the test function) · (a part of the trial function). */
export type Integrand = readonly [coefficient: Values, test: number, trial: number]

/** `tables` hold, for each piece and Gauss point, the element's matrix for a coefficient of one. */
function addElements(
  values: Float64Array,
  entries: Int32Array,
  given: Float64Array,
  tables: readonly Float64Array[],
  perElement: number,
): void {
  const block = (tables[0].length / perElement) | 0
  for (let element = 0, entry = 0; entry < entries.length; element++) {
    const table = tables[element % tables.length]
    for (let at = 0; at < block; at++, entry++) {
      let sum = 0
      for (let q = 0; q < perElement; q++) sum += given[element * perElement + q] * table[q * block + at]
      values[entries[entry]] += sum
    }
  }
}

/**
 * Continuous elements on a lattice. All bricks share one table of shape functions, which is what makes
 * thousands of cell problems affordable. Coefficients are given at the Gauss points, element after element.
 */
export class LatticeSpace {
  readonly options: SpaceOptions
  readonly axes: readonly number[]
  readonly pieces: readonly Piece[]
  /** Of nodes, of elements, and of the nodes and Gauss points of each element. */
  readonly size: number
  readonly count: number
  readonly local: number
  readonly perElement: number
  /** The nodes of each element. Element e is piece e modulo the number of pieces. */
  readonly unknowns: Int32Array
  /** By axis, in metres. */
  readonly nodes: readonly Float64Array[]
  readonly points: readonly Float64Array[]
  readonly weights: Float64Array
  /** For each brick of the lattice its first element, or -1. */
  readonly firstElements: Int32Array
  private layout?: { pattern: Pattern; entries: Int32Array }
  private readonly tables = new Map<number, Float64Array[]>()

  constructor(options: SpaceOptions) {
    const { size, counts, element, rule = 'gauss', isPeriodic, keeps } = options
    const degree = element === 'quadratic' ? 2 : 1
    const axes = (this.axes = upTo(counts.length))
    const pieces = (this.pieces = piecesOf(axes.length, element, rule))
    const bricks = upTo(productOf(counts)).filter((brick) => !keeps || keeps(indicesOf(brick, counts)))
    this.options = options
    this.count = bricks.length * pieces.length
    this.local = pieces[0].nodes.length
    this.perElement = pieces[0].points.length
    this.firstElements = new Int32Array(productOf(counts)).fill(-1)
    this.weights = new Float64Array(this.count * this.perElement)
    this.points = axes.map(() => new Float64Array(this.weights.length))
    this.unknowns = new Int32Array(this.count * this.local)

    const along = counts.map((count) => degree * count + (isPeriodic ? 0 : 1))
    const numbers = new Int32Array(productOf(along)).fill(-1)
    const volume = productOf(size) / productOf(counts)
    let [slot, point] = [0, 0]
    bricks.forEach((brick, at) => {
      const corner = indicesOf(brick, counts)
      this.firstElements[brick] = at * pieces.length
      for (const piece of pieces) {
        for (const steps of piece.nodes) {
          let node = 0
          for (let k = axes.length - 1; k >= 0; k--)
            node = node * along[k] + ((degree * corner[k] + steps[k]) % along[k])
          numbers[(this.unknowns[slot++] = node)] = 0
        }
        for (const { at: within, weight } of piece.points) {
          for (const k of axes) this.points[k][point] = ((corner[k] + within[k]) * size[k]) / counts[k]
          this.weights[point++] = weight * volume
        }
      }
    })
    const used = upTo(numbers.length).filter((node) => numbers[node] === 0)
    used.forEach((node, number) => (numbers[node] = number))
    this.unknowns.forEach((node, at) => (this.unknowns[at] = numbers[node]))
    this.size = used.length
    this.nodes = axes.map((k) => {
      const stride = productOf(along.slice(0, k))
      return Float64Array.from(
        used,
        (node) => size[k] * ((Math.floor(node / stride) % along[k]) / (degree * counts[k])),
      )
    })
  }

  get pattern(): Pattern {
    return this.laidOut().pattern
  }

  /** The nodes on a side. Sides count two to an axis, the near one first. */
  nodesOn(side: number): number[] {
    const axis = side >> 1
    const end = (side % 2) * this.options.size[axis]
    return upTo(this.size).filter((node) => this.nodes[axis][node] === end)
  }

  outerNodes(): number[] {
    return [...new Set(upTo(2 * this.axes.length).flatMap((side) => this.nodesOn(side)))]
  }

  /** ∫ a ∇u·∇v, for a tensor by rows. */
  diffusion(a: readonly (readonly Values[])[]): Integrand[] {
    return a.flatMap((row, i) => row.map((part, j): Integrand => [part, i, j]))
  }

  matrix(...integrands: readonly Integrand[]): Matrix {
    const { pattern, entries } = this.laidOut()
    const { local, perElement, weights } = this
    const matrix = new Matrix(pattern)
    const block = local ** 2
    for (const [coefficient, test, trial] of integrands) {
      if (coefficient === 0) continue
      const [given, trials] = [spread(coefficient, weights.length), this.table(trial)]
      const tables = this.table(test).map((tests, piece) =>
        new Float64Array(perElement * block).map((_, at) => {
          const q = Math.floor(at / block)
          const [i, j] = [Math.floor(at / local) % local, at % local]
          return weights[piece * perElement + q] * tests[q * local + i] * trials[piece][q * local + j]
        }),
      )
      addElements(matrix.values, entries, given, tables, perElement)
    }
    return matrix
  }

  /** Adds scale · ∫ coefficient · (a part of each test function) to `vector`, and returns it. */
  load(
    coefficient: Values,
    test = VALUE,
    vector: Float64Array = new Float64Array(this.size),
    scale = 1,
  ): Float64Array {
    if (coefficient === 0) return vector
    const { count, local, perElement, weights, unknowns } = this
    const [given, tables] = [spread(coefficient, weights.length), this.table(test)]
    for (let element = 0, point = 0; element < count; element++) {
      const table = tables[element % tables.length]
      for (let q = 0; q < perElement; q++, point++) {
        const amount = scale * weights[point] * given[point]
        for (let i = 0; i < local; i++) vector[unknowns[element * local + i]] += amount * table[q * local + i]
      }
    }
    return vector
  }

  /** A function's value, or its slope along an axis, at every Gauss point. */
  atPoints(nodal: Float64Array, part = VALUE): Float64Array {
    const { count, local, perElement, unknowns } = this
    const [result, tables] = [new Float64Array(this.weights.length), this.table(part)]
    for (let element = 0, point = 0; element < count; element++) {
      const table = tables[element % tables.length]
      for (let q = 0; q < perElement; q++, point++) {
        let sum = 0
        for (let i = 0; i < local; i++) sum += nodal[unknowns[element * local + i]] * table[q * local + i]
        result[point] = sum
      }
    }
    return result
  }

  gradient(nodal: Float64Array): Float64Array[] {
    return this.axes.map((axis) => this.atPoints(nodal, axis))
  }

  integral(values: Values): number {
    return inner(this.weights, values)
  }

  /** The mean over each brick of values at the Gauss points. */
  brickMeans(values: Values): Float64Array {
    const each = this.pieces.length * this.perElement
    const given = spread(values, this.weights.length)
    const shares = this.weights.slice(0, each)
    const volume = inner(shares, 1)
    return new Float64Array(given.length / each).map((_, brick) => {
      let sum = 0
      for (let q = 0; q < each; q++) sum += shares[q] * given[brick * each + q]
      return sum / volume
    })
  }

  /** For each piece, by Gauss point and node. */
  table(part: number): Float64Array[] {
    const { size, counts } = this.options
    const shapesAt = (piece: Piece, at: readonly number[], q: number) => {
      if (part === DUAL_CELL) return piece.nodes.map((_, node) => Number(node === q))
      return part === VALUE
        ? piece.shapes(at)
        : piece.shapes(at, part).map((slope) => (slope * counts[part]) / size[part])
    }
    const table =
      this.tables.get(part) ??
      this.pieces.map((piece) =>
        Float64Array.from(piece.points.flatMap(({ at }, q) => shapesAt(piece, at, q))),
      )
    this.tables.set(part, table)
    return table
  }

  private laidOut(): { pattern: Pattern; entries: Int32Array } {
    if (this.layout) return this.layout
    const { unknowns, local } = this
    const cornerStarts = new Int32Array(this.count + 1).map((_, element) => element * local)
    const pattern = patternOf(this.size, [cellCouplings({ cornerStarts }, unknowns)])
    const entries = new Int32Array(unknowns.length * local)
    for (let slot = 0, at = 0; slot < unknowns.length; slot++) {
      const first = slot - (slot % local)
      for (let k = 0; k < local; k++) entries[at++] = entryOf(pattern, unknowns[slot], unknowns[first + k])
    }
    return (this.layout = { pattern, entries })
  }
}

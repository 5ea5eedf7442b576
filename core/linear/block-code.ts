import { upTo } from '../maths/indices.ts'
import type { Arena } from '../kernels/arena.ts'
import { addressOf, choose, f64, i32, pair, type Code, type Local } from '../kernels/instructions.ts'
import type { NewLocal } from '../kernels/module-builder.ts'

/**
 * Unrolled code for dense blocks of one size, stored by columns. A column or vector is held as pairs;
 * with an odd size the last pair uses its low lane alone.
 */
export class BlockCode {
  readonly size: number
  readonly vectorBytes: number
  readonly blockBytes: number
  private readonly newLocal: NewLocal
  private readonly pairs: number[]

  constructor(size: number, newLocal: NewLocal) {
    this.size = size
    this.vectorBytes = 8 * size
    this.blockBytes = 8 * size * size
    this.newLocal = newLocal
    this.pairs = upTo(Math.ceil(size / 2))
  }

  newVector(): Local[] {
    return this.pairs.map(() => this.newLocal('pair'))
  }

  load(address: Code, column = 0): Code[] {
    return this.pairs.map((at) =>
      (2 * at + 1 < this.size ? pair.load : pair.loadLow)(address, column * this.vectorBytes + 16 * at),
    )
  }

  store(address: Code, values: readonly Code[], column = 0): Code {
    return values.map((value, at) => {
      const offset = column * this.vectorBytes + 16 * at
      return 2 * at + 1 < this.size
        ? pair.store(address, value, offset)
        : pair.storeLane(0, address, value, offset)
    })
  }

  /** A column of a block of 32-bit floats. With an odd size the spare lane holds the next float. */
  loadSingles(address: Code, column: number): Code[] {
    return this.pairs.map((at) => pair.loadSingles(address, 4 * (column * this.size + 2 * at)))
  }

  copyAsSingles(target: Code, source: Code): Code {
    return this.eachColumn((column) =>
      this.load(source, column).map((value, at) =>
        pair.storeSingles(Math.min(2, this.size - 2 * at), target, value, 4 * (column * this.size + 2 * at)),
      ),
    )
  }

  /** The pairs of matrix · vector, summed as a tree so that the additions overlap. */
  product(column: (index: number) => readonly Code[], element: (index: number) => Code): Code[] {
    const span = (from: number, to: number): Code[] => {
      if (to - from === 1) return column(from).map((part) => pair.multiply(part, element(from)))
      const middle = (from + to) >> 1
      const right = span(middle, to)
      return span(from, middle).map((left, at) => pair.add(left, right[at]))
    }
    return span(0, this.size)
  }

  /** Code that spreads each element of a vector in memory over a local, and those locals. */
  spreadElements(address: Code, column = 0): [code: Code, element: (index: number) => Code] {
    const elements = upTo(this.size).map(() => this.newLocal('pair'))
    const code = elements.map((to, at) => to.set(pair.loadBoth(address, column * this.vectorBytes + 8 * at)))
    return [code, (index) => elements[index].get]
  }

  /** total ← total ± block · vector */
  accumulate(
    total: readonly Local[],
    sign: 'add' | 'subtract',
    block: Code,
    vector: Code,
    load: 'load' | 'loadSingles' = 'load',
  ): Code {
    const [spread, element] = this.spreadElements(vector)
    const product = this.product((column) => this[load](block, column), element)
    return [spread, total.map((part, at) => part.set(pair[sign](part.get, product[at])))]
  }

  /** block · vector, for a vector held in locals. */
  times(block: Code, vector: readonly Local[]): Code[] {
    return this.product(
      (column) => this.load(block, column),
      (index) => pair.spread(index % 2, vector[index >> 1].get),
    )
  }

  copy(target: Code, source: Code): Code {
    return this.eachColumn((column) => this.store(target, this.load(source, column), column))
  }

  /** As `invert`, but by cofactors up to a size of three: faster, and accurate enough for a preconditioner. */
  invertRoughly(block: Code, work: Code): Code {
    const { size } = this
    if (size > 3) return this.invert(block, work)
    const grid = () => upTo(size).map(() => upTo(size).map(() => this.newLocal('f64')))
    const [a, cofactors, scale] = [grid(), grid(), this.newLocal('f64')]
    const each = (write: (row: number, column: number, offset: number) => Code) =>
      this.eachColumn((column) => upTo(size).map((row) => write(row, column, 8 * (column * size + row))))
    const cofactor = (row: number, column: number): Code => {
      const at = (down: number, across: number) => a[(row + down) % size][(column + across) % size].get
      if (size === 1) return f64.constant(1)
      if (size === 2) return f64.multiply(f64.constant(row === column ? 1 : -1), at(1, 1))
      return f64.subtract(f64.multiply(at(1, 1), at(2, 2)), f64.multiply(at(1, 2), at(2, 1)))
    }
    const terms = upTo(size).map((column) => f64.multiply(a[0][column].get, cofactors[0][column].get))
    return [
      each((row, column, offset) => a[row][column].set(f64.load(block, offset))),
      each((row, column) => cofactors[row][column].set(cofactor(row, column))),
      scale.set(
        f64.divide(
          f64.constant(1),
          terms.reduce((sum, term) => f64.add(sum, term)),
        ),
      ),
      each((row, column, offset) =>
        f64.store(block, f64.multiply(scale.get, cofactors[column][row].get), offset),
      ),
    ]
  }

  /** Calls `write` for each column. */
  eachColumn(write: (column: number) => Code): Code {
    return upTo(this.size).map(write)
  }

  /**
   * Inverts a block in place by Gauss-Jordan steps on columns, so the pivots do not depend on how its rows are
   * scaled. `work` is room for one block, in which the inverse grows.
   */
  invert(block: Code, work: Code): Code {
    const [pivot, address, largest, factor] = (['i32', 'i32', 'f64', 'pair'] as const).map(this.newLocal)
    const halves = [block, work].map((base) => ({ base, held: this.newVector() }))
    const at = (row: number, column: number) => column * this.vectorBytes + 8 * row

    const identity = this.eachColumn((column) =>
      upTo(this.size).map((row) =>
        pair.storeLane(0, work, pair.constant(row === column ? 1 : 0), at(row, column)),
      ),
    )
    const findPivot = (step: number) =>
      this.eachColumn((column) => {
        const size = f64.abs(f64.load(block, at(step, column)))
        if (column <= step) return column < step ? [] : [pivot.set(i32.constant(step)), largest.set(size)]
        const isLarger = f64.less(largest.get, size)
        return [
          pivot.set(choose(isLarger, i32.constant(column), pivot.get)),
          largest.set(choose(isLarger, size, largest.get)),
        ]
      })
    const swapAndScale = (step: number) => [
      factor.set(
        pair.divide(pair.constant(1), pair.loadBoth(addressOf(block, pivot.get, this.vectorBytes), 8 * step)),
      ),
      halves.map(({ base, held }) => [
        address.set(addressOf(base, pivot.get, this.vectorBytes)),
        this.load(address.get).map((part, index) => held[index].set(pair.multiply(part, factor.get))),
        this.store(address.get, this.load(base, step)),
        this.store(
          base,
          held.map((part) => part.get),
          step,
        ),
      ]),
    ]
    const eliminate = (step: number) =>
      this.eachColumn((column) => {
        if (column === step) return []
        const reduced = halves.map(({ base, held }) => {
          const parts = this.load(base, column)
          const rest = parts.map((part, index) =>
            pair.subtract(part, pair.multiply(held[index].get, factor.get)),
          )
          return this.store(base, rest, column)
        })
        return [factor.set(pair.loadBoth(block, at(step, column))), reduced]
      })

    return [
      identity,
      this.eachColumn((step) => [findPivot(step), swapAndScale(step), eliminate(step)]),
      this.copy(block, work),
    ]
  }
}

/** Room for `blocks` blocks for each part of the work, a cache line apart. Gives the address of a part's. */
export function workspaceByPart(arena: Arena, size: number, blocks = 1): (part: Code) => Code {
  const stride = blocks * size ** 2 + 16
  const { byteOffset } = arena.doubles(stride * arena.team.parts)
  return (part) => addressOf(i32.constant(byteOffset), part, 8 * stride)
}

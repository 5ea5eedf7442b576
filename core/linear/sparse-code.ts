import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  boundsOfPart,
  f64,
  forRange,
  i32,
  increase,
  repeatWhile,
  type Code,
  type Local,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder, type NewLocal } from '../kernels/module-builder.ts'
import { rowsOf, type Sparse } from './coarsening.ts'

/** A matrix with fewer entries is not worth sharing out among threads. */
const LEAST_SHARED = 8000

/** What a pass makes of each row, with s the sum of its entries from `from` to `to`, each times its operand. */
const PASSES = {
  /** target = s */
  gather: (sum: Code) => sum,
  /** target = −s */
  negate: (sum: Code) => f64.subtract(f64.constant(0), sum),
  /** target = source + s */
  add: (sum: Code, source: Code) => f64.add(source, sum),
  /** target = (source − s) / the row's first entry */
  relaxUp: relax,
  relaxDown: relax,
}

function relax(sum: Code, source: Code, diagonal: Code): Code {
  return f64.multiply(f64.subtract(source, sum), f64.divide(f64.constant(1), diagonal))
}

export interface Pass {
  readonly kind: keyof typeof PASSES
  readonly matrix: Sparse
  /** The address of the number that each entry multiplies. */
  readonly operands: Int32Array
  readonly target: Float64Array
  readonly source?: Float64Array
  /** By row; all of it by default. */
  readonly from?: Int32Array
  readonly to?: Int32Array
}

/** Locals filled from a list of integers in memory. */
function unpack(list: Local, count: number, newLocal: NewLocal): [Code, Local[]] {
  const locals = integers(count, newLocal)
  return [locals.map((local, at) => local.set(i32.load(list.get, 4 * at))), locals]
}

const integerAt = (array: Local, index: Code, ahead = 0) =>
  i32.load(addressOf(array.get, index, 4), 4 * ahead)
const doubleAt = (array: Local, index: Code) => f64.load(addressOf(array.get, index, 8))

function writePass(kind: Pass['kind'], [part, list]: Local[], newLocal: NewLocal): Code {
  const [read, [rows, parts, starts, from, to, values, operands, source, target]] = unpack(list, 9, newLocal)
  const [row, limit, value, operand, end] = integers(5, newLocal)
  const sum = newLocal('f64')
  const [first, last] = boundsOfPart(rows.get, part.get, parts.get)
  const body = [
    sum.set(f64.constant(0)),
    value.set(addressOf(values.get, integerAt(from, row.get), 8)),
    end.set(addressOf(operands.get, integerAt(to, row.get), 4)),
    forRange(
      operand,
      addressOf(operands.get, integerAt(from, row.get), 4),
      end.get,
      [
        sum.set(f64.add(sum.get, f64.multiply(f64.load(value.get), f64.load(i32.load(operand.get))))),
        increase(value, 8),
      ],
      4,
    ),
    f64.store(
      addressOf(target.get, row.get, 8),
      PASSES[kind](sum.get, doubleAt(source, row.get), doubleAt(values, integerAt(starts, row.get))),
    ),
  ]
  return kind === 'relaxDown'
    ? [
        read,
        row.set(last),
        limit.set(first),
        repeatWhile(i32.less(limit.get, row.get), [increase(row, -1), body]),
      ]
    : [read, limit.set(last), forRange(row, first, limit.get, body)]
}

/** The values of a product whose pattern is known (Gustavson 1978). */
function writeProduct([part, list]: Local[], newLocal: NewLocal): Code {
  const [read, [rows, parts, width, marks, ...arrays]] = unpack(list, 13, newLocal)
  const [left, right, product] = [0, 3, 6].map((at) => ({
    starts: arrays[at],
    columns: arrays[at + 1],
    values: arrays[at + 2],
  }))
  const [row, limit, middle, target] = integers(4, newLocal)
  const factor = newLocal('f64')
  const [first, last] = boundsOfPart(rows.get, part.get, parts.get)
  function eachEntry(matrix: typeof left, index: Code, body: (column: Code, address: Code) => Code): Code {
    const [entry, end] = integers(2, newLocal)
    const visit = body(integerAt(matrix.columns, entry.get), addressOf(matrix.values.get, entry.get, 8))
    return [
      end.set(integerAt(matrix.starts, index, 1)),
      forRange(entry, integerAt(matrix.starts, index), end.get, visit),
    ]
  }
  return [
    read,
    marks.set(addressOf(marks.get, i32.multiply(part.get, width.get), 4)),
    limit.set(last),
    forRange(row, first, limit.get, [
      eachEntry(product, row.get, (column, address) => [
        i32.store(addressOf(marks.get, column, 4), address),
        f64.store(address, f64.constant(0)),
      ]),
      eachEntry(left, row.get, (inner, outer) => [
        middle.set(inner),
        factor.set(f64.load(outer)),
        eachEntry(right, middle.get, (column, address) => [
          target.set(integerAt(marks, column)),
          f64.store(target.get, f64.add(f64.load(target.get), f64.multiply(factor.get, f64.load(address)))),
        ]),
      ]),
    ]),
  ]
}

/** Generated loops over scalar sparse matrices that lie in an arena. One module serves matrices of any shape. */
export class SparseCode {
  private readonly code: ReturnType<ModuleBuilder['share']>
  private readonly parts: number

  constructor(arena: Arena) {
    const module = new ModuleBuilder()
    module.define('multigridProduct', ['i32', 'i32'], [], writeProduct)
    for (const kind of Object.keys(PASSES) as Pass['kind'][]) {
      module.define(`multigrid.${kind}`, ['i32', 'i32'], [], (list, newLocal) =>
        writePass(kind, list, newLocal),
      )
    }
    this.code = module.share(arena)
    this.parts = arena.team.parts
  }

  /** How many parts the rows of a matrix are split into. */
  partsFor({ columns }: Pick<Sparse, 'columns'>): number {
    return columns.length < LEAST_SHARED ? 1 : this.parts
  }

  pass(
    memory: Pick<Arena, 'integers'>,
    { kind, matrix, operands, target, source = target, from, to }: Pass,
  ): () => void {
    const { rowStarts, values } = matrix
    const arrays = [
      rowStarts,
      from ?? rowStarts,
      to ?? rowStarts.subarray(1),
      values,
      operands,
      source,
      target,
    ]
    return this.bind(
      memory,
      1 + Object.keys(PASSES).indexOf(kind),
      matrix,
      arrays.map(({ byteOffset }) => byteOffset),
    )
  }

  /** product ← left · right, which has `width` columns. */
  product(
    memory: Pick<Arena, 'integers'>,
    left: Sparse,
    right: Sparse,
    product: Sparse,
    width: number,
  ): () => void {
    const arrays = [left, right, product].flatMap(({ rowStarts, columns, values }) => [
      rowStarts,
      columns,
      values,
    ])
    const marks = memory.integers(width * this.parts)
    return this.bind(memory, 0, left, [width, ...[marks, ...arrays].map(({ byteOffset }) => byteOffset)])
  }

  private bind(memory: Pick<Arena, 'integers'>, index: number, matrix: Sparse, rest: number[]): () => void {
    const parts = this.partsFor(matrix)
    const { byteOffset } = memory.integers([rowsOf(matrix), parts, ...rest])
    const [job, routine] = [this.code.jobs[index], this.code.routines[index]]
    return parts > 1 ? () => job(byteOffset) : () => void routine(0, byteOffset)
  }
}

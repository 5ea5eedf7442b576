import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  boundsOfPart,
  f64,
  forRange,
  i32,
  increase,
  itemOf,
  pair,
  slotOf,
  when,
  type Code,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder, type NewLocal } from '../kernels/module-builder.ts'
import type { Job } from '../kernels/team.ts'
import { BlockCode, workspaceByPart } from './block-code.ts'
import type { BlockMatrix } from './block-matrix.ts'
import type { Preconditioner } from './gmres.ts'
import { Multigrid } from './multigrid.ts'
import { entryOf, transposedEntries } from './pattern.ts'

/** Where a matrix has the unknown that acts at a distance. */
export interface Pressure {
  /** Its place in each block. */
  readonly column: number
  /** The first rows are balances of cells, between which flows cancel. The others, such as wells, are not. */
  readonly cells: number
  /** A large residual of each of a cell's equations. */
  readonly scales: Float64Array
}

interface Layout extends Pressure {
  readonly matrix: BlockMatrix
  readonly finest: Multigrid['finest']
  /** For each entry (i, j) of the pressure matrix, the addresses of the blocks (i, j) and (j, i). */
  readonly blocks: Int32Array
  readonly mirrors: Int32Array
  /** For each row, the shares in which its equations make up the pressure's. */
  readonly shares: Float64Array
  /** For a large matrix, a copy of each block's column of the pressure. */
  readonly slopes?: Float64Array
  readonly work: (part: Code) => Code
}

/** Gives the code for one row. `vector` is the job's operand, at that row. */
type RowWriter = (
  layout: Layout,
  code: BlockCode,
  at: { row: Code; part: Code; vector: Code },
  newLocal: NewLocal,
) => Code

const elements = (size: number) => Array.from({ length: size }, (_, index) => index)
const total = (terms: Code[]) => terms.reduce((a, b) => f64.add(a, b))
const sharesAt = ({ shares }: Layout, code: BlockCode, row: Code) =>
  addressOf(i32.constant(shares.byteOffset), row, code.vectorBytes)

/**
 * The shares cancel the other unknowns from what a cell stores (true IMPES; Coats 2000). Flows drop out of the sum
 * of a column of blocks, so that sum stands for the storage. They are scaled to about the same size in every
 * cell, which keeps the pressure matrix nearly symmetric.
 */
const writeEquation: RowWriter = (layout, code, { row, part }, newLocal) => {
  const { finest, column, cells } = layout
  const [entry, end, sum, own, block] = integers(5, newLocal)
  const shares = elements(code.size).map(() => newLocal('f64'))
  const size = newLocal('f64')
  const first = itemOf(finest.rowStarts, row)
  const isCell = (index: Code) => i32.less(index, i32.constant(cells))
  const addBlock = code.eachColumn((at) => {
    const added = code.load(block.get, at)
    return at === column
      ? []
      : code.store(
          sum.get,
          code.load(sum.get, at).map((old, index) => pair.add(old, added[index])),
          at,
        )
  })
  const scaleOf = (at: number) => f64.load(i32.constant(layout.scales.byteOffset), 8 * at)
  return [
    sum.set(layout.work(part)),
    own.set(sharesAt(layout, code, row)),
    end.set(itemOf(finest.rowStarts, row, 1)),
    block.set(itemOf(layout.blocks, first)),
    code.copy(sum.get, block.get),
    when(
      isCell(row),
      forRange(
        entry,
        i32.add(first, i32.constant(1)),
        end.get,
        when(isCell(itemOf(finest.columns, entry.get)), [
          block.set(itemOf(layout.mirrors, entry.get)),
          addBlock,
        ]),
      ),
    ),
    code.invertRoughly(sum.get, i32.add(sum.get, i32.constant(code.blockBytes))),
    shares.map((share, at) => share.set(f64.load(sum.get, at * code.vectorBytes + 8 * column))),
    size.set(
      f64.divide(
        f64.constant(1),
        total(shares.map((share, at) => f64.multiply(f64.abs(share.get), scaleOf(at)))),
      ),
    ),
    shares.map((share, at) =>
      f64.store(
        own.get,
        share.tee(code.size > 1 ? f64.multiply(share.get, size.get) : f64.constant(1)),
        8 * at,
      ),
    ),
    forRange(entry, first, end.get, [
      block.set(itemOf(layout.blocks, entry.get)),
      f64.store(
        slotOf(finest.values, entry.get),
        total(
          shares.map((share, at) =>
            f64.multiply(share.get, f64.load(block.get, column * code.vectorBytes + 8 * at)),
          ),
        ),
      ),
    ]),
  ]
}

const writeRestriction: RowWriter = (layout, code, { row, vector }) =>
  f64.store(
    slotOf(layout.finest.rightSide, row),
    total(
      elements(code.size).map((at) =>
        f64.multiply(f64.load(sharesAt(layout, code, row), 8 * at), f64.load(vector, 8 * at)),
      ),
    ),
  )

/** Takes from the residual what the change of pressure accounts for. The first time, it copies what it has read. */
const writeRemainder =
  (isFirst: boolean): RowWriter =>
  ({ finest, blocks, column, slopes }, code, { row, vector }, newLocal) => {
    const [entry, end, source, copy] = integers(4, newLocal)
    const [rest, change] = [code.newVector(), newLocal('pair')]
    const inCopy = addressOf(i32.constant(slopes?.byteOffset ?? 0), entry.get, code.vectorBytes)
    const inMatrix = i32.add(itemOf(blocks, entry.get), i32.constant(column * code.vectorBytes))
    return [
      code.load(vector).map((value, at) => rest[at].set(value)),
      end.set(itemOf(finest.rowStarts, row, 1)),
      forRange(entry, itemOf(finest.rowStarts, row), end.get, [
        source.set(slopes && !isFirst ? inCopy : inMatrix),
        change.set(pair.loadBoth(slotOf(finest.solution, itemOf(finest.columns, entry.get)))),
        code
          .load(source.get)
          .map((slope, at) => rest[at].set(pair.subtract(rest[at].get, pair.multiply(slope, change.get)))),
        slopes && isFirst ? [copy.set(inCopy), code.store(copy.get, code.load(source.get))] : [],
      ]),
      code.store(
        vector,
        rest.map(({ get }) => get),
      ),
    ]
  }

const writeAddition: RowWriter = ({ finest, column }, _, { row, vector }) =>
  f64.store(vector, f64.add(f64.load(vector, 8 * column), f64.load(slotOf(finest.solution, row))), 8 * column)

const WRITERS = {
  equation: writeEquation,
  restrict: writeRestriction,
  firstRemainder: writeRemainder(true),
  remainder: writeRemainder(false),
  add: writeAddition,
}

/** CPR (Wallis 1983): a cycle of multigrid on an equation for the pressure, then `second` on what is left. */
export class PressureStage implements Preconditioner {
  private readonly multigrid: Multigrid
  private readonly second: Preconditioner
  private readonly layout: Layout
  private readonly scales: Float64Array
  private readonly jobs: Record<keyof typeof WRITERS, Job>
  private isFirst = true

  constructor(arena: Arena, matrix: BlockMatrix, pressure: Pressure, second: Preconditioner) {
    const { pattern, blockSize } = matrix
    this.second = second
    this.scales = pressure.scales
    this.multigrid = new Multigrid(arena, pattern)
    const { finest } = this.multigrid
    const [blocks, mirrors] = [0, 1].map(() => arena.integers(pattern.columns.length))
    const transposed = transposedEntries(pattern)
    const [base, bytes] = [matrix.values.byteOffset, 8 * blockSize ** 2]
    for (let row = 0; row < pattern.rows; row++) {
      for (let at = pattern.rowStarts[row]; at < pattern.rowStarts[row + 1]; at++) {
        const entry = entryOf(pattern, row, finest.columns[at])
        blocks[at] = base + bytes * entry
        mirrors[at] = base + bytes * transposed[entry]
      }
    }
    const [shares, scales] = [arena.doubles(matrix.length), arena.doubles(blockSize)]
    const slopes = matrix.outgrowsCache ? arena.doubles(blocks.length * blockSize) : undefined
    const work = workspaceByPart(arena, blockSize, 2)
    const layout = (this.layout = {
      ...pressure,
      scales,
      matrix,
      finest,
      blocks,
      mirrors,
      shares,
      slopes,
      work,
    })

    const module = new ModuleBuilder()
    for (const [name, write] of Object.entries(WRITERS)) {
      module.define(`pressure.${name}`, ['i32', 'i32'], [], ([part, vector], newLocal) => {
        const code = new BlockCode(blockSize, newLocal)
        const [row, limit] = integers(2, newLocal)
        const [from, to] = boundsOfPart(i32.constant(pattern.rows), part.get, i32.constant(arena.team.parts))
        const body = write(layout, code, { row: row.get, part: part.get, vector: vector.get }, newLocal)
        return [
          limit.set(to),
          vector.set(addressOf(vector.get, from, code.vectorBytes)),
          forRange(row, from, limit.get, [body, increase(vector, code.vectorBytes)]),
        ]
      })
    }
    const { jobs } = module.share(arena)
    this.jobs = Object.fromEntries(
      Object.keys(WRITERS).map((name, at) => [name, jobs[at]]),
    ) as PressureStage['jobs']
  }

  /** Follows the matrix's present values, and chooses new coarse levels. Returns what `rebuild` needs. */
  build(): Float64Array {
    this.formEquation()
    this.multigrid.build()
    return this.layout.finest.values.slice()
  }

  /** Chooses the coarse levels that an earlier `build` chose. To be followed by `update`. */
  rebuild(values: Float64Array): void {
    this.layout.finest.values.set(values)
    this.multigrid.build()
  }

  /** Follows the matrix's present values, on the coarse levels as they are. */
  update(): void {
    this.formEquation()
    this.multigrid.update()
  }

  /** To be called whenever the matrix has new values. */
  begin(): void {
    this.isFirst = true
  }

  solve(x: Float64Array): void {
    const { jobs } = this
    jobs.restrict(x.byteOffset)
    this.multigrid.cycle()
    jobs[this.isFirst ? 'firstRemainder' : 'remainder'](x.byteOffset)
    this.isFirst = false
    this.second.solve(x)
    jobs.add(x.byteOffset)
  }

  private formEquation(): void {
    const { finest, shares, cells, matrix, scales } = this.layout
    const { rowStarts, columns, values } = finest
    scales.set(this.scales)
    this.jobs.equation()
    // A well's equation is in units of its own, so it is scaled to pull on its cells as they pull on it.
    for (let row = cells; row < matrix.pattern.rows; row++) {
      let own = 0
      let theirs = 0
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        if (columns[at] >= cells) continue
        own += values[at]
        theirs += values[columns.indexOf(row, rowStarts[columns[at]])]
      }
      const scale = theirs / own
      if (!(Math.abs(scale) > 0 && Number.isFinite(scale))) continue
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) values[at] *= scale
      for (let at = row * matrix.blockSize; at < (row + 1) * matrix.blockSize; at++) shares[at] *= scale
    }
  }
}

import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  forRange,
  i32,
  itemOf,
  pair,
  slotOf,
  type Code,
  type Local,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder, type NewLocal } from '../kernels/module-builder.ts'
import { BlockCode, workspaceByPart } from './block-code.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { transposedEntries } from './pattern.ts'
import { listsByBorder, StagedFactors, Stages } from './stages.ts'

/** The blocks on one side of the diagonal, row after row in the order of elimination. */
interface Triangle {
  readonly starts: Int32Array
  /** For each block its address, and where in a vector its column lies. */
  readonly blocks: Int32Array
  /** The address of a copy of the blocks in 32 bits, if the sweeps read that and not the matrix. */
  readonly singles?: number
}

interface Layout {
  readonly size: number
  readonly stages: Stages
  readonly lower: Triangle
  readonly upper: Triangle
  /** Addresses of blocks: each row's diagonal one, and the mirror image of each lower one. */
  readonly diagonals: Int32Array
  readonly mirrors: Int32Array
  /** The inverse of each row's pivot block. */
  readonly inverses: Float64Array
}

function layOut(arena: Arena, { pattern, blockSize: size, values }: BlockMatrix, isCompact: boolean): Layout {
  const { rows, rowStarts, columns } = pattern
  const { parts } = arena.team
  const lists = listsByBorder(pattern, parts)
  const stages = new Stages(arena, lists)
  const transposed = transposedEntries(pattern)
  const half = (columns.length - rows) / 2
  const [lower, upper] = [0, 1].map(() => ({
    starts: arena.integers(rows + 1),
    blocks: arena.integers(2 * half),
    singles: isCompact ? arena.integers(half * size * size).byteOffset : undefined,
  }))
  const [diagonals, mirrors] = [arena.integers(rows), arena.integers(half)]
  const address = (entry: number) => values.byteOffset + 8 * size * size * entry
  let [below, above] = [0, 0]
  for (let position = 0; position < rows; position++) {
    const row = stages.rows[position]
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry]
      const isSameList = lists[column] === lists[row]
      if (column === row) diagonals[row] = address(entry)
      // Lists of one stage run at the same time, so what joins them is left out.
      else if (isSameList || lists[column] < parts !== lists[row] < parts) {
        const isLower = isSameList ? column < row : lists[column] < lists[row]
        if (isLower) mirrors[below] = address(transposed[entry])
        const { blocks } = isLower ? lower : upper
        const at = 2 * (isLower ? below++ : above++)
        blocks[at] = address(entry)
        blocks[at + 1] = 8 * size * column
      }
    }
    lower.starts[position + 1] = below
    upper.starts[position + 1] = above
  }
  return { size, stages, lower, upper, diagonals, mirrors, inverses: arena.doubles(rows * size * size) }
}

/** Runs `body` on each block of a row's triangle. It gets the block's index, address and column offset. */
function eachBlock(
  { starts, blocks }: Triangle,
  position: Code,
  newLocal: NewLocal,
  body: (index: Code, block: Code, column: Code) => Code,
): Code {
  const [index, end, block] = integers(3, newLocal)
  const field = (at: number) => i32.load(i32.multiply(index.get, i32.constant(8)), blocks.byteOffset + 4 * at)
  return [
    end.set(itemOf(starts, position, 1)),
    forRange(index, itemOf(starts, position), end.get, [
      block.set(field(0)),
      body(index.get, block.get, field(1)),
    ]),
  ]
}

const singlesAt = ({ singles = 0 }: Triangle, index: Code, size: number) =>
  addressOf(i32.constant(singles), index, 4 * size * size)

/** Pivot i = A(i, i) − Σ A(i, j) · pivot j⁻¹ · A(j, i) */
function writeFactor(layout: Layout, work: Code, list: Local[], newLocal: NewLocal): Code {
  const { size, stages, inverses } = layout
  const code = new BlockCode(size, newLocal)
  const [position, limit, row, pivot, inverse, mirror, room] = integers(7, newLocal)
  const inner = code.newVector()
  const subtract = (index: Code, block: Code, offset: Code) => [
    inverse.set(addressOf(i32.constant(inverses.byteOffset), offset, size)),
    mirror.set(i32.load(slotOf(layout.mirrors, index))),
    code.eachColumn((column) => {
      const [spread, element] = code.spreadElements(mirror.get, column)
      const first = code.product((at) => code.load(inverse.get, at), element)
      const second = code.times(block, inner)
      const rest = code.load(pivot.get, column).map((part, at) => pair.subtract(part, second[at]))
      return [spread, first.map((part, at) => inner[at].set(part)), code.store(pivot.get, rest, column)]
    }),
  ]
  const copies = [layout.lower, layout.upper]
    .filter(({ singles }) => singles !== undefined)
    .map((triangle) =>
      eachBlock(triangle, position.get, newLocal, (index, block) => [
        mirror.set(singlesAt(triangle, index, size)),
        code.copyAsSingles(mirror.get, block),
      ]),
    )
  return [
    room.set(work),
    stages.each(
      'up',
      list,
      [position, limit],
      [
        row.set(itemOf(stages.rows, position.get)),
        pivot.set(addressOf(i32.constant(inverses.byteOffset), row.get, code.blockBytes)),
        mirror.set(itemOf(layout.diagonals, row.get)),
        code.copy(pivot.get, mirror.get),
        eachBlock(layout.lower, position.get, newLocal, subtract),
        code.invertRoughly(pivot.get, room.get),
        copies,
      ],
    ),
  ]
}

/** Up: x ← pivot⁻¹ (x − L x). Down: x ← x − pivot⁻¹ U x. */
function writeSweep(
  layout: Layout,
  direction: 'up' | 'down',
  [part, stage, x]: Local[],
  newLocal: NewLocal,
): Code {
  const { size, stages, inverses } = layout
  const code = new BlockCode(size, newLocal)
  const [position, limit, offset, own, inverse, operand, copy] = integers(7, newLocal)
  const total = code.newVector()
  const isUp = direction === 'up'
  const triangle = isUp ? layout.lower : layout.upper
  const [old, solved] = [code.load(own.get), code.times(inverse.get, total)]
  return stages.each(
    direction,
    [part, stage],
    [position, limit],
    [
      offset.set(i32.multiply(itemOf(stages.rows, position.get), i32.constant(code.vectorBytes))),
      own.set(i32.add(x.get, offset.get)),
      inverse.set(addressOf(i32.constant(inverses.byteOffset), offset.get, size)),
      total.map((sum, at) => sum.set(isUp ? old[at] : pair.constant(0))),
      eachBlock(triangle, position.get, newLocal, (index, block, column) => [
        operand.set(i32.add(x.get, column)),
        triangle.singles === undefined
          ? code.accumulate(total, 'subtract', block, operand.get)
          : [
              copy.set(singlesAt(triangle, index, size)),
              code.accumulate(total, 'subtract', copy.get, operand.get, 'loadSingles'),
            ],
      ]),
      code.store(own.get, isUp ? solved : solved.map((change, at) => pair.add(old[at], change))),
    ],
  )
}

/**
 * Incomplete block LU that alters only the diagonal blocks (Pommerell 1992), so it needs no copy of the matrix.
 * Where no two neighbours of a row are neighbours themselves, as on a seven-point grid, it is ILU(0).
 * Compact factors do keep a copy, in 32 bits.
 */
export function incompleteFactors(
  arena: Arena,
  matrix: BlockMatrix,
  isCompact = matrix.outgrowsCache,
): StagedFactors {
  const layout = layOut(arena, matrix, isCompact)
  const work = workspaceByPart(arena, layout.size)
  const module = new ModuleBuilder()
  module.define('factorIncomplete', ['i32', 'i32'], [], (list, newLocal) =>
    writeFactor(layout, work(list[0].get), list, newLocal),
  )
  for (const direction of ['up', 'down'] as const) {
    module.define('sweepIncomplete', ['i32', 'i32', 'i32'], [], (parameters, newLocal) =>
      writeSweep(layout, direction, parameters, newLocal),
    )
  }
  return new StagedFactors(layout.stages, module.share(arena).jobs)
}

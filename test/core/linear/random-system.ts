import { Arena } from '../../../core/kernels/arena.ts'
import { Team } from '../../../core/kernels/team.ts'
import { BlockMatrix } from '../../../core/linear/block-matrix.ts'
import { patternOf, type Pattern } from '../../../core/linear/pattern.ts'

export const BLOCK_SIZES = [1, 2, 3, 4, 5, 6, 7, 8, 9]

/** Between -1 and 1, by the generator of Park and Miller (1988). */
function randomNumbers(count: number, seed: number): number[] {
  const modulus = 2 ** 31 - 1
  let state = 123457 * seed
  return Array.from({ length: count }, () => (2 * (state = (16807 * state) % modulus)) / modulus - 1)
}

/** The seven-point pattern of a box of cells. */
export function boxPattern(nx: number, ny = 1, nz = 1): Pattern {
  const cells = Array.from({ length: nx * ny * nz }, (_, cell) => cell)
  const along = (stride: number, count: number) => {
    const from = cells.filter((cell) => Math.floor(cell / stride) % count < count - 1)
    return { from, to: from.map((cell) => cell + stride) }
  }
  return patternOf(cells.length, [along(1, nx), along(nx, ny), along(nx * ny, nz)])
}

/**
 * A random unsymmetric matrix, its dense twin, and a right side made from a known solution. Diagonal blocks
 * have their large entries off their own diagonal, which is zero, so they cannot be inverted without pivoting.
 */
export function randomSystem(pattern: Pattern, size: number, dominance = 3 + size, parts = 1) {
  const arena = new Arena(new Team(parts))
  const matrix = new BlockMatrix(arena, pattern, size)
  const dense = Array.from({ length: matrix.length }, () => new Float64Array(matrix.length))
  matrix.values.set(randomNumbers(matrix.values.length, size))
  for (let row = 0; row < pattern.rows; row++) {
    for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
      const column = pattern.columns[entry]
      const block = matrix.values.subarray(entry * size ** 2, (entry + 1) * size ** 2)
      for (let at = 0; at < block.length; at++) {
        const [i, j] = [at % size, Math.floor(at / size)]
        if (column === row && i === j) block[at] = 0
        if (column === row && j === (i + 1 + (row % Math.max(1, size - 1))) % size) block[at] += dominance
        dense[row * size + i][column * size + j] = block[at]
      }
    }
  }
  function vector(contents: number[] = []): Float64Array {
    const values = arena.doubles(matrix.length)
    values.set(contents)
    return values
  }
  const times = (x: ArrayLike<number>) => dense.map((row) => row.reduce((sum, a, at) => sum + a * x[at], 0))
  const exact = randomNumbers(matrix.length, 100 + size)
  const problem = {
    rightSide: vector(times(exact)),
    weights: vector().fill(1),
    solution: vector(),
    tolerance: 1e-11,
  }
  return { arena, matrix, vector, times, exact, problem }
}

/** NaN if either holds one. */
export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((largest, value, at) => Math.max(largest, Math.abs(value - b[at])), 0)

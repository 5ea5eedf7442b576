import { nestedDissection } from './nested-dissection.ts'
import type { Pattern } from './pattern.ts'

/** The blocks of L and U together, in the order of elimination: its row i is the matrix's row `order[i]`. */
export interface FactorPattern extends Pattern {
  readonly order: Int32Array
  /** The elimination tree: a row needs only the rows below it. Roots have -1. */
  readonly parent: Int32Array
}

export function inverseOf(order: Int32Array): Int32Array {
  const rank = new Int32Array(order.length)
  order.forEach((row, position) => (rank[row] = position))
  return rank
}

/** ILU(0): the factors keep the matrix's own blocks and order, and each row follows the one before. */
export function incompletePattern(pattern: Pattern): FactorPattern {
  const order = Int32Array.from({ length: pattern.rows }, (_, row) => row)
  return { ...pattern, order, parent: order.map((row) => (row + 1 < pattern.rows ? row + 1 : -1)) }
}

/** All the fill of an exact factorisation, or nothing if that takes more than `budget` block products. */
export function completePattern(pattern: Pattern, budget: number): FactorPattern | undefined {
  const { rows } = pattern
  const order = nestedDissection(pattern)
  const rank = inverseOf(order)
  const parent = new Int32Array(rows).fill(-1)
  const seenBy = new Int32Array(rows)

  /** Row i of L is what lies on the elimination tree's paths from the matrix's entries up to i (Liu 1990). */
  function eachLower(row: number, visit: (column: number) => void) {
    seenBy[row] = row
    for (let entry = pattern.rowStarts[order[row]]; entry < pattern.rowStarts[order[row] + 1]; entry++) {
      for (let at = rank[pattern.columns[entry]]; at < row && seenBy[at] !== row; at = parent[at]) {
        seenBy[at] = row
        if (parent[at] < 0) parent[at] = row
        visit(at)
      }
    }
  }

  const [lower, upper] = [new Int32Array(rows), new Int32Array(rows)]
  let products = 0
  for (let row = 0; row < rows; row++) {
    eachLower(row, (column) => {
      lower[row]++
      products += 2 * ++upper[column]
    })
    if (products > budget) return undefined
  }

  const rowStarts = new Int32Array(rows + 1)
  for (let row = 0; row < rows; row++) rowStarts[row + 1] = rowStarts[row] + lower[row] + 1 + upper[row]
  const columns = new Int32Array(rowStarts[rows])
  const ends = rowStarts.slice()
  for (let row = 0; row < rows; row++) {
    eachLower(row, (column) => {
      columns[ends[row]++] = column
      columns[ends[column]++] = row
    })
    columns.subarray(rowStarts[row], ends[row]).sort()
    columns[ends[row]++] = row
  }
  return { rows, rowStarts, columns, order, parent }
}

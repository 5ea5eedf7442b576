import type { Pattern } from './pattern.ts'

const SMALLEST_SPLIT = 3
/** How many times the mean number of entries make a row a hub. */
const HUB_FACTOR = 3

/**
 * An order of elimination that keeps the factors sparse: each part of the graph comes before the level of a
 * breadth-first search that separates it from the rest (George and Liu 1978). Returns the rows in that order.
 */
export function nestedDissection({ rows, rowStarts, columns }: Pattern): Int32Array {
  const order = new Int32Array(rows)
  const placed = new Uint8Array(rows)
  const queue = new Int32Array(rows)
  const level = new Int32Array(rows)
  const visitedBy = new Int32Array(rows)
  let searches = 0
  let unplaced = rows

  /** Fills the queue with the unplaced rows that connect to `root`, nearest first, and returns their count. */
  function search(root: number): number {
    let count = 1
    visitedBy[(queue[0] = root)] = ++searches
    level[root] = 0
    for (let head = 0; head < count; head++) {
      const row = queue[head]
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const neighbour = columns[entry]
        if (placed[neighbour] || visitedBy[neighbour] === searches) continue
        visitedBy[neighbour] = searches
        level[neighbour] = level[row] + 1
        queue[count++] = neighbour
      }
    }
    return count
  }

  function touchesLevel(row: number, wanted: number): boolean {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (!placed[columns[entry]] && level[columns[entry]] === wanted) return true
    }
    return false
  }

  // A row joined to very many, such as a well or a pond, would make all of them neighbours.
  for (let row = 0; row < rows; row++) {
    if (rowStarts[row + 1] - rowStarts[row] <= (HUB_FACTOR * columns.length) / rows) continue
    placed[row] = 1
    order[--unplaced] = row
  }
  for (let root = 0; root < rows; root++) {
    while (!placed[root]) {
      const count = search(queue[search(root) - 1])
      const depth = level[queue[count - 1]]
      const middle = Math.min(level[queue[count >> 1]], depth - 1)
      const splits = count >= SMALLEST_SPLIT && depth >= 2
      for (let at = 0; at < count; at++) {
        const row = queue[at]
        if (splits && (level[row] !== middle || !touchesLevel(row, middle + 1))) continue
        placed[row] = 1
        order[--unplaced] = row
      }
    }
  }
  return order
}

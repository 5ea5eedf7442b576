/** Which blocks of a square matrix are stored: compressed rows, each with its diagonal and rising columns. */
export interface Pattern {
  readonly rows: number
  readonly rowStarts: Int32Array
  readonly columns: Int32Array
}

/** Pairs of coupled rows: `from[i]` with `to[i]`. */
export interface Couplings {
  readonly from: ArrayLike<number>
  readonly to: ArrayLike<number>
}

/** By insertion where the span is as short as a cell's row, which is far quicker than a view for each. */
function sortSpan(values: Int32Array, from: number, to: number): void {
  if (to - from > 32) return void values.subarray(from, to).sort()
  for (let next = from + 1; next < to; next++) {
    const value = values[next]
    let at = next
    for (; at > from && values[at - 1] > value; at--) values[at] = values[at - 1]
    values[at] = value
  }
}

/** The symmetric pattern that holds the diagonal and every coupling, each once. */
export function patternOf(rows: number, groups: readonly Couplings[]): Pattern {
  function eachEntry(visit: (row: number, column: number) => void) {
    for (let row = 0; row < rows; row++) visit(row, row)
    for (const { from, to } of groups) {
      for (let at = 0; at < from.length; at++) {
        visit(from[at], to[at])
        visit(to[at], from[at])
      }
    }
  }
  const ends = new Int32Array(rows + 1)
  eachEntry((row) => ends[row + 1]++)
  for (let row = 0; row < rows; row++) ends[row + 1] += ends[row]
  const columns = new Int32Array(ends[rows])
  eachEntry((row, column) => (columns[ends[row]++] = column))

  const rowStarts = new Int32Array(rows + 1)
  let kept = 0
  for (let row = 0; row < rows; row++) {
    let last = -1
    const first = row === 0 ? 0 : ends[row - 1]
    sortSpan(columns, first, ends[row])
    for (let at = first; at < ends[row]; at++) if (columns[at] !== last) columns[kept++] = last = columns[at]
    rowStarts[row + 1] = kept
  }
  return { rows, rowStarts, columns: columns.slice(0, kept) }
}

/** The position of a stored block. */
export function entryOf({ rowStarts, columns }: Pattern, row: number, column: number): number {
  let [low, high] = [rowStarts[row], rowStarts[row + 1] - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if (columns[middle] < column) low = middle + 1
    else high = middle
  }
  if (columns[low] !== column) throw new Error(`The pattern has no block (${row}, ${column}).`)
  return low
}

/** For each entry (i, j) of a symmetric pattern, the position of (j, i). */
export function transposedEntries({ rowStarts, columns }: Pattern): Int32Array {
  const next = rowStarts.slice()
  return columns.map((column) => next[column]++)
}

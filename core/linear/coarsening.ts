/** A scalar matrix in compressed rows, whose columns need not be in order. */
export interface Sparse {
  readonly rowStarts: Int32Array
  readonly columns: Int32Array
  readonly values: Float64Array
}

/** A coupling is strong if it is at least this share of its row's strongest. */
const STRONG = 0.12
/** The damping of the Jacobi step that smooths the interpolation. */
const DAMPING = 2 / 3
/** Weights of interpolation below this are given to the row's others, which keeps the coarse matrix sparse. */
const LEAST_WEIGHT = 0.1
/** Relaxation alone solves a row whose couplings add up to less than this share of its diagonal. */
const LOOSE = 0.2

export const rowsOf = (matrix: Sparse) => matrix.rowStarts.length - 1

/** For each entry: its size against the diagonal if it is strong, and otherwise zero. */
function strengths(matrix: Sparse): Float64Array {
  const { rowStarts, columns, values } = matrix
  const strength = new Float64Array(values.length)
  for (let row = 0; row < rowsOf(matrix); row++) {
    const from = rowStarts[row]
    const to = rowStarts[row + 1]
    let diagonal = 0
    let largest = 0
    let total = 0
    for (let at = from; at < to; at++) if (columns[at] === row) diagonal = values[at]
    for (let at = from; at < to; at++) {
      strength[at] = Math.max(0, -values[at] / diagonal)
      largest = Math.max(largest, strength[at])
      total += strength[at]
    }
    const least = total > LOOSE && total < Infinity ? STRONG * largest : Infinity
    for (let at = from; at < to; at++) if (!(strength[at] > least)) strength[at] = 0
  }
  return strength
}

/** Each row's aggregate, or -1: first whole neighbourhoods, then the rest by their strongest tie. */
function aggregate(matrix: Sparse, strength: Float64Array): { owners: Int32Array; count: number } {
  const { rowStarts, columns } = matrix
  const rows = rowsOf(matrix)
  const seeded = new Int32Array(rows).fill(-1)
  let count = 0
  for (let row = 0; row < rows; row++) {
    let isFree = seeded[row] < 0
    let ties = 0
    for (let at = rowStarts[row]; isFree && at < rowStarts[row + 1]; at++) {
      if (strength[at] === 0) continue
      isFree = seeded[columns[at]] < 0
      ties++
    }
    if (!isFree || ties === 0) continue
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++)
      if (strength[at] > 0) seeded[columns[at]] = count
    seeded[row] = count++
  }
  const owners = seeded.slice()
  for (let row = 0; row < rows; row++) {
    if (seeded[row] >= 0) continue
    let best = 0
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (strength[at] <= best || seeded[columns[at]] < 0) continue
      best = strength[at]
      owners[row] = seeded[columns[at]]
    }
  }
  return { owners, count }
}

/** Interpolation from a coarser level of `count` rows, by smoothed aggregation (Vaněk, Mandel and Brezina 1996). */
export function interpolation(matrix: Sparse): { weights: Sparse; count: number } {
  const rows = rowsOf(matrix)
  const strength = strengths(matrix)
  const { owners, count } = aggregate(matrix, strength)
  const rowStarts = new Int32Array(rows + 1)
  const [columns, values] = [new Int32Array(strength.length), new Float64Array(strength.length)]
  let end = 0
  for (let row = 0; row < rows; row++) {
    const first = end
    if (owners[row] >= 0) {
      let total = 0
      for (let at = matrix.rowStarts[row]; at < matrix.rowStarts[row + 1]; at++) total += strength[at]
      columns[end] = owners[row]
      values[end++] = 1
      for (let at = matrix.rowStarts[row]; at < matrix.rowStarts[row + 1]; at++) {
        const owner = owners[matrix.columns[at]]
        if (strength[at] === 0 || owner < 0) continue
        let place = first
        while (place < end && columns[place] !== owner) place++
        if (place === end) {
          columns[end] = owner
          values[end++] = 0
        }
        values[place] += (DAMPING * strength[at]) / total
        values[first] -= (DAMPING * strength[at]) / total
      }
      end = dropSmall(columns, values, first, end)
    }
    rowStarts[row + 1] = end
  }
  return { weights: { rowStarts, columns: columns.subarray(0, end), values: values.subarray(0, end) }, count }
}

/** Returns the row's new end. Its weights still add up to one. */
function dropSmall(columns: Int32Array, values: Float64Array, first: number, end: number): number {
  let kept = first
  let total = 0
  for (let at = first; at < end; at++) {
    if (values[at] < LEAST_WEIGHT) continue
    columns[kept] = columns[at]
    total += values[kept++] = values[at]
  }
  for (let at = first; at < kept; at++) values[at] /= total
  return kept
}

export function transpose(matrix: Sparse, width: number): Sparse {
  const rowStarts = new Int32Array(width + 1)
  for (let at = 0; at < matrix.columns.length; at++) rowStarts[matrix.columns[at] + 1]++
  for (let row = 0; row < width; row++) rowStarts[row + 1] += rowStarts[row]
  const next = rowStarts.slice()
  const [columns, values] = [new Int32Array(rowStarts[width]), new Float64Array(rowStarts[width])]
  for (let row = 0; row < rowsOf(matrix); row++) {
    for (let at = matrix.rowStarts[row]; at < matrix.rowStarts[row + 1]; at++) {
      const place = next[matrix.columns[at]]++
      columns[place] = row
      values[place] = matrix.values[at]
    }
  }
  return { rowStarts, columns, values }
}

/** The entries that a product has. */
export function productPattern(left: Sparse, right: Sparse, width: number): Omit<Sparse, 'values'> {
  const rowStarts = new Int32Array(rowsOf(left) + 1)
  const seenBy = new Int32Array(width).fill(-1)
  let columns = new Int32Array(2 * left.columns.length + width)
  let end = 0
  for (let row = 0; row < rowsOf(left); row++) {
    if (end + width > columns.length) {
      const longer = new Int32Array(2 * columns.length)
      longer.set(columns)
      columns = longer
    }
    for (let at = left.rowStarts[row]; at < left.rowStarts[row + 1]; at++) {
      const middle = left.columns[at]
      for (let other = right.rowStarts[middle]; other < right.rowStarts[middle + 1]; other++) {
        const column = right.columns[other]
        if (seenBy[column] === row) continue
        seenBy[column] = row
        columns[end++] = column
      }
    }
    rowStarts[row + 1] = end
  }
  return { rowStarts, columns: columns.subarray(0, end) }
}

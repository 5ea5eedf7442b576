/** Gauss-Jordan in place, on rows `stride` apart. A positive definite matrix needs no pivoting. */
export function invertInPlace(matrix: Float64Array, size: number, stride = size): void {
  for (let k = 0; k < size; k++) {
    const pivot = matrix[stride * k + k]
    matrix[stride * k + k] = 1
    for (let j = 0; j < size; j++) matrix[stride * k + j] /= pivot
    for (let i = 0; i < size; i++) {
      if (i === k) continue
      const factor = matrix[stride * i + k]
      matrix[stride * i + k] = 0
      for (let j = 0; j < size; j++) matrix[stride * i + j] -= factor * matrix[stride * k + j]
    }
  }
}

/** Of a small symmetric positive definite matrix, by rows. */
export function definiteInverse(rows: readonly (readonly number[])[]): number[][] {
  const size = rows.length
  const matrix = Float64Array.from(rows.flat())
  invertInPlace(matrix, size)
  return rows.map((_, row) => [...matrix.subarray(size * row, size * (row + 1))])
}

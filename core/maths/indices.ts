import { productOf } from './sums.ts'

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at)

/** The position along each axis of an entry in a block that is counted along x first. */
export function indicesOf(entry: number, counts: readonly number[]): number[] {
  let stride = 1
  return counts.map((count) => {
    const index = Math.floor(entry / stride) % count
    stride *= count
    return index
  })
}

/** Every position in a block. */
export const allIndices = (counts: readonly number[]): number[][] =>
  upTo(productOf(counts)).map((entry) => indicesOf(entry, counts))

/** Uniform numbers between 0 and 1 that a seed fixes: a Weyl sequence through MurmurHash3's finaliser. */
export function randomNumbers(seed: number): () => number {
  const mixed = (bits: number) => {
    const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b)
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
    return (second ^ (second >>> 16)) >>> 0
  }
  let state = mixed(seed)
  return () => (mixed((state = (state + 0x9e3779b9) | 0)) + 0.5) / 2 ** 32
}

/** Points in the unit cube, one in each of `count` slices of every axis (McKay, Beckman and Conover 1979). */
export function latinHypercube(count: number, axes: number, seed: number): number[][] {
  const random = randomNumbers(seed)
  const columns = Array.from({ length: axes }, () => {
    const slices = Array.from({ length: count }, (_, slice) => ({
      at: (slice + random()) / count,
      order: random(),
    }))
    return slices.sort((a, b) => a.order - b.order).map(({ at }) => at)
  })
  return Array.from({ length: count }, (_, member) => columns.map((column) => column[member]))
}

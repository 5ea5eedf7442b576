import type { Arena } from './arena.ts'

const LEAST_CHUNK = 1 << 17

/** Memory of an arena that can be handed out afresh, for structures that are rebuilt during a run. */
export class Scratch {
  private readonly arena: Arena
  private readonly chunks: Float64Array[] = []
  private chunk = 0
  private used = 0

  constructor(arena: Arena) {
    this.arena = arena
  }

  /** Makes every array handed out so far invalid. */
  reset(): void {
    this.chunk = this.used = 0
  }

  doubles(length: number): Float64Array {
    const { chunks } = this
    for (; ; this.chunk++, this.used = 0) {
      if (this.chunk === chunks.length) chunks.push(this.arena.doubles(Math.max(LEAST_CHUNK, 4 * length)))
      if (this.used + length <= chunks[this.chunk].length) break
    }
    return chunks[this.chunk].subarray(this.used, (this.used += length)).fill(0)
  }

  integers(contents: number | ArrayLike<number>): Int32Array {
    const length = typeof contents === 'number' ? contents : contents.length
    const { buffer, byteOffset } = this.doubles(Math.ceil(length / 2))
    const array = new Int32Array(buffer, byteOffset, length)
    if (typeof contents !== 'number') array.set(contents)
    return array
  }
}

import { Team } from './team.ts'

const PAGE_BYTES = 65536
/** Addresses are compared as signed 32-bit numbers, which ends at 2 GiB. */
export const MAX_PAGES = 32768
const ALIGNMENT = 64

export class OutOfMemoryError extends Error {}

/**
 * The memory of one run, handed out in zeroed arrays and freed as a whole. An array's `byteOffset` is its
 * address in generated code. The memory is of the shared kind, since only that keeps arrays valid as it grows.
 */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true })
  /** Address zero stays free, to mean "none". */
  private top = ALIGNMENT
  /** The threads that work on it. */
  readonly team: Team

  constructor(team = new Team()) {
    this.team = team
  }

  doubles(length: number): Float64Array {
    const address = this.reserve(8 * length)
    return new Float64Array(this.memory.buffer, address, length)
  }

  integers(contents: number | ArrayLike<number>): Int32Array {
    const length = typeof contents === 'number' ? contents : contents.length
    const address = this.reserve(4 * length)
    const array = new Int32Array(this.memory.buffer, address, length)
    if (typeof contents !== 'number') array.set(contents)
    return array
  }

  /** Pads with at least one zero double, so that pairwise loops may run past an odd length. */
  private reserve(bytes: number): number {
    const address = this.top
    const top = address + Math.ceil((bytes + 8) / ALIGNMENT) * ALIGNMENT
    const pages = Math.ceil(top / PAGE_BYTES)
    if (pages >= MAX_PAGES) throw new OutOfMemoryError('The solver would need more than its 2 GiB of memory.')
    const missing = pages - this.memory.buffer.byteLength / PAGE_BYTES
    if (missing > 0) this.memory.grow(missing)
    this.top = top
    return address
  }
}

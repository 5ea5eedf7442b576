import type { Frame } from '../../core/models/simulation.ts'

/**
 * Frames that wait, copied into one array that is used again. Held as objects they would outlive the collector's
 * quick passes, and it would take some 100 MB more room in a run of many frames.
 */
export class FrameBuffer {
  private values = new Float64Array(0)
  private used = 0

  get bytes(): number {
    return this.used * this.values.BYTES_PER_ELEMENT
  }

  add({ time, series, fields }: Frame): void {
    for (const list of [[time, fields.length], series, ...fields]) this.write(list)
  }

  /** Empties the buffer. The fields hold their values until the next `add`. */
  take(): Frame[] {
    const { values } = this
    let at = 0
    const read = () => values.subarray(at + 1, (at += 1 + values[at]))
    const frames: Frame[] = []
    while (at < this.used) {
      const [time, length] = read()
      frames.push({ time, series: [...read()], fields: Array.from({ length }, read) })
    }
    this.used = 0
    return frames
  }

  /** A list follows its length. */
  private write(list: ArrayLike<number>): void {
    const end = this.used + 1 + list.length
    if (end > this.values.length) {
      const larger = new Float64Array(Math.ceil(1.5 * end))
      larger.set(this.values)
      this.values = larger
    }
    this.values[this.used] = list.length
    this.values.set(list, this.used + 1)
    this.used = end
  }
}

/** If steps are growing, an interval may be at most this many times the last. */
const MOST_GROWTH = 1.5

/** Values that are found only every so many steps, and extrapolated in time from the last two. */
export class SlowField {
  private readonly every: number
  private readonly last: Float64Array
  private readonly trend: Float64Array
  private foundAt?: number
  private interval = Infinity
  private steps = 0

  constructor(every: number, size: number) {
    this.every = every
    this.last = new Float64Array(size)
    this.trend = new Float64Array(size)
  }

  get isEmpty(): boolean {
    return this.foundAt === undefined
  }

  get hasTrend(): boolean {
    return this.interval < Infinity
  }

  /** After a jump in the rates, the past says nothing. */
  forget(): void {
    this.foundAt = undefined
  }

  /** Counts a step that ended at `time`, and returns whether the values are to be found again. */
  isDueAfterStep(time: number): boolean {
    return ++this.steps >= this.every || time - (this.foundAt ?? time) > MOST_GROWTH * this.interval
  }

  record(time: number, values: Float64Array): void {
    const { last, trend } = this
    this.interval = this.foundAt === undefined ? Infinity : time - this.foundAt
    for (let at = 0; at < last.length; at++) trend[at] = (values[at] - last[at]) / this.interval
    last.set(values)
    this.foundAt = time
    this.steps = 0
  }

  /** Without a time, the values as they were last found. */
  write(target: Float64Array, time?: number): void {
    const since = time === undefined ? 0 : time - (this.foundAt ?? time)
    for (let at = 0; at < target.length; at++) target[at] = this.last[at] + since * this.trend[at]
  }
}

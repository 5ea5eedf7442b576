/** Tells whether any of some arrays differs from when it was last asked. */
export class Watch {
  private readonly watched: { values: Float64Array; last: Float64Array }[]
  private isNew = true

  constructor(arrays: Iterable<Float64Array>) {
    this.watched = [...new Set(arrays)].map((values) => ({ values, last: new Float64Array(values.length) }))
  }

  hasChanged(): boolean {
    let hasChanged = this.isNew
    this.isNew = false
    for (const { values, last } of this.watched) {
      let at = 0
      while (at < values.length && (values[at] === last[at] || Object.is(values[at], last[at]))) at++
      if (at === values.length) continue
      last.set(values)
      hasChanged = true
    }
    return hasChanged
  }
}

/** Why a step was taken back, and the cell or well that did most to bring it about. */
export interface Culprit {
  readonly place: string
  readonly cause: string
}

export interface CutCount extends Culprit {
  readonly count: number
}

/** Counts the steps taken back, by place and cause. */
export class CutTally {
  private readonly counts = new Map<string, CutCount>()

  add({ place, cause }: Culprit, more = 1): void {
    const key = `${place}: ${cause}`
    this.counts.set(key, { place, cause, count: more + (this.counts.get(key)?.count ?? 0) })
  }

  get all(): CutCount[] {
    return [...this.counts.values()]
  }

  /** The most frequent first. */
  get ranked(): CutCount[] {
    return this.all.sort((a, b) => b.count - a.count)
  }
}

/** Newton iterations that a run may spend on a stretch: in any case, and for each node that a front may cross. */
const EFFORT = { least: 30_000, perNode: 300 }
/** The share of the run that such a stretch must cover. */
const LEAST_PROGRESS = 1e-3

/** Notices a run whose steps all stand, or stand after a cut, but are so short that it would never end. */
export class Pace {
  private readonly effort: number
  private readonly duration: number
  private since = { time: 0, iterations: 0 }

  constructor(nodes: number, { duration, timeAccuracy }: { duration: number; timeAccuracy: number }) {
    this.effort = (EFFORT.least + EFFORT.perNode * nodes) * Math.sqrt(Math.max(1, timeAccuracy))
    this.duration = duration
  }

  /** Begins a stretch, as after a step whose length the case itself has set. */
  restart(time: number, iterations: number): void {
    this.since = { time, iterations }
  }

  /** If the run crawls, how many more iterations it would take. */
  crawlAt(time: number, iterations: number): number | undefined {
    const [progress, spent] = [time - this.since.time, iterations - this.since.iterations]
    if (spent < this.effort) return undefined
    this.restart(time, iterations)
    return progress < LEAST_PROGRESS * this.duration ? (spent * (this.duration - time)) / progress : undefined
  }
}

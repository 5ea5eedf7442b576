import { Arena } from '../../kernels/arena.ts'
import { awaitChange } from '../../kernels/team-member.ts'
import type { Threads } from '../../kernels/team.ts'
import { square } from '../../maths/small-tensors.ts'
import { CellBox, type Effective } from './cell-box.ts'
import { solveAt, type CellMethod, type Site } from './cell-problems.ts'
import type { Medium } from './medium.ts'

/** Problems that can wait at once, and the numbers of each: its site, which its result then replaces. */
const [SLOTS, WIDTH] = [1024, 16]
/** Running counts of the problems. A negative count of those posted dismisses the threads. */
const [POSTED, CLAIMED, DONE] = [0, 1, 2]
/** Nodes in all waiting problems, from which they outlast the start of a thread. */
const WORTH_THREADS = 200_000

/** All that a thread needs to solve cell problems. It survives structured cloning. */
export interface CellErrand {
  readonly errand: 'cells'
  readonly medium: Medium
  readonly method: CellMethod
  readonly counts: Int32Array
  readonly slots: Float64Array
}

/** Claims and solves problems until none waits. Returns how many. */
function work(box: CellBox, { method, counts, slots }: CellErrand): number {
  for (let solved = 0; ;) {
    const next = Atomics.load(counts, CLAIMED)
    if (next >= Atomics.load(counts, POSTED)) return solved
    if (Atomics.compareExchange(counts, CLAIMED, next, next + 1) !== next) continue
    const slot = slots.subarray(WIDTH * (next % SLOTS)).subarray(0, WIDTH)
    const [time, u, ...place] = slot.subarray(0, 2 + box.axes.length)
    try {
      const { a, b, r, k } = solveAt(box, method.problem, { place, time, u })
      slot.set([k, r, ...b, ...a.flat()])
    } catch {
      // The crew's own thread solves it again, and so meets the fault where it can be reported.
      slot[0] = NaN
    }
    solved++
    Atomics.add(counts, DONE, 1)
    Atomics.notify(counts, DONE)
  }
}

/** What another thread does with an errand, until it is dismissed. */
export function serveCells(errand: CellErrand): void {
  const box = new CellBox(new Arena(), errand.medium, errand.method.box)
  for (let posted = 0; (posted = awaitChange(errand.counts, POSTED, posted)) >= 0;) work(box, errand)
}

/** Shares cell problems among threads. The caller takes part, so nothing waits for a thread to start. */
export class CellCrew {
  /** How many problems other threads have solved. */
  delegated = 0
  private readonly box: CellBox
  private readonly method: CellMethod
  private readonly offered?: Threads
  private errand?: CellErrand

  constructor(box: CellBox, method: CellMethod, threads?: Threads) {
    this.box = box
    this.method = method
    this.offered = threads
  }

  /** That were set to work, with the calling one. */
  get threads(): number {
    return this.delegated > 0 ? (this.offered?.count ?? 1) : 1
  }

  solve(sites: readonly Site[]): Effective[] {
    const { box, method, offered: threads } = this
    if (!this.errand && threads && threads.count > 1 && sites.length * box.space.size >= WORTH_THREADS) {
      const [counts, slots] = [
        new Int32Array(new SharedArrayBuffer(12)),
        new Float64Array(new SharedArrayBuffer(8 * SLOTS * WIDTH)),
      ]
      this.errand = { errand: 'cells', medium: box.medium, method, counts, slots }
      for (let other = 1; other < threads.count; other++) threads.start(this.errand)
    }
    const { errand } = this
    if (!errand) return sites.map((site) => this.alone(site))
    const batches = Array.from({ length: Math.ceil(sites.length / SLOTS) }, (_, at) =>
      sites.slice(at * SLOTS, (at + 1) * SLOTS),
    )
    return batches.flatMap((batch) => this.shared(errand, batch))
  }

  dismiss(): void {
    if (!this.errand) return
    Atomics.store(this.errand.counts, POSTED, -1)
    Atomics.notify(this.errand.counts, POSTED)
    this.errand = undefined
  }

  private alone(site: Site): Effective {
    const { a, b, r, k } = solveAt(this.box, this.method.problem, site)
    return { a, b, r, k }
  }

  private shared(errand: CellErrand, sites: readonly Site[]): Effective[] {
    const { counts, slots } = errand
    const [first, d] = [Atomics.load(counts, POSTED), this.box.axes.length]
    const slotOf = (at: number) => slots.subarray(WIDTH * ((first + at) % SLOTS))
    sites.forEach(({ time, u, place }, at) => slotOf(at).set([time, u, ...place]))
    Atomics.store(counts, POSTED, first + sites.length)
    Atomics.notify(counts, POSTED)
    this.delegated += sites.length - work(this.box, errand)
    for (let done = Atomics.load(counts, DONE); done < first + sites.length;)
      done = awaitChange(counts, DONE, done)
    return sites.map((site, at) => {
      const [k, r, ...rest] = slotOf(at).subarray(0, WIDTH)
      return Number.isNaN(k)
        ? this.alone(site)
        : { k, r, b: rest.slice(0, d), a: square(d, (i, j) => rest[d * (i + 1) + j]) }
    })
  }
}

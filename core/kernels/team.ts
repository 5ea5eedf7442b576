import { awaitChange, claim, claimOf, SLOT, type Briefing } from './team-member.ts'

/** The means of running on several threads, which the host supplies. */
export interface Threads {
  /** With the calling one. */
  readonly count: number
  /** Starts a thread that passes a briefing to `serve`, or runs the errand of that name. Throws if it cannot. */
  start(briefing: Briefing | { readonly errand: 'cells' }): void
}

/** Runs a routine once for each part of the work, and returns when all are done. */
export type Job = (a?: number, b?: number, c?: number, d?: number) => void

/** Where a part begins among `count` items. */
export const startOfPart = (count: number, part: number, parts: number) => Math.floor((count * part) / parts)

/** The part of each of `count` items. */
export function partsOf(count: number, parts: number): Int32Array {
  const owners = new Int32Array(count)
  for (let part = 1; part < parts; part++) owners.fill(part, startOfPart(count, part, parts))
  return owners
}

/**
 * Threads that share the work of a run. Each job has the same parts whoever does them, and the caller does any
 * that a member has not begun. So results do not depend on timing, nor on whether the members ever start.
 */
export class Team {
  readonly parts: number
  private readonly control: Int32Array
  private readonly operands = new Float64Array(new SharedArrayBuffer(32))
  private readonly programs: Briefing['programs'][number][] = []
  private jobs = 0
  private round = 0

  constructor(parts = 1) {
    this.parts = parts
    this.control = new Int32Array(new SharedArrayBuffer(4 * claimOf(parts)))
  }

  /** The threads that have come to work, with the calling one. */
  get present(): number {
    return 1 + Atomics.load(this.control, SLOT.joined)
  }

  /** The module's routines as jobs. Each takes its part first. To be called before `start`. */
  enlist(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    routines: readonly ((...args: number[]) => number)[],
  ): Job[] {
    this.programs.push({ module, memory })
    const { control, operands, parts } = this
    return routines.map((routine) => {
      const job = this.jobs++
      return (a = 0, b = 0, c = 0, d = 0) => {
        if (parts === 1) return void routine(0, a, b, c, d)
        operands[0] = a
        operands[1] = b
        operands[2] = c
        operands[3] = d
        const round = this.announce(job)
        routine(0, a, b, c, d)
        let owed = 0
        for (let part = 1; part < parts; part++) {
          if (claim(control, claimOf(part), round)) routine(part, a, b, c, d)
          else owed++
        }
        for (let done = 0; done < owed;) done = awaitChange(control, SLOT.done, done)
        if (control[SLOT.failed]) throw new Error('Generated code failed on a thread.')
      }
    })
  }

  start(threads: Threads): void {
    const { control, operands, programs } = this
    for (let part = 1; part < this.parts; part++) threads.start({ part, control, operands, programs })
  }

  /** Lets the members' threads end. */
  dismiss(): void {
    Atomics.store(this.control, SLOT.dismissed, 1)
    Atomics.add(this.control, SLOT.round, 1)
    Atomics.notify(this.control, SLOT.round)
  }

  private announce(job: number): number {
    const { control } = this
    control[SLOT.job] = job
    control[SLOT.done] = 0
    this.round = (this.round + 1) | 0
    Atomics.store(control, SLOT.round, this.round)
    Atomics.notify(control, SLOT.round)
    return this.round
  }
}

/** All that a thread needs to join a team. It survives structured cloning. */
export interface Briefing {
  readonly part: number
  readonly control: Int32Array
  readonly operands: Float64Array
  readonly programs: readonly { readonly module: WebAssembly.Module; readonly memory: WebAssembly.Memory }[]
}

/** Words that different threads write lie a cache line apart. */
const LINE = 16
export const SLOT = { round: 0, job: 1, dismissed: 2, done: LINE, failed: LINE + 1, joined: LINE + 2 }
export const claimOf = (part: number) => LINE * (1 + part)

/** Some tenths of a millisecond. Most waits are shorter, and waking from sleep takes as long as a small job. */
const SPINS = 100_000

/** Returns the word's next value. */
export function awaitChange(control: Int32Array, slot: number, seen: number): number {
  for (let spin = 0; ; spin++) {
    const value = Atomics.load(control, slot)
    if (value !== seen) return value
    if (spin > SPINS) Atomics.wait(control, slot, seen)
  }
}

/** Every part is claimed once in every round, so a thread that comes late gets nothing. */
export function claim(control: Int32Array, slot: number, round: number): boolean {
  const last = (round - 1) | 0
  return Atomics.compareExchange(control, slot, last, round) === last
}

/** Does one part of each of a team's jobs, until the team is dismissed. */
export function serve({ part, control, operands, programs }: Briefing): void {
  const routines = programs.flatMap(({ module, memory }) =>
    Object.values(new WebAssembly.Instance(module, { arena: { memory } }).exports),
  ) as ((...args: number[]) => number)[]
  Atomics.add(control, SLOT.joined, 1)
  for (let round = 0; ;) {
    round = awaitChange(control, SLOT.round, round)
    if (Atomics.load(control, SLOT.dismissed)) return
    if (!claim(control, claimOf(part), round)) continue
    try {
      routines[control[SLOT.job]](part, operands[0], operands[1], operands[2], operands[3])
    } catch {
      Atomics.store(control, SLOT.failed, 1)
    }
    Atomics.add(control, SLOT.done, 1)
    Atomics.notify(control, SLOT.done)
  }
}

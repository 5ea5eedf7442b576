import { localPool, type MemberPool, type MemberResult, type MemberTask } from '../../core/studies/member.ts'
import { Lines, threadEntry } from './line.ts'

/** ms after which threads that have not started are given up. */
const START_LIMIT = 30_000

/** Runs members on up to `threads` cores. Each thread lasts for the study, and so keeps the code that it has compiled. */
export function threadPool(
  threads: number,
  entry = threadEntry('member-thread'),
  startLimit = START_LIMIT,
): MemberPool {
  if (threads === 1) return localPool()
  const lines = new Lines<MemberTask, MemberResult | null>()
  const idle: number[] = []
  const notes: string[] = []
  let hasStarted = false
  return {
    notes,
    *run(tasks) {
      const begun = performance.now()
      const working = new Map<number, number>()
      while (notes.length === 0 && lines.count < Math.min(threads, tasks.length)) lines.start(entry)
      for (let next = 0; notes.length === 0 && (next < tasks.length || working.size > 0);) {
        for (const thread of idle.splice(0, tasks.length - next)) {
          working.set(thread, next)
          lines.send(thread, tasks[next++])
        }
        const received = lines.receive()
        if (!received) {
          if (!hasStarted && performance.now() - begun > startLimit)
            notes.push('Threads did not start, so the members ran one at a time.')
          yield undefined
          continue
        }
        const at = working.get(received.thread)
        hasStarted = true
        working.delete(received.thread)
        idle.push(received.thread)
        if (received.message && at !== undefined) yield [at, received.message]
      }
      if (notes.length > 0) yield* localPool().run(tasks)
    },
    close: () => lines.close(),
  }
}

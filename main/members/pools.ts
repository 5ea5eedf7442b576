import { availableParallelism } from 'node:os'
import type { MemberPool, MemberResult, MemberTask } from '../../core/studies/member.ts'
import { queuePool } from './queue-pool.ts'
import { threadPool } from './thread-pool.ts'

/** Keeps the results of a study that has not ended. */
export interface Journal {
  find(task: MemberTask): MemberResult | undefined
  keep(task: MemberTask, result: MemberResult): void
  /** Forgets all that it was asked about. */
  clear(): void
}

/** A study is the same every time, so one that is started again finds its members done, up to where it stopped. */
function journalled(pool: MemberPool, journal: Journal): MemberPool {
  let reused = 0
  return {
    get notes() {
      return [
        ...(pool.notes ?? []),
        ...(reused > 0
          ? [`${reused} members were taken from an earlier run of this study that did not end.`]
          : []),
      ]
    },
    *run(tasks) {
      const due: number[] = []
      for (const [at, task] of tasks.entries()) {
        const result = journal.find(task)
        if (!result) due.push(at)
        else {
          reused++
          yield [at, result]
        }
      }
      for (const answer of pool.run(due.map((at) => tasks[at]))) {
        if (answer && answer[1].failure === undefined) journal.keep(tasks[due[answer[0]]], answer[1])
        yield answer && [due[answer[0]], answer[1]]
      }
    },
    close(isOver) {
      pool.close?.(isOver)
      if (isOver) journal.clear()
    },
  }
}

/** On the workers of a Redis if one is named, here or in POREFRONT_REDIS; and else on this machine's cores. */
export function openPool(options: { threads?: number; redis?: string }, journal?: Journal): MemberPool {
  const { threads = availableParallelism(), redis = process.env.POREFRONT_REDIS } = options
  const pool = redis ? queuePool(redis) : threadPool(threads)
  return journal ? journalled(pool, journal) : pool
}

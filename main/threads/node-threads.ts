import { availableParallelism } from 'node:os'
import { extname, join } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Threads } from '../../core/kernels/team.ts'

/** The member's program lies beside this one, as source and as built. */
const MEMBER = join(import.meta.dirname, `member${extname(import.meta.filename)}`)

/** Node's worker threads; by default as many as there are cores. */
export function nodeThreads(count = availableParallelism()): Threads {
  return {
    count,
    start(briefing) {
      const worker = new Worker(MEMBER, { workerData: briefing, execArgv: [] })
      // The run sees for itself that a member is missing, and says so in its outcome.
      worker.on('error', () => undefined)
      worker.unref()
    },
  }
}

// The entry of the thread that hands a study's members to BullMQ, and their results back.
import { Queue } from 'bullmq'
import { setTimeout as pause } from 'node:timers/promises'
import { ValueError } from '../../core/formula/value-error.ts'
import { failedMember, type MemberTask } from '../../core/studies/member.ts'
import manifest from '../../package.json' with { type: 'json' }
import { ownLine } from './line.ts'
import type { FromQueue } from './queue-pool.ts'
import { connect, QUEUE, redisPlace } from './redis-link.ts'
import { resultFromWire } from './wire.ts'

/** ms between looks at the queue, and for which Redis or all workers may be gone. */
const [LOOK_PAUSE, ABSENCE_LIMIT] = [100, 60_000]
/** So many wait in the queue at a time; a study that is killed leaves no more behind. */
const WINDOW = 200
/** s for which a result that nobody fetches is kept. */
const KEPT = { age: 3600 }

const { port, settings, reply: send } = ownLine()
const reply: (message: FromQueue) => void = send
const address = String(settings)

function fail(error: unknown): void {
  const known =
    error instanceof ValueError
      ? error
      : new ValueError(`Redis at ${redisPlace(address)} failed the queue.`, 'See its log.')
  reply({ cause: known.message, mend: known.mend })
}

async function serve(queue: Queue, tasks: readonly MemberTask[]): Promise<void> {
  const pending = new Map<string, number>()
  const gone = new ValueError(
    `Redis at ${redisPlace(address)} has had no worker, or not answered, for a minute.`,
    'Start "porefront worker --redis URL" on a machine that reaches it.',
  )
  const watchdog = setTimeout(() => fail(gone), ABSENCE_LIMIT)
  try {
    for (let next = 0; next < tasks.length || pending.size > 0;) {
      for (; next < tasks.length && pending.size < WINDOW; next++) {
        const job = await queue.add(
          'member',
          { version: manifest.version, task: tasks[next] },
          { removeOnComplete: KEPT, removeOnFail: KEPT },
        )
        pending.set(job.id ?? '', next)
      }
      const ended = new Set(await queue.getRanges(['completed', 'failed']))
      for (const [id, at] of [...pending].filter(([one]) => ended.has(one))) {
        const job = await queue.getJob(id)
        const reason = job?.failedReason ?? ''
        if (reason.startsWith('This worker'))
          throw new ValueError(reason, 'Run one version of Porefront everywhere.')
        reply({
          at,
          result: job?.returnvalue
            ? resultFromWire(job.returnvalue)
            : failedMember(`Its workers died, or refused it: ${reason}`),
        })
        pending.delete(id)
        await job?.remove()
      }
      if ((await queue.getWorkersCount()) > 0) watchdog.refresh()
      await pause(LOOK_PAUSE)
    }
  } catch (error) {
    await Promise.allSettled([...pending.keys()].map((id) => queue.remove(id)))
    throw error
  } finally {
    clearTimeout(watchdog)
  }
}

try {
  const queue = new Queue(QUEUE, { connection: await connect(address) })
  queue.on('error', () => undefined)
  port.on('message', (tasks: MemberTask[]) => void serve(queue, tasks).catch(fail))
} catch (error) {
  fail(error)
}

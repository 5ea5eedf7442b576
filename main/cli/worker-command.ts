import { UnrecoverableError, Worker, type Job } from 'bullmq'
import { availableParallelism } from 'node:os'
import { MessageChannel, Worker as Thread } from 'node:worker_threads'
import type { MemberResult, MemberTask } from '../../core/studies/member.ts'
import manifest from '../../package.json' with { type: 'json' }
import { threadEntry } from '../members/line.ts'
import { connect, QUEUE, redisPlace } from '../members/redis-link.ts'
import { jobSchema, resultToWire } from '../members/wire.ts'
import { Refusal } from './refusal.ts'

/** ms. A member whose worker has been silent for about this long goes to another. */
const LOCK = 6000

type Runner = (task: MemberTask) => Promise<MemberResult>

/** In a thread, so that this one stays free to tell Redis that it is alive. */
function startRunner(): Runner {
  const { port1, port2 } = new MessageChannel()
  const thread = new Thread(threadEntry('member-thread'), {
    workerData: { port: port2, bell: new Int32Array(1) },
    transferList: [port2],
  })
  return (task) =>
    new Promise((resolve, reject) => {
      thread.removeAllListeners('error').once('error', reject)
      port1
        .removeAllListeners('message')
        .on('message', (result: MemberResult | null) => result && resolve(result))
      port1.postMessage(task)
    })
}

export async function workerCommand({
  redis = process.env.POREFRONT_REDIS,
  threads = availableParallelism(),
}: {
  redis?: string
  threads?: number
}): Promise<void> {
  if (!redis) throw Refusal.of('No Redis is named.', 'Give --redis URL, or set POREFRONT_REDIS.')
  const connection = await connect(redis)
  const idle: Runner[] = []
  async function take({ data, id }: Job<unknown>): Promise<string> {
    const job = jobSchema.safeParse(data)
    if (!job.success) throw new UnrecoverableError('It is not a member of a study.')
    if (job.data.version !== manifest.version) {
      throw new UnrecoverableError(
        `This worker is Porefront ${manifest.version}, and the study is from ${job.data.version}.`,
      )
    }
    console.error(`Member ${id ?? ''} started.`)
    const runner = idle.pop() ?? startRunner()
    const result = await runner(job.data.task)
    idle.push(runner)
    return resultToWire(result)
  }
  new Worker(QUEUE, take, {
    connection,
    concurrency: threads,
    lockDuration: LOCK,
    stalledInterval: LOCK / 2,
    maxStalledCount: 3,
  })
    .on('completed', ({ id }) => console.error(`Member ${id ?? ''} done.`))
    .on('error', () => console.error(`Redis at ${redisPlace(redis)} does not answer; trying again.`))
  console.error(
    `Porefront ${manifest.version} takes members from ${redisPlace(redis)}, ${threads} at a time. Ctrl-C stops it.`,
  )
}

import { ValueError } from '../../core/formula/value-error.ts'
import type { Batch } from '../store/recorder.ts'
import type { Child, FromWorker, Jobs, Launch, ToWorker } from './protocol.ts'

/** The process ended without a last message. */
export class WorkerLost extends ValueError {}

interface Pending {
  resolve(value: unknown): void
  reject(error: unknown): void
  onBatch?: (batch: Batch) => void
}

/** Does jobs one after another in a process of its own, which starts when it is first needed. */
export class WorkerProcess {
  private readonly launch: Launch
  private child?: Child
  private pending?: Pending
  private last: Promise<unknown> = Promise.resolve()
  private isClosed = false

  constructor(launch: Launch) {
    this.launch = launch
  }

  /** If `onBatch` throws, the process is stopped and the job fails with that error. */
  do<Job extends keyof Jobs>(
    type: Job,
    task: Jobs[Job]['task'],
    onBatch?: Pending['onBatch'],
  ): Promise<Jobs[Job]['value']> {
    const begin = () =>
      new Promise<Jobs[Job]['value']>((resolve, reject) => {
        if (this.isClosed) throw new WorkerLost('The work was stopped.', 'Start it again.')
        this.pending = { resolve, reject, onBatch }
        this.child ??= this.start()
        this.child.send({ type, task } as ToWorker)
      })
    const job = this.last.then(begin, begin)
    this.last = job
    return job
  }

  close(): void {
    this.isClosed = true
    this.abandon(new WorkerLost('The work was stopped.', 'Start it again.'))
  }

  private start(): Child {
    // A process that was killed may still have messages on their way.
    const child: Child = this.launch({
      onMessage: (message) => {
        if (this.child === child) this.receive(message)
      },
      onExit: (how) => {
        if (this.child !== child) return
        const mend = 'Try again. If it happens again, memory may be short: use fewer cells.'
        this.abandon(new WorkerLost(`The solver process ended unexpectedly (${how}).`, mend))
      },
    })
    return child
  }

  private receive(message: FromWorker): void {
    if (message.type === 'done') {
      const { result } = message
      if (result.ok) this.pending?.resolve(result.value)
      else this.pending?.reject(new ValueError(result.cause, result.mend))
      this.pending = undefined
      return
    }
    try {
      this.pending?.onBatch?.(message.batch)
      this.child?.send({ type: 'saved' })
    } catch (error) {
      this.abandon(error)
    }
  }

  private abandon(error: unknown): void {
    this.child?.kill()
    this.pending?.reject(error)
    this.child = this.pending = undefined
  }
}

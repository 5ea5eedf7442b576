import { ValueError } from '../../core/formula/value-error.ts'
import { failureOf } from '../solver/failure.ts'
import type { Launch } from '../solver/protocol.ts'
import { WorkerLost, WorkerProcess } from '../solver/worker-process.ts'
import { checkpointOf } from '../store/checkpoints.ts'
import type { Project } from '../store/project.ts'
import type { NewRun } from '../store/recorder.ts'
import { isUnderWay } from '../store/records.ts'
import type { ServiceEvent } from './api.ts'

/** Runs one case at a time, each in a fresh process, whose memory goes back to the system at its end. */
export class RunQueue {
  private readonly project: Project
  private readonly launch: Launch
  private readonly emit: (event: ServiceEvent) => void
  /** Runs that have not ended, in order. Only the first has a solver. */
  private readonly runs = new Map<string, WorkerProcess | undefined>()

  constructor(project: Project, launch: Launch, emit: (event: ServiceEvent) => void) {
    this.project = project
    this.launch = launch
    this.emit = emit
  }

  get isBusy(): boolean {
    return this.runs.size > 0
  }

  add(run: NewRun): string {
    const id = this.project.recorder.queue(run)
    this.runs.set(id, undefined)
    this.advance()
    return id
  }

  cancel(id: string): void {
    if (this.runs.has(id)) {
      this.stop(id, 'cancelled', 'Cancelled.')
      this.advance()
      return
    }
    const { name, status } = this.project.runs.summary(id)
    if (isUnderWay(status))
      throw new ValueError(`"${name}" was started by another Porefront.`, 'Stop it there.')
  }

  close(): void {
    for (const id of [...this.runs.keys()])
      this.stop(id, 'interrupted', 'Porefront was closed before the run ended.')
  }

  private advance(): void {
    const first = [...this.runs].at(0)
    if (first && !first[1]) void this.solve(first[0])
    this.emit({ type: 'runs' })
  }

  private async solve(id: string): Promise<void> {
    const { file, recorder, runs } = this.project
    const solver = new WorkerProcess(this.launch)
    this.runs.set(id, solver)
    let storageError: unknown
    try {
      recorder.start(id)
      const resume = checkpointOf(file, runs.summary(id).number)
      await solver.do('run', { ...runs.caseInput(id), project: file.path, resume }, (batch) => {
        try {
          recorder.append(id, batch)
        } catch (error) {
          storageError = error
          throw error
        }
        if (!batch.outcome) {
          this.emit({ type: 'runs' })
          return
        }
        this.drop(id)
        this.advance()
      })
    } catch (error) {
      // A run that is no longer here has ended already, and its solver was stopped on purpose.
      if (!this.runs.has(id)) return
      const failure = failureOf(error)
      const status = error instanceof WorkerLost || error === storageError ? 'interrupted' : 'failed'
      this.stop(id, status, `${failure.cause} ${failure.mend}`)
      this.emit({ type: 'failure', failure })
      this.advance()
    }
  }

  private drop(id: string): void {
    this.runs.get(id)?.close()
    this.runs.delete(id)
  }

  private stop(id: string, status: 'cancelled' | 'interrupted' | 'failed', reason: string): void {
    this.drop(id)
    try {
      this.project.recorder.stop(id, status, reason)
    } catch (error) {
      this.emit({ type: 'failure', failure: failureOf(error) })
    }
  }
}

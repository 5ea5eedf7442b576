import { mkdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { ValueError } from '../../core/formula/value-error.ts'
import type { VerificationResult } from '../../core/studies/verification/verification.ts'
import { failureOf } from '../solver/failure.ts'
import type { Jobs } from '../solver/protocol.ts'
import { WorkerProcess } from '../solver/worker-process.ts'
import type { Access } from '../store/project-file.ts'
import { Project } from '../store/project.ts'
import { explainStorageError } from '../store/storage-errors.ts'
import type { Delivery, Failure, NamedBytes, ServiceEvent } from './api.ts'
import { PROJECT_EXTENSION, type Dialogs, type Host } from './host.ts'
import { RunQueue } from './run-queue.ts'
import { Settings } from './settings.ts'
import { writeWholeFile } from './whole-file.ts'

const MAX_RECENT = 12
/** ms between looks at what other processes have done to the project. */
const WATCH_PAUSE = 500

export const projectName = (path: string): string => basename(path, `.${PROJECT_EXTENSION}`)

/** What the operations share: the open project, its queue, the settings and the workers. */
export class Context {
  readonly host: Host
  readonly settings: Settings
  readonly checker: WorkerProcess
  readonly listeners = new Set<(event: ServiceEvent) => void>()
  /** Those at work on exports and verifications, with their jobs. */
  readonly workers = new Map<WorkerProcess, keyof Jobs>()
  /** The latest result of each published case. */
  readonly verified = new Map<string, VerificationResult>()
  notice?: Failure
  current?: { readonly project: Project; readonly queue: RunQueue }
  private watch?: NodeJS.Timeout

  constructor(host: Host) {
    this.host = host
    this.settings = new Settings(host.settingsFile)
    this.checker = new WorkerProcess(host.launch)
  }

  readonly emit = (event: ServiceEvent): void => this.listeners.forEach((listener) => listener(event))

  get opened(): NonNullable<Context['current']> {
    if (!this.current) throw new ValueError('No project is open.', 'Open one, or start from an example.')
    return this.current
  }

  get project(): Project {
    return this.opened.project
  }

  get dialogs(): Dialogs {
    if (this.host.dialogs) return this.host.dialogs
    throw new ValueError(
      'A browser cannot choose a file by its path.',
      'Start "porefront serve --project FILE".',
    )
  }

  /** A path in the projects folder, which is made if need be. */
  placeForProject(name: string): string {
    const { projectsFolder } = this.host
    try {
      mkdirSync(projectsFolder, { recursive: true })
    } catch (error) {
      throw explainStorageError(error, projectsFolder)
    }
    return join(projectsFolder, `${name}.${PROJECT_EXTENSION}`)
  }

  /** If it fails, the project that was open stays open. */
  open(path: string, access: Access): void {
    if (path === this.current?.project.file.path) return
    if (this.current?.queue.isBusy)
      throw new ValueError('Runs of this project have not ended.', 'Wait for them or cancel them first.')
    const project = new Project(path, access)
    this.closeProject()
    this.current = { project, queue: new RunQueue(project, this.host.launch, this.emit) }
    this.notice = undefined
    this.watchOthers(project)
    const recent = [...new Set([project.file.path, ...this.settings.values.recent])].slice(0, MAX_RECENT)
    this.settings
      .change({ recent })
      .catch((error: unknown) => this.emit({ type: 'failure', failure: failureOf(error) }))
    this.emit({ type: 'workspace' })
  }

  /** Does a long job in a process of its own, so that checks need not wait for it. */
  aside<Job extends keyof Jobs>(job: Job, task: Jobs[Job]['task']): Promise<Jobs[Job]['value']> {
    const worker = new WorkerProcess(this.host.launch)
    this.workers.set(worker, job)
    return worker.do(job, task).finally(() => {
      worker.close()
      this.workers.delete(worker)
    })
  }

  async deliver(file: NamedBytes): Promise<Delivery> {
    if (!this.host.dialogs) return file
    const path = await this.host.dialogs.chooseDestination(file.fileName)
    if (path === undefined) return null
    if (path === this.current?.project.file.path)
      throw new ValueError(`${path} is the open project, and was not replaced.`, 'Choose another name.')
    await writeWholeFile(path, file.bytes)
    return { savedAs: path }
  }

  close(): void {
    for (const worker of [this.checker, ...this.workers.keys()]) worker.close()
    this.closeProject()
  }

  private closeProject(): void {
    clearInterval(this.watch)
    this.current?.queue.close()
    this.current?.project.close()
    this.current = undefined
  }

  private watchOthers(project: Project): void {
    // A process that dies commits nothing, so the number of live runs is watched too.
    const look = () => `${project.file.outsideVersion} ${project.runs.active().length}`
    let seen = look()
    this.watch = setInterval(() => {
      let now: string
      try {
        now = look()
      } catch (error) {
        now = failureOf(error).cause
      }
      // After a failure the page asks again, and so learns of it.
      if (now !== seen) this.emit({ type: 'runs' })
      seen = now
    }, WATCH_PAUSE).unref()
  }
}

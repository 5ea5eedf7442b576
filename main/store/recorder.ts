import { randomUUID } from 'node:crypto'
import { formatQuantity } from '../../core/formula/kinds.ts'
import { finiteRange } from '../../core/maths/extremes.ts'
import type { Checkpoint } from '../../core/models/checkpoint.ts'
import type { Frame, Layout, Outcome } from '../../core/models/simulation.ts'
import manifest from '../../package.json' with { type: 'json' }
import { inherit, keepCheckpoint, type Origin } from './checkpoints.ts'
import { keepContent } from './contents.ts'
import { bytesOf, pack } from './packing.ts'
import type { ProjectFile } from './project-file.ts'
import type { CaseInput, RunStatus } from './records.ts'
import { isAlive, removeDeadLock, RunLock } from './run-lock.ts'

export interface NewRun {
  readonly input: CaseInput
  readonly caseId?: string
  readonly layout: Layout
  readonly warnings: readonly string[]
  /** If it goes on from another. */
  readonly origin?: Origin
}

/** What a run has made since its last batch, and how far it is. */
export interface Batch {
  readonly time: number
  readonly frames: readonly Frame[]
  /** Of one of these frames. */
  readonly checkpoint?: Checkpoint
  /** Only in the last batch of a run that reached its own end. */
  readonly outcome?: Outcome
}

export const ABANDONED = 'The run stopped before its end, and could not record why.'

/** Writes the runs of this process, each batch in a transaction, so that a crash loses only the last. */
export class Recorder {
  private readonly file: ProjectFile
  /** The number of each run that has not ended, by its id. */
  private readonly open = new Map<string, number>()
  private lock?: RunLock

  constructor(file: ProjectFile) {
    this.file = file
  }

  isLive(id: string, owner: string): boolean {
    return owner === this.lock?.owner ? this.open.has(id) : isAlive(this.file.path, owner)
  }

  /** Gives the run's id. */
  queue({ input, caseId, layout, warnings, origin }: NewRun): string {
    const { file } = this
    const { title, model, display, cells, duration } = layout
    const id = randomUUID()
    try {
      const queued = file.write(() => {
        this.lock ??= new RunLock(file.path)
        const [{ number }] = file.all<{ number: number }>(
          `INSERT INTO runs (id, caseId, name, title, model, display, cells, status, owner, productVersion, startedAt, duration)
          VALUES (?, ?, '', ?, ?, ?, ?, 'queued', ?, ?, ?, ?) RETURNING number`,
          ...[id, caseId ?? null, title, model, display, cells, this.lock.owner],
          ...[manifest.version, new Date().toISOString(), duration],
        )
        file.run('UPDATE runs SET name = ? WHERE number = ?', `Run ${number}`, number)
        file.run(
          'INSERT INTO runInputs VALUES (?, ?, ?, ?)',
          number,
          pack(warnings),
          input.text,
          pack(layout),
        )
        for (const { name, text } of input.files)
          file.run('INSERT INTO runFiles VALUES (?, ?, ?)', number, name, keepContent(file, text))
        this.log(
          number,
          `Queued in Porefront ${manifest.version}: ${cells} cells, ${layout.frames} saved times.`,
        )
        if (origin) {
          inherit(file, number, origin)
          this.log(
            number,
            `Goes on from "${origin.run.name}" at ${formatQuantity(origin.checkpoint.time, 'time', display)}.`,
          )
        }
        return number
      })
      this.open.set(id, queued)
      return id
    } finally {
      this.releaseIfIdle()
    }
  }

  start(id: string): void {
    this.file.write(() => this.setStatus(this.numberOf(id), 'running', 'Started.'))
  }

  append(id: string, { time, frames, checkpoint, outcome }: Batch): void {
    const { file } = this
    const run = this.numberOf(id)
    file.write(() => {
      const [{ first }] = file.all<{ first: number }>(
        'SELECT frames AS first FROM runs WHERE number = ?',
        run,
      )
      frames.forEach((frame, at) => {
        const lists = [frame.series, frame.fields.flatMap((values) => finiteRange([values]))].map((list) =>
          bytesOf(Float64Array.from(list)),
        )
        file.run('INSERT INTO frames VALUES (?, ?, ?, ?, ?)', run, first + at, frame.time, ...lists)
        frame.fields.forEach((values, field) =>
          file.run('INSERT INTO fields VALUES (?, ?, ?, ?)', run, first + at, field, bytesOf(values)),
        )
      })
      file.run('UPDATE runs SET time = ?, frames = ? WHERE number = ?', time, first + frames.length, run)
      if (checkpoint) keepCheckpoint(file, run, checkpoint)
      if (outcome) this.conclude(run, outcome)
    })
    if (outcome) this.forget(id)
  }

  /** Ends a run before its own end. If even that cannot be written, it throws, and the run reads as interrupted. */
  stop(id: string, status: 'cancelled' | 'interrupted' | 'failed', reason: string): void {
    try {
      this.file.write(() => this.setStatus(this.numberOf(id), status, reason))
    } finally {
      this.forget(id)
    }
  }

  /** Writes down that the runs of dead processes were interrupted. */
  settleAbandoned(): void {
    const abandoned = () =>
      this.file
        .all<{ id: string; number: number; owner: string }>(
          'SELECT id, number, owner FROM runs WHERE owner IS NOT NULL',
        )
        .filter(({ id, owner }) => !this.isLive(id, owner))
    if (this.file.isReadOnly || abandoned().length === 0) return
    this.file.write(() => {
      for (const { number, owner } of abandoned()) {
        this.setStatus(number, 'interrupted', ABANDONED)
        if (owner !== this.lock?.owner) removeDeadLock(this.file.path, owner)
      }
    })
  }

  close(): void {
    this.open.clear()
    this.releaseIfIdle()
  }

  private conclude(run: number, outcome: Outcome): void {
    const { status, failure, steps, cuts, newtonIterations, figures } = outcome
    const headline = status === 'finished' ? figures.at(0) : undefined
    this.file.run('INSERT INTO runOutcomes VALUES (?, ?)', run, pack(outcome))
    this.file.run('UPDATE runs SET headline = ? WHERE number = ?', headline ? pack(headline) : null, run)
    for (const warning of outcome.warnings) this.log(run, `Warning: ${warning}`)
    this.log(run, `${steps} steps (${cuts} taken back), ${newtonIterations} Newton iterations.`)
    this.setStatus(run, status, failure ?? 'Finished.')
  }

  private setStatus(run: number, status: RunStatus, line: string): void {
    const owner = status === 'running' ? this.lock?.owner : null
    this.file.run('UPDATE runs SET status = ?, owner = ? WHERE number = ?', status, owner, run)
    this.log(run, line)
  }

  private log(run: number, text: string): void {
    this.file.run('INSERT INTO runLog VALUES (?, ?, ?)', run, new Date().toISOString(), text)
  }

  private numberOf(id: string): number {
    const number = this.open.get(id)
    if (number === undefined) throw new Error(`The run ${id} is not being recorded.`)
    return number
  }

  private forget(id: string): void {
    this.open.delete(id)
    this.releaseIfIdle()
  }

  private releaseIfIdle(): void {
    if (this.open.size > 0) return
    this.lock?.release()
    this.lock = undefined
  }
}

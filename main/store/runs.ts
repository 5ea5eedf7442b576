import { ValueError } from '../../core/formula/value-error.ts'
import type { Figure, Layout, Outcome } from '../../core/models/simulation.ts'
import { dropUnusedContents } from './contents.ts'
import { unpack } from './packing.ts'
import type { ProjectFile } from './project-file.ts'
import {
  isUnderWay,
  type CaseInput,
  type DataFile,
  type FileStamp,
  type RunInput,
  type RunQuery,
  type RunState,
  type RunSummary,
} from './records.ts'
import { ABANDONED, type Recorder } from './recorder.ts'

type Row = Omit<RunSummary, 'headline' | 'checkpointTime'> & {
  checkpointTime: number | null
  owner: string | null
  headline: Uint8Array | null
}

/** Without case or accents. SQLite's own LIKE knows the case of English letters only. */
const folded = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()

/** The history of runs. `Recorder` writes them, and `Frames` reads their results. */
export class Runs {
  private readonly file: ProjectFile
  private readonly recorder: Recorder

  constructor(file: ProjectFile, recorder: Recorder) {
    this.file = file
    this.recorder = recorder
    file.database.function('hasWords', (text: string, words: string) => {
      const searched = folded(text)
      return Number(words.split(/\s+/).every((word) => searched.includes(word)))
    })
  }

  /** The newest first. */
  list({ search = '', caseId, before = Number.MAX_SAFE_INTEGER, limit = -1 }: RunQuery = {}): RunSummary[] {
    return this.select(
      `WHERE number < @before AND (@caseId IS NULL OR caseId = @caseId)
        AND (@words = '' OR hasWords(concat_ws(' ', name, notes, title, model, status), @words))
      ORDER BY number DESC LIMIT @limit`,
      { words: folded(search.trim()), caseId: caseId ?? null, before, limit },
    )
  }

  /** Those queued or running, in any process, the oldest first. */
  active(): RunSummary[] {
    const runs = this.select('INDEXED BY runsByOwner WHERE owner IS NOT NULL')
    return runs.filter(({ status }) => status !== 'interrupted').sort((a, b) => a.number - b.number)
  }

  summary(id: string): RunSummary {
    const found = this.select('WHERE id = ?', id).at(0)
    if (!found) throw new ValueError('This run is not in the open project.', 'Choose a run from the history.')
    return found
  }

  state(id: string): RunState {
    return this.file.read(() => {
      const summary = this.summary(id)
      const { number } = summary
      const end = this.file
        .all<{ outcome: Uint8Array }>('SELECT * FROM runOutcomes WHERE run = ?', number)
        .at(0)
      const log = this.file.all<RunState['log'][number]>(
        'SELECT at, text FROM runLog WHERE run = ? ORDER BY rowid',
        number,
      )
      const [stored] = this.file.all<Pick<Row, 'status'>>('SELECT status FROM runs WHERE number = ?', number)
      const lastWord = stored.status === summary.status ? log.at(-1)?.text : ABANDONED
      const reason = ['failed', 'cancelled', 'interrupted'].includes(summary.status) ? lastWord : undefined
      return { ...summary, outcome: end && (unpack(end.outcome) as Outcome), reason, log }
    })
  }

  input(id: string): RunInput {
    return this.file.read(() => {
      const { number } = this.summary(id)
      const [{ caseText, layout, warnings }] = this.file.all<{
        caseText: string
        layout: Uint8Array
        warnings: Uint8Array
      }>('SELECT * FROM runInputs WHERE run = ?', number)
      const files = this.file.all<FileStamp>(
        'SELECT name, hash FROM runFiles WHERE run = ? ORDER BY name',
        number,
      )
      return { caseText, files, layout: unpack(layout) as Layout, warnings: unpack(warnings) as string[] }
    })
  }

  caseInput(id: string): CaseInput {
    return this.file.read(() => {
      const { number } = this.summary(id)
      const [{ text }] = this.file.all<{ text: string }>(
        'SELECT caseText AS text FROM runInputs WHERE run = ?',
        number,
      )
      const files = this.file.all<DataFile>(
        'SELECT name, text FROM runFiles JOIN contents USING (hash) WHERE run = ?',
        number,
      )
      return { text, files }
    })
  }

  /** By its number or its id. */
  find(name: string): RunSummary {
    const found = this.select('WHERE id = @name OR number = @name', { name }).at(0)
    if (!found)
      throw new ValueError(`The project has no run ${name}.`, '"porefront runs" lists their numbers.')
    return found
  }

  /** What is left out stays as it is. */
  annotate(id: string, { name, notes }: { name?: string; notes?: string }): void {
    this.file.write(() =>
      this.file.run(
        'UPDATE runs SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE number = ?',
        ...[name ?? null, notes ?? null, this.summary(id).number],
      ),
    )
  }

  delete(id: string): void {
    this.file.write(() => {
      const { name, status, number } = this.summary(id)
      if (isUnderWay(status))
        throw new ValueError(`"${name}" has not ended.`, 'Cancel it, or wait for its end.')
      this.file.run('DELETE FROM runs WHERE number = ?', number)
      dropUnusedContents(this.file)
    })
  }

  /** In one transaction, or a run that ends between the query and the look at its lock would seem dead. */
  private select(clause: string, ...values: unknown[]): RunSummary[] {
    return this.file.read(() =>
      this.file
        .all<Row>(
          `SELECT *, (SELECT time FROM checkpoints WHERE run = number) AS checkpointTime FROM runs ${clause}`,
          ...values,
        )
        .map(({ owner, headline, ...row }) => ({
          ...row,
          checkpointTime: row.checkpointTime ?? undefined,
          status: owner === null || this.recorder.isLive(row.id, owner) ? row.status : 'interrupted',
          headline: headline ? (unpack(headline) as Figure) : undefined,
        })),
    )
  }
}

import { ValueError } from '../../core/formula/value-error.ts'
import type { Checkpoint } from '../../core/models/checkpoint.ts'
import { pack, unpack } from './packing.ts'
import type { ProjectFile } from './project-file.ts'
import { isUnderWay, type RunSummary } from './records.ts'

/** A run that another goes on from, with the checkpoint that was checked against the new case. */
export interface Origin {
  readonly run: Pick<RunSummary, 'id' | 'name'>
  readonly checkpoint: Checkpoint
}

/** A run keeps only its latest. */
export function keepCheckpoint(file: ProjectFile, run: number, checkpoint: Checkpoint): void {
  file.run('INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)', run, checkpoint.time, pack(checkpoint))
}

export function checkpointOf(file: ProjectFile, run: number): Checkpoint | undefined {
  const found = file.all<{ state: Uint8Array }>('SELECT state FROM checkpoints WHERE run = ?', run).at(0)
  return found && (unpack(found.state) as Checkpoint)
}

export function originOf(file: ProjectFile, run: RunSummary): Origin {
  if (isUnderWay(run.status))
    throw new ValueError(`"${run.name}" has not ended.`, 'Cancel it, or wait for its end.')
  const checkpoint = checkpointOf(file, run.number)
  if (!checkpoint) throw new ValueError(`"${run.name}" has no checkpoint.`, 'Run the case from its start.')
  return { run, checkpoint }
}

/** Gives a new run its own copy of the past, so that the origin may be deleted. */
export function inherit(file: ProjectFile, run: number, { run: origin, checkpoint }: Origin): void {
  const past = file.all<{ run: number; frame: number }>(
    'SELECT run, frame FROM frames JOIN runs ON number = run WHERE id = ? AND frames.time <= ? ORDER BY frame DESC LIMIT 1',
    ...[origin.id, checkpoint.time],
  )
  if (past.length === 0)
    throw new ValueError(`"${origin.name}" has been deleted.`, 'Run the case from its start.')
  const [{ run: from, frame: last }] = past
  for (const [table, columns] of Object.entries({ frames: 'time, series, ranges', fields: 'field, cells' }))
    file.run(
      `INSERT INTO ${table} SELECT ?, frame, ${columns} FROM ${table} WHERE run = ? AND frame <= ?`,
      run,
      from,
      last,
    )
  file.run('UPDATE runs SET time = ?, frames = ? WHERE number = ?', checkpoint.time, last + 1, run)
  keepCheckpoint(file, run, checkpoint)
}

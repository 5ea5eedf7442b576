import { ValueError } from '../../core/formula/value-error.ts'
import { inBatches } from '../solver/batches.ts'
import { checkpointPacer, requireContinuable } from '../solver/continuing.ts'
import { failureOf } from '../solver/failure.ts'
import { originOf } from '../store/checkpoints.ts'
import { MemberJournal } from '../store/member-journal.ts'
import { Project } from '../store/project.ts'
import { textWithSettings } from '../../core/case/settings.ts'
import type { Keeper } from './keeper.ts'
import type { LoadedCase } from './load-case.ts'

/**
 * Saves a run into a project as it goes. Runs of one file belong to one case, whatever their settings.
 * `from` names a run of the project to go on from.
 */
export function projectKeeper(
  path: string,
  { simulation, text, files }: LoadedCase,
  settings: readonly string[],
  from?: string,
): Keeper {
  const input = { text: textWithSettings(text, settings), files }
  const project = new Project(path, from === undefined ? 'create' : 'open')
  const { file, cases, recorder } = project
  const origin = from === undefined ? undefined : originOf(file, project.runs.find(from))
  if (origin) requireContinuable(simulation, origin.checkpoint)
  let id = ''
  return {
    checkpoints: { wantsCheckpoint: checkpointPacer(), resume: origin?.checkpoint },
    past: origin && project.frames.rows(origin.run.id).filter(({ time }) => time <= origin.checkpoint.time),
    journal: new MemberJournal(file),
    save(events) {
      id = file.write(() => {
        const caseId = cases.findByText(text) ?? cases.create({ text, files })
        return recorder.queue({
          input,
          caseId,
          layout: simulation.layout,
          warnings: simulation.warnings,
          origin,
        })
      })
      try {
        recorder.start(id)
        for (const batch of inBatches(events)) recorder.append(id, batch)
      } catch (error) {
        const { cause, mend } = failureOf(error)
        recorder.stop(id, error instanceof ValueError ? 'interrupted' : 'failed', `${cause} ${mend}`)
        throw error
      }
    },
    record: () => project.record(id),
    close: () => project.close(),
  }
}

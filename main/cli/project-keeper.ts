import { ValueError } from '../../core/formula/value-error.ts'
import { inBatches } from '../solver/batches.ts'
import { failureOf } from '../solver/failure.ts'
import { Project } from '../store/project.ts'
import { exactText } from './exact-text.ts'
import type { Keeper } from './keeper.ts'
import type { LoadedCase } from './load-case.ts'

/** Saves a run into a project as it goes. Runs of one file belong to one case, whatever their settings. */
export function projectKeeper(
  path: string,
  { simulation, text, files }: LoadedCase,
  settings: readonly string[],
): Keeper {
  const input = { text: exactText(text, settings), files }
  const project = new Project(path, 'create')
  const { file, cases, recorder } = project
  let id = ''
  return {
    save(events) {
      id = file.write(() => {
        const caseId = cases.findByText(text) ?? cases.create({ text, files })
        return recorder.queue({ input, caseId, layout: simulation.layout, warnings: simulation.warnings })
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

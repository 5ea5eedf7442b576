import type { Layout } from '../../../core/models/simulation.ts'
import { inBatches } from '../../../main/solver/batches.ts'
import type { Project } from '../../../main/store/project.ts'
import { simulationOf } from '../../run-case.ts'
import { COLUMN } from './cases.ts'

/** Queues the column, with any changes to its layout. Gives the run's id. */
export function queued(project: Project, changes: Partial<Layout> = {}): string {
  const layout = { ...simulationOf(COLUMN).layout, ...changes }
  return project.recorder.queue({ input: { text: COLUMN, files: [] }, layout, warnings: [] })
}

export function recorded(project: Project): string {
  const id = queued(project)
  project.recorder.start(id)
  for (const batch of inBatches(simulationOf(COLUMN).run())) project.recorder.append(id, batch)
  return id
}

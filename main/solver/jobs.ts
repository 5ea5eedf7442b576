import type { CaseReading } from '../../core/case/read-case.ts'
import { ValueError } from '../../core/formula/value-error.ts'
import { readStudy } from '../../core/studies/read-study.ts'
import { openPool, type Journal } from '../members/pools.ts'
import type { Batch } from '../store/recorder.ts'
import type { CaseInput } from '../store/records.ts'
import { nodeThreads } from '../threads/node-threads.ts'
import { inBatches } from './batches.ts'
import { checkpointPacer, requireContinuable } from './continuing.ts'
import { machineMemory } from './machine-memory.ts'
import type { CaseCheck, Jobs, NamedBytes } from './protocol.ts'

/** A case in a project sees the files stored with it, and never the disk. */
export function readStored(
  { text, files }: CaseInput,
  named = new Set<string>(),
  journal?: Journal,
): CaseReading {
  return readStudy(text, {
    memory: machineMemory(),
    openPool: () => openPool({}, journal),
    readFile(name) {
      named.add(name)
      const file = files.find((one) => one.name === name)
      if (file) return file.text
      throw new ValueError(`The file "${name}" is not with the case.`, 'Add it under Data files.')
    },
  })
}

export function check(input: Jobs['check']['task']): CaseCheck {
  const named = new Set<string>()
  const reading = readStored(input, named)
  if (!reading.ok) return { problems: reading.problems, filesNamed: [...named] }
  if (input.resume) requireContinuable(reading.simulation, input.resume)
  const { layout, warnings } = reading.simulation
  return {
    problems: [],
    filesNamed: [...named],
    preview: { layout, warnings, curves: reading.simulation.curves() },
  }
}

/** A study keeps its members in the project as they come. Other runs start sooner without SQLite. */
async function journalFor({ text, project }: Jobs['run']['task']): Promise<Journal | undefined> {
  if (project === undefined || !text.includes('study')) return undefined
  const [{ ProjectFile }, { MemberJournal }] = await Promise.all([
    import('../store/project-file.ts'),
    import('../store/member-journal.ts'),
  ])
  return new MemberJournal(new ProjectFile(project, 'open'))
}

export async function run(input: Jobs['run']['task'], save: (batch: Batch) => Promise<void>): Promise<null> {
  const reading = readStored(input, undefined, await journalFor(input))
  if (!reading.ok) throw new ValueError(reading.problems[0].cause, reading.problems[0].mend)
  const options = { threads: nodeThreads(), wantsCheckpoint: checkpointPacer(), resume: input.resume }
  for (const batch of inBatches(reading.simulation.run(options))) await save(batch)
  return null
}

export async function exportFile(task: Jobs['export']['task']): Promise<NamedBytes> {
  // Checks and runs start sooner without these.
  const [{ Project }, { exportRun }] = await Promise.all([
    import('../store/project.ts'),
    import('../reports/exports.ts'),
  ])
  const project = new Project(task.project, 'read')
  try {
    const { fileName, bytes } = await exportRun(project.record(task.run), task.format, task.units)
    // A view would take its whole buffer along.
    return { fileName, bytes: new Uint8Array(bytes) }
  } finally {
    project.close()
  }
}

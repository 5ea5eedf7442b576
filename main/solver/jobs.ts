import { readCase, type CaseReading } from '../../core/case/read-case.ts'
import { ValueError } from '../../core/formula/value-error.ts'
import type { Batch } from '../store/recorder.ts'
import type { CaseInput } from '../store/records.ts'
import { inBatches } from './batches.ts'
import type { CaseCheck, Jobs, NamedBytes } from './protocol.ts'

/** A case in a project sees the files stored with it, and never the disk. */
function readStored({ text, files }: CaseInput, named = new Set<string>()): CaseReading {
  return readCase(text, {
    readFile(name) {
      named.add(name)
      const file = files.find((one) => one.name === name)
      if (file) return file.text
      throw new ValueError(`The file "${name}" is not with the case.`, 'Add it under Data files.')
    },
  })
}

export function check(input: CaseInput): CaseCheck {
  const named = new Set<string>()
  const reading = readStored(input, named)
  if (!reading.ok) return { problems: reading.problems, filesNamed: [...named] }
  const { layout, warnings } = reading.simulation
  return {
    problems: [],
    filesNamed: [...named],
    preview: { layout, warnings, curves: reading.simulation.curves() },
  }
}

export async function run(input: CaseInput, save: (batch: Batch) => Promise<void>): Promise<null> {
  const reading = readStored(input)
  if (!reading.ok) throw new ValueError(reading.problems[0].cause, reading.problems[0].mend)
  for (const batch of inBatches(reading.simulation.run())) await save(batch)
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

import { dirname, resolve } from 'node:path'
import { formatProblem } from '../../core/case/problem.ts'
import type { Simulation } from '../../core/models/simulation.ts'
import { readStudy, type StudyOptions } from '../../core/studies/read-study.ts'
import { readTextFile } from '../formats/text-file.ts'
import { machineMemory } from '../solver/machine-memory.ts'
import type { CaseInput } from '../store/records.ts'
import { Refusal } from './refusal.ts'

const MAX_PROBLEMS_SHOWN = 20

/** The text is that of the file, without the settings. */
export interface LoadedCase extends CaseInput {
  readonly simulation: Simulation
}

/** Reads and checks a case file. The files that it names are looked for beside it. */
export function loadCase(
  path: string,
  settings: readonly string[],
  openPool?: StudyOptions['openPool'],
): LoadedCase {
  const text = readTextFile(path)
  const files = new Map<string, string>()
  const reading = readStudy(text, {
    settings,
    openPool,
    memory: machineMemory(),
    readFile(name) {
      const content = files.get(name) ?? readTextFile(resolve(dirname(path), name))
      files.set(name, content)
      return content
    },
  })
  if (reading.ok)
    return { simulation: reading.simulation, text, files: [...files].map(([name, text]) => ({ name, text })) }
  const shown = reading.problems.slice(0, MAX_PROBLEMS_SHOWN).map((problem) => formatProblem(path, problem))
  const more = reading.problems.length - shown.length
  throw new Refusal([...shown, ...(more > 0 ? [`There are ${more} more.`] : [])].join('\n'))
}

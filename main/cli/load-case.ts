import { dirname, resolve } from 'node:path'
import { formatProblem } from '../../core/case/problem.ts'
import { readCase } from '../../core/case/read-case.ts'
import type { Simulation } from '../../core/models/simulation.ts'
import { readTextFile } from '../formats/text-file.ts'
import { Refusal } from './refusal.ts'

const MAX_PROBLEMS_SHOWN = 20

/** Reads and checks a case file. The files that it names are looked for beside it. */
export function loadCase(path: string, settings: readonly string[]): Simulation {
  const reading = readCase(readTextFile(path), {
    settings,
    readFile: (name) => readTextFile(resolve(dirname(path), name)),
  })
  if (reading.ok) return reading.simulation
  const shown = reading.problems.slice(0, MAX_PROBLEMS_SHOWN).map((problem) => formatProblem(path, problem))
  const more = reading.problems.length - shown.length
  throw new Refusal([...shown, ...(more > 0 ? [`There are ${more} more.`] : [])].join('\n'))
}

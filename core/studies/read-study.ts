import { noFiles, readCase, withWarnings, type CaseReading, type ReadOptions } from '../case/read-case.ts'
import { formatPath, InputError, type Path } from '../models/schema/input-error.ts'
import type { Simulation } from '../models/simulation.ts'
import { conduct } from './conduct.ts'
import { studyOf, type Context } from './kinds.ts'
import { withMeasurements } from './measured-overlay.ts'
import { readMeasurements } from './measurements.ts'
import { localPool, readMember, type MemberPool } from './member.ts'
import { studyKeys, type StudyKeys } from './schema.ts'
import { MAX_MEMBERS } from './study.ts'

const MOST_TRIALS = 60

export interface StudyOptions extends Omit<ReadOptions, 'extension'> {
  /** Where members run; one after another in this thread if left out. */
  readonly openPool?: () => MemberPool
}

/** As `readCase`, for a case that may have measurements and a study. A study runs as one simulation. */
export function readStudy(
  text: string,
  { settings = [], readFile = noFiles, openPool = localPool, memory }: StudyOptions = {},
): CaseReading {
  const files = new Map<string, string>()
  const recording = (name: string) => {
    const content = files.get(name) ?? readFile(name)
    files.set(name, content)
    return content
  }
  const readWith = (more: readonly string[]) => readMember(text, [...settings, ...more], recording)
  function checked(more: readonly string[], path: Path): Simulation {
    const reading = readWith(more)
    if (reading.ok) return reading.simulation
    const [problem] = reading.problems
    throw new InputError(
      path,
      `With ${more.join(', ')}: ${formatPath(problem.path)}: ${problem.cause}`,
      problem.mend,
    )
  }

  function apply({ measured = [], study: input }: StudyKeys, base: Simulation, context: Context): Simulation {
    const notes: string[] = []
    const measurements = readMeasurements(measured, {
      written: context.written,
      readFile,
      layoutWith: (more, path) => (more.length === 0 ? base : checked(more, path)).layout,
      note: (path, message) => notes.push(`${formatPath(path)}: ${message}`),
    })
    if (input?.kind !== 'fit' && measurements.some((one) => one.settings.length > 0))
      notes.push('measured: Experiments with their own "set" are run only by a fit.')
    if (!input) return withWarnings(withMeasurements(base, measurements), notes)

    const study = studyOf(input, base.layout, measurements, context)
    if (study.size > MAX_MEMBERS || study.size === 0) {
      throw new InputError(
        ['study'],
        `It has ${study.size} members, and may have 1 to ${MAX_MEMBERS}.`,
        'Change how many there are.',
      )
    }
    for (const trial of study.trials.slice(0, MOST_TRIALS)) checked(trial, ['study'])
    const venue = {
      ...{ base, openPool },
      taskOf: (more: readonly string[], wanted: readonly string[]) => ({
        text,
        files: Object.fromEntries(files),
        settings: [...settings, ...more],
        wanted,
      }),
      simulationWith(more: readonly string[]) {
        const reading = readWith(more)
        return reading.ok ? reading.simulation : undefined
      },
    }
    const layout = {
      ...base.layout,
      study: input.kind,
      title: `${base.layout.title}: ${input.kind.replace('monte-carlo', 'Monte Carlo').replace('latin-', 'Latin ')}`,
    }
    return withWarnings(
      withMeasurements(
        { ...base, layout, objectionTo: undefined, run: () => conduct(study, venue) },
        measurements,
      ),
      notes,
    )
  }
  return readCase(text, { settings, memory, readFile: recording, extension: { schema: studyKeys, apply } })
}

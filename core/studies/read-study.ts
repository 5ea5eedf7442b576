import { noFiles, readCase, withWarnings, type CaseReading, type ReadOptions } from '../case/read-case.ts'
import { suggestName } from '../formula/value-error.ts'
import { fieldAt, type Field } from '../models/schema/field.ts'
import { formatPath, InputError, type Path } from '../models/schema/input-error.ts'
import type { Layout, Simulation } from '../models/simulation.ts'
import { conduct } from './conduct.ts'
import { fit } from './fit.ts'
import { drawnPoints, readMeasurements, type Measurement } from './measurements.ts'
import { localPool, readMember, type MemberPool } from './member.ts'
import { monteCarlo } from './monte-carlo.ts'
import { studyKeys, type StudyInput, type StudyKeys } from './schema.ts'
import { search } from './search.ts'
import { MAX_MEMBERS, type Study } from './study.ts'
import { gridSweep, hypercubeSweep, tornado, variants, type Shown } from './sweeps.ts'
import { readVariables } from './variables.ts'

const MOST_TRIALS = 60

export interface StudyOptions extends Omit<ReadOptions, 'extension'> {
  /** Where members run; one after another in this thread if left out. */
  readonly openPool?: () => MemberPool
}

interface Context {
  readonly written: unknown
  readonly form: Field
}

function shownOf({ results, series }: { results?: string[]; series?: string[] }, layout: Layout): Shown {
  const names = layout.series.map(({ name }) => name)
  const stranger = series?.findIndex((name) => !names.includes(name)) ?? -1
  if (series && stranger >= 0)
    throw new InputError(
      ['study', 'series', stranger],
      `The run has no series "${series[stranger]}".`,
      suggestName(series[stranger], names),
    )
  return { results, series: series ?? names.slice(0, 1) }
}

function methodVariants(
  wanted: string[] | undefined,
  { form, written }: Context,
): Record<string, Record<string, string>> {
  const { field } = fieldAt(form, written, ['method'])
  if (field?.type !== 'choice')
    throw new InputError(
      ['study', 'kind'],
      'This model has one method only.',
      'Choose another kind of study.',
    )
  const known = field.options.map(String)
  const stranger = wanted?.findIndex((name) => !known.includes(name)) ?? -1
  if (wanted && stranger >= 0)
    throw new InputError(
      ['study', 'methods', stranger],
      `"${wanted[stranger]}" is not a method.`,
      suggestName(wanted[stranger], known),
    )
  return Object.fromEntries((wanted ?? known).map((method) => [method, { method }]))
}

/** Nothing where the model has no steps, or the case fixes them. */
function timeAccuracyOf({ form, written }: Context): number | undefined {
  const [accuracy, step] = ['timeAccuracy', 'step'].map((key) => fieldAt(form, written, ['numerics', key]))
  return accuracy.field && step.value === undefined
    ? Number(accuracy.value ?? accuracy.field.default)
    : undefined
}

function studyOf(
  input: StudyInput,
  layout: Layout,
  measurements: readonly Measurement[],
  context: Context,
): Study {
  if (input.kind === 'variants') return variants(input.variants, shownOf(input, layout))
  if (input.kind === 'methods')
    return variants(methodVariants(input.methods, context), shownOf(input, layout), true)
  const variables = readVariables(input.vary, context)
  switch (input.kind) {
    case 'sweep':
      return gridSweep(input, variables, shownOf(input, layout))
    case 'latin-hypercube':
      return hypercubeSweep(input, variables, shownOf(input, layout))
    case 'tornado':
      return tornado(variables, input.results)
    case 'monte-carlo':
      return monteCarlo(input, variables, shownOf(input, layout))
    case 'search':
      return search(input, variables)
    case 'fit':
      return fit(variables, measurements, timeAccuracyOf(context))
  }
}

/** Draws the measurements of the case itself over its series and plots. */
function withMeasurements(simulation: Simulation, measurements: readonly Measurement[]): Simulation {
  const own = measurements.filter(({ settings }) => settings.length === 0)
  const measured = own
    .filter(({ isOfTime }) => isOfTime)
    .map((one) => ({ series: one.name, label: one.label, points: drawnPoints(one) }))
  return {
    ...simulation,
    layout: { ...simulation.layout, measured },
    *run(...options) {
      for (const event of simulation.run(...options)) {
        if (event.type !== 'end') {
          yield event
          continue
        }
        const unmatched = new Set(own.filter(({ isOfTime }) => !isOfTime))
        const plots = event.outcome.plots?.map((plot) => {
          const over = [...unmatched].filter(({ name }) => plot.lines.some((line) => line.name === name))
          for (const one of over) unmatched.delete(one)
          return {
            ...plot,
            lines: [
              ...plot.lines,
              ...over.map((one) => ({ label: one.label, isMeasured: true, points: drawnPoints(one) })),
            ],
          }
        })
        const warnings = [
          ...event.outcome.warnings,
          ...[...unmatched].map(({ name, label }) => `No plot has a line "${name}" to draw ${label} over.`),
        ]
        yield { type: 'end', outcome: { ...event.outcome, plots, warnings } }
      }
    },
  }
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

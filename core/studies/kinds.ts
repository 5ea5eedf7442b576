import { suggestName } from '../formula/value-error.ts'
import { fieldAt, type Field } from '../models/schema/field.ts'
import { InputError } from '../models/schema/input-error.ts'
import type { Layout } from '../models/simulation.ts'
import { fit } from './fit.ts'
import type { Measurement } from './measurements.ts'
import { monteCarlo } from './monte-carlo.ts'
import type { StudyInput } from './schema.ts'
import { search } from './search.ts'
import type { Study } from './study.ts'
import { gridSweep, hypercubeSweep, tornado, variants, type Shown } from './sweeps.ts'
import { readVariables } from './variables.ts'

export interface Context {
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

export function studyOf(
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

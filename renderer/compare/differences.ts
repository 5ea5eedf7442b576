import { CaseText } from '../../core/case/case-text.ts'
import { formatPath, type Path } from '../../core/models/schema/input-error.ts'
import type { RunInput } from '../../main/service/api.ts'
import { numberIn, partsOf } from '../editor/form/written-quantity.ts'

export interface Difference {
  readonly input: string
  /** One for each run, as written; nothing where the run does not give it. */
  readonly values: readonly (string | undefined)[]
}

type Compared = Pick<RunInput, 'caseText' | 'files'> & { readonly productVersion: string }

/** Every single value by its path. An empty mapping counts as one, since its mere presence can switch physics on. */
function* leavesOf(value: unknown, path: Path): Generator<[string, string]> {
  const parts = typeof value === 'object' && value !== null ? Object.entries(value) : []
  if (parts.length === 0) yield [formatPath(path), typeof value === 'string' ? value : JSON.stringify(value)]
  for (const [key, part] of parts) yield* leavesOf(part, [...path, Array.isArray(value) ? Number(key) : key])
}

/** `1 d` and `24 h` are the same input. */
function isSame(a: string | undefined, b: string | undefined): boolean {
  if (a === b || a === undefined || b === undefined) return a === b
  const unit = partsOf(a)?.unit
  return unit !== undefined && numberIn(a, unit, 14) === numberIn(b, unit, 14)
}

/** Exactly the inputs in which the runs differ: values of the case, contents of its files, and the version. */
export function differencesOf(runs: readonly Compared[]): Difference[] {
  const inputs = runs.map(
    ({ caseText, files, productVersion }) =>
      new Map([
        ...leavesOf(new CaseText(caseText).values, []),
        ...files.map(({ name, hash }) => [`Contents of ${name}`, `SHA-256 ${hash.slice(0, 12)}`] as const),
        ['Version of Porefront', productVersion],
      ]),
  )
  return [...new Set(inputs.flatMap((one) => [...one.keys()]))]
    .map((input) => ({ input, values: inputs.map((one) => one.get(input)) }))
    .filter(({ values }) => !values.every((value) => isSame(values[0], value)))
}

import type { z } from 'zod'
import { nearestName, suggestName } from '../formula/value-error.ts'
import { fieldAt, isMapping, type Field } from '../models/schema/field.ts'
import { formatPath, type Path } from '../models/schema/input-error.ts'
import { exampleOf } from '../models/schema/reading.ts'
import type { Fault } from './problem.ts'

/** What to write for a field, to follow the word "Write". */
function whatIsDue(field: Field | undefined): string {
  switch (field?.type) {
    case 'quantity':
    case 'property':
      return field.typical ? `a value such as ${field.typical[0]}` : exampleOf(field.kind)
    case 'count':
      return 'a whole number'
    case 'choice':
      return `one of: ${field.options.join(', ')}`
    case 'list':
      return `a list of ${field.length ?? 'one or more'} entries, as [a, b] or as lines that start with "- "`
    case 'map':
      return 'names with their values, as in { name: value }'
    case 'variants':
      return `a mapping whose ${field.key} is one of: ${Object.keys(field.options).join(', ')}`
    case 'group': {
      const keys = Object.keys(field.fields)
      const required = keys.filter((key) => !field.fields[key].optional)
      return `a mapping with the keys ${(required.length > 0 ? required : keys).join(', ')}`
    }
    default:
      return 'a value'
  }
}

/** In `{ n: 1,5 }` YAML sees `n: 1` and a key `5`. */
const looksLikeDecimals = (key: string, value: unknown) => /^\d/.test(key) && value === null
const DECIMAL_MEND = 'Use a point for decimals: inside { } a comma starts the next key.'

/** The schema's findings in the user's terms. A misspelt key is reported once, and not as missing too. */
export function schemaFaults(
  root: Field,
  written: unknown,
  issues: readonly z.core.$ZodIssue[],
  otherKeys: readonly string[] = [],
): Fault[] {
  const meant = new Set<string>()
  const splitNumbers: Fault[] = []
  const unknownKeys = issues.flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys') return []
    const path = issue.path as Path
    const { field, value } = fieldAt(root, written, path)
    const known = [
      ...(field?.type === 'group' ? Object.keys(field.fields) : []),
      ...(path.length === 0 ? otherKeys : []),
    ]
    return issue.keys.map((key) => {
      meant.add(formatPath([...path, nearestName(key, known) ?? key]))
      const fault = {
        path: [...path, key],
        cause: `"${key}" is not a key here.`,
        mend: suggestName(key, known),
      }
      if (isMapping(value) && looksLikeDecimals(key, value[key]))
        splitNumbers.push({ ...fault, mend: DECIMAL_MEND })
      return fault
    })
  })
  if (splitNumbers.length > 0) return splitNumbers

  const others = issues.flatMap((issue): Fault[] => {
    if (issue.code === 'unrecognized_keys') return []
    const path = issue.path as Path
    const key = String(path.at(-1))
    const { field, value } = fieldAt(root, written, path)
    const due = whatIsDue(field)
    if (value === undefined) {
      if (meant.has(formatPath(path))) return []
      return [
        { path, cause: `"${key}" is missing.`, mend: `Add it, with ${due}. ${field?.help ?? ''}`.trim() },
      ]
    }
    if (typeof path.at(-1) === 'string' && looksLikeDecimals(key, value)) {
      return [{ path, cause: `"${key}" has no value.`, mend: DECIMAL_MEND }]
    }
    if (issue.code === 'custom') return [{ path, cause: issue.message, mend: String(issue.params?.mend) }]
    if (field?.type === 'choice' && (typeof value === 'string' || typeof value === 'number')) {
      const options = field.options.map(String)
      const mend = options.includes(String(value))
        ? 'Write it without quotes.'
        : suggestName(String(value), options)
      return [{ path, cause: `"${value}" is not one of the choices.`, mend }]
    }
    const cause =
      Array.isArray(value) && field?.type === 'list' ? `It has ${value.length} entries.` : undefined
    const isSplit =
      issue.code === 'too_big' && Array.isArray(value) && value.some((one) => Number.isInteger(one))
    return [
      {
        path,
        cause: cause ?? (value === null ? 'It is empty.' : 'It has the wrong form.'),
        mend: `Write ${due}.${isSplit ? ' A decimal comma starts a new entry, so use a point.' : ''}`,
      },
    ]
  })
  return [...unknownKeys, ...others]
}

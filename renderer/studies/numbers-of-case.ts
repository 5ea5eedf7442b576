import { isMapping } from '../../core/models/schema/field.ts'
import { formatPath, type Path } from '../../core/models/schema/input-error.ts'
import { isQuantityText } from '../../core/models/schema/property.ts'

const NOT_INPUTS = ['porefront', 'title', 'report', 'study', 'measured']

/** Each single number that a case states, by the path that a study takes. */
export function numbersOf(value: unknown, path: Path = []): { path: string; text: string }[] {
  if (NOT_INPUTS.includes(String(path.at(0))) || path.at(-1) === 'table') return []
  if (Array.isArray(value)) return value.flatMap((inner: unknown, at) => numbersOf(inner, [...path, at]))
  if (isMapping(value))
    return Object.entries(value).flatMap(([key, inner]) => numbersOf(inner, [...path, key]))
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : ''
  return isQuantityText(text) ? [{ path: formatPath(path), text }] : []
}

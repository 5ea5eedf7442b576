import type { Path } from './input-error.ts'

/** What a case holds at `path`, if anything. */
export function valueAt(values: unknown, path: Path): unknown {
  const inner = (part: unknown, key: string | number) =>
    typeof part === 'object' && part !== null && Object.hasOwn(part, key)
      ? (part as Record<string, unknown>)[key]
      : undefined
  return path.reduce(inner, values)
}

import { closest, distance } from 'fastest-levenshtein'

/** A value that cannot be read. The caller knows where it stands and adds that. */
export class ValueError extends Error {
  readonly mend: string

  constructor(cause: string, mend: string) {
    super(cause)
    this.mend = mend
  }
}

/** The known name that `name` is most likely a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined
  const lowered = known.map((candidate) => candidate.toLowerCase())
  const nearest = closest(name.toLowerCase(), lowered)
  const isClose = distance(name.toLowerCase(), nearest) <= Math.max(name.length > 3 ? 2 : 1, name.length / 3)
  return isClose ? known[lowered.indexOf(nearest)] : undefined
}

/** How to mend a name that is not among those known. */
export function suggestName(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'Remove it; none is available here.'
  const nearest = nearestName(name, known)
  return nearest === undefined ? `Use one of: ${known.join(', ')}.` : `Did you mean "${nearest}"?`
}

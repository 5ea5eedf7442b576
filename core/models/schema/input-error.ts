import { ValueError } from '../../formula/value-error.ts'

/** Keys and list positions (from zero) that lead to a value of the case. */
export type Path = readonly (string | number)[]

/** As users write it, with positions counted from one: `schedule[1].irrigation`. */
export function formatPath(path: Path): string {
  return path
    .map((key, at) => (typeof key === 'number' ? `[${key + 1}]` : at === 0 ? key : `.${key}`))
    .join('')
}

/** A fault of the case, and the value that it lies in. */
export class InputError extends ValueError {
  readonly path: Path

  constructor(path: Path, cause: string, mend: string) {
    super(cause, mend)
    this.path = path
  }
}

/** Runs `read`, and places at `path` any fault that has no place yet. */
export function located<T>(path: Path, read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof ValueError) || error instanceof InputError) throw error
    throw new InputError(path, error.message, error.mend)
  }
}

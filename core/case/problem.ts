import { formatPath, type Path } from '../models/schema/input-error.ts'

/** A fault of a case: where it is, what is wrong and how to mend it. */
export interface Problem {
  readonly path: Path
  /** From one. For a missing key, that of the mapping that lacks it. */
  readonly line: number
  readonly column: number
  /** The `PATH=VALUE` that brought it in, if the text is not to blame. */
  readonly setting?: string
  readonly cause: string
  readonly mend: string
}

export type Fault = Pick<Problem, 'path' | 'cause' | 'mend'>

/** `source` names the case, as its file name does. */
export function formatProblem(source: string, { path, line, column, setting, cause, mend }: Problem): string {
  const place =
    setting === undefined ? `${source}:${line}:${column}: line ${line}` : `${source}: --set ${setting}`
  return `${place}${path.length > 0 ? `, ${formatPath(path)}` : ''}: ${cause}\n  Mend: ${mend}`
}

import { InputError, type Path } from './schema/input-error.ts'

export function refuseIf(isWrong: unknown, path: Path, cause: string, mend: string): void {
  if (isWrong) throw new InputError(path, cause, mend)
}

import { ValueError } from '../../core/formula/value-error.ts'

export const readOnlyError = (path: string): ValueError =>
  new ValueError(
    `${path} is read-only, so nothing was changed.`,
    'Allow writing to the file and its folder, or work on a copy.',
  )

/** What the disk or SQLite refused, as a `ValueError` in the user's terms. Any other error stays as it is. */
export function explainStorageError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  if (/^(SQLITE_FULL|SQLITE_IOERR_WRITE|ENOSPC|EDQUOT|EFBIG)$/.test(code)) {
    return new ValueError(
      `${path} cannot grow: its disk is full, or refuses the write. What was saved before is intact.`,
      'Free some space on that disk, then try again.',
    )
  }
  if (/^(SQLITE_READONLY|EROFS)/.test(code)) return readOnlyError(path)
  if (/^SQLITE_(BUSY|LOCKED)/.test(code))
    return new ValueError(`Another program has locked ${path}.`, 'Close it there, then try again.')
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code))
    return new ValueError(`${path} is damaged.`, 'Restore it from a backup.')
  if (/^(SQLITE_(CANTOPEN|IOERR|PERM)|E[A-Z]+$)/.test(code)) {
    return new ValueError(
      `${path} cannot be read or written (${code}).`,
      'Check that its folder exists, has room, and that you may write there.',
    )
  }
  return error
}

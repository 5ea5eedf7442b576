import { readFileSync, statSync } from 'node:fs'
import { ValueError } from '../../core/formula/value-error.ts'
import { PNG_AS_TEXT } from '../../core/models/unit-cell/png.ts'
import { workbookText } from './workbook-text.ts'

export const MAX_TEXT_BYTES = 200e6

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, the Western Windows code page. Or a workbook or a PNG. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  if (String.fromCharCode(...bytes.subarray(0, 4)) === '\x89PNG')
    return PNG_AS_TEXT + Buffer.from(bytes).toString('base64')
  if (String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04') return workbookText(bytes)
  if (first === 0xd0 && second === 0xcf)
    throw new ValueError(
      'The file is an old or a locked workbook.',
      'Save it as XLSX or CSV, without a password.',
    )
  // Without a mark, UTF-16 shows in the zero half of a plain first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes)
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))
    return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return new TextDecoder('windows-1252').decode(bytes)
  }
}

/** Throws a `ValueError` that names the file. */
export function readTextFile(path: string): string {
  try {
    const stats = statSync(path)
    if (!stats.isFile()) throw new ValueError(`${path} is not a file.`, 'Name a file, not a folder.')
    if (stats.size > MAX_TEXT_BYTES)
      throw new ValueError(
        `${path} is larger than ${MAX_TEXT_BYTES / 1e6} MB.`,
        'Check that it is the right file.',
      )
    const text = decodeText(readFileSync(path))
    if (text.includes('\0')) throw new ValueError(`${path} is not a text file.`, 'Save it as plain text.')
    return text
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === undefined) throw error
    if (code === 'ENOENT') throw new ValueError(`There is no file ${path}.`, 'Check its name and folder.')
    throw new ValueError(`${path} cannot be read (${code}).`, 'Check its name, and that you may read it.')
  }
}

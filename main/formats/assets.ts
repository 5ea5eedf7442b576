import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { readTextFile } from './text-file.ts'

/** A file that ships with Porefront. This module lies in dist once it is bundled, and one folder deeper as source. */
export function readAsset(path: string): string {
  const bundled = join(import.meta.dirname, '../assets')
  return readTextFile(join(existsSync(bundled) ? bundled : join(import.meta.dirname, '../../assets'), path))
}

import { createHash } from 'node:crypto'
import type { ProjectFile } from './project-file.ts'

/** Keeps a text once, however many cases and runs use it, and gives its hash. */
export function keepContent(file: ProjectFile, text: string): string {
  const hash = createHash('sha256').update(text).digest('hex')
  file.run('INSERT OR IGNORE INTO contents VALUES (?, ?)', hash, text)
  return hash
}

export function dropUnusedContents(file: ProjectFile): void {
  file.run(
    'DELETE FROM contents WHERE hash NOT IN (SELECT hash FROM caseFiles UNION SELECT hash FROM runFiles)',
  )
}

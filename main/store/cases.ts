import { randomUUID } from 'node:crypto'
import { parseDocument } from 'yaml'
import { ValueError } from '../../core/formula/value-error.ts'
import { dropUnusedContents, keepContent } from './contents.ts'
import type { ProjectFile } from './project-file.ts'
import type { CaseInput, CaseSummary, DataFile, FileStamp, StoredCase } from './records.ts'

/** As far as they can be read: a case is saved even while it has faults. */
export function headingOf(text: string): { title: string; model: string } {
  const document = parseDocument(text)
  const [title, model] = ['title', 'model'].map((key) => {
    const value = document.get(key)
    return typeof value === 'string' || typeof value === 'number' ? String(value) : ''
  })
  return { title: title || 'Untitled case', model }
}

export class Cases {
  private readonly file: ProjectFile

  constructor(file: ProjectFile) {
    this.file = file
  }

  list(): CaseSummary[] {
    return this.file.all('SELECT id, title, model, changedAt FROM cases ORDER BY changedAt DESC')
  }

  get(id: string): StoredCase {
    const found = this.file.all<Omit<StoredCase, 'files'>>('SELECT * FROM cases WHERE id = ?', id).at(0)
    if (!found)
      throw new ValueError('This case is not in the open project.', 'Choose a case on the start screen.')
    const files = this.file.all<FileStamp>(
      'SELECT name, hash FROM caseFiles WHERE caseId = ? ORDER BY name',
      id,
    )
    return { ...found, files }
  }

  files(id: string): DataFile[] {
    return this.file.all('SELECT name, text FROM caseFiles JOIN contents USING (hash) WHERE caseId = ?', id)
  }

  /** The case that has this very text, if there is one. */
  findByText(text: string): string | undefined {
    return this.file.all<{ id: string }>('SELECT id FROM cases WHERE text = ?', text).at(0)?.id
  }

  create({ text, files }: CaseInput): string {
    const id = randomUUID()
    const { title, model } = headingOf(text)
    this.file.write(() => {
      const now = new Date().toISOString()
      this.file.run('INSERT INTO cases VALUES (?, ?, ?, 1, ?, ?)', id, title, model, now, text)
      for (const data of files) this.attach(id, data)
    })
    return id
  }

  /** `revision` is the one that the text was edited from. Gives the new one. */
  save(id: string, text: string, revision: number): number {
    const { title, model } = headingOf(text)
    return this.file.write(() => {
      this.requireRevision(id, revision)
      this.file.run(
        'UPDATE cases SET text = ?, title = ?, model = ?, changedAt = ?, revision = revision + 1 WHERE id = ?',
        ...[text, title, model, new Date().toISOString(), id],
      )
      return revision + 1
    })
  }

  requireRevision(id: string, revision: number): StoredCase {
    const stored = this.get(id)
    if (stored.revision === revision) return stored
    throw new ValueError('This case was changed in another window.', 'Keep your version as a new case.')
  }

  attach(id: string, { name, text }: DataFile): void {
    this.file.write(() => {
      this.get(id)
      this.file.run(
        'INSERT OR REPLACE INTO caseFiles VALUES (?, ?, ?)',
        id,
        name,
        keepContent(this.file, text),
      )
      dropUnusedContents(this.file)
    })
  }

  detach(id: string, name: string): void {
    this.remove('DELETE FROM caseFiles WHERE caseId = ? AND name = ?', id, name)
  }

  /** Its runs stay, each with its own copy of the input. */
  delete(id: string): void {
    this.remove('DELETE FROM cases WHERE id = ?', id)
  }

  private remove(sql: string, ...values: string[]): void {
    this.file.write(() => {
      this.file.run(sql, ...values)
      dropUnusedContents(this.file)
    })
  }
}

import { createHash } from 'node:crypto'
import type { MemberResult, MemberTask } from '../../core/studies/member.ts'
import manifest from '../../package.json' with { type: 'json' }
import { pack, unpack } from './packing.ts'
import type { ProjectFile } from './project-file.ts'

/** The members of studies that have not ended, each under the hash of all that it depends on. */
export class MemberJournal {
  private readonly file: ProjectFile
  /** Those of this study, and of them the ones that it has run itself. */
  private readonly asked = new Set<string>()
  private readonly kept = new Set<string>()

  constructor(file: ProjectFile) {
    this.file = file
  }

  find(task: MemberTask): MemberResult | undefined {
    const key = this.keyOf(task)
    const row = this.kept.has(key)
      ? undefined
      : this.file.all<{ result: Uint8Array }>('SELECT result FROM members WHERE key = ?', key).at(0)
    return row && (unpack(row.result) as MemberResult)
  }

  keep(task: MemberTask, result: MemberResult): void {
    const key = this.keyOf(task)
    this.kept.add(key)
    this.file.write(() => this.file.run('INSERT OR REPLACE INTO members VALUES (?, ?)', key, pack(result)))
  }

  clear(): void {
    this.file.write(() => {
      for (const key of this.asked) this.file.run('DELETE FROM members WHERE key = ?', key)
    })
  }

  private keyOf(task: MemberTask): string {
    const key = createHash('sha256')
      .update(JSON.stringify([manifest.version, task]))
      .digest('hex')
    this.asked.add(key)
    return key
  }
}

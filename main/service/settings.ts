import { readFileSync } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { z } from 'zod'
import { UNIT_SYSTEMS } from '../../core/formula/kinds.ts'
import { explainStorageError } from '../store/storage-errors.ts'
import type { Preferences } from './api.ts'
import { writeWholeFile } from './whole-file.ts'

export const preferencesSchema = z.strictObject({
  theme: z.enum(['system', 'light', 'dark']),
  units: z.enum([...UNIT_SYSTEMS, 'case']),
})

interface Values {
  readonly preferences: Preferences
  /** Paths of projects, the latest first. */
  readonly recent: readonly string[]
}

const schema = z.object({ preferences: preferencesSchema, recent: z.array(z.string()) })

/** What the app remembers between starts. */
export class Settings {
  values: Values = { preferences: { theme: 'system', units: 'case' }, recent: [] }
  private readonly path: string
  private writing = Promise.resolve()

  constructor(path: string) {
    this.path = path
    try {
      this.values = schema.parse(JSON.parse(readFileSync(path, 'utf8')))
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        console.error(`${path} cannot be read, so the default settings apply.`)
    }
  }

  /** Takes effect at once, whether or not it can be written. */
  change(changes: Partial<Values>): Promise<void> {
    this.values = { ...this.values, ...changes }
    const write = async () => {
      await mkdir(dirname(this.path), { recursive: true }).catch((error: unknown) => {
        throw explainStorageError(error, this.path)
      })
      await writeWholeFile(this.path, JSON.stringify(this.values, null, 2))
    }
    this.writing = this.writing.then(write, write)
    return this.writing
  }
}

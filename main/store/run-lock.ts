import { randomBytes } from 'node:crypto'
import { existsSync, rmSync } from 'node:fs'
import Database from 'better-sqlite3'
import { explainStorageError } from './storage-errors.ts'

const OWNER = /^[\da-f]{12}$/
const lockPath = (project: string, owner: string) => `${project}-live-${owner}`

/**
 * Shows other processes that runs are alive, by locking an empty file beside the project. The system
 * frees the lock however the process ends, which a process number, being reused, could not show.
 */
export class RunLock {
  readonly owner = randomBytes(6).toString('hex')
  private readonly database: Database.Database

  constructor(project: string) {
    try {
      this.database = new Database(lockPath(project, this.owner))
      this.database.pragma('journal_mode = MEMORY')
      this.database.exec('BEGIN EXCLUSIVE')
    } catch (error) {
      throw explainStorageError(error, project)
    }
  }

  release(): void {
    this.database.close()
    rmSync(this.database.name, { force: true })
  }
}

export function isAlive(project: string, owner: string): boolean {
  const path = lockPath(project, owner)
  if (!OWNER.test(owner) || !existsSync(path)) return false
  let database: Database.Database | undefined
  try {
    database = new Database(path, { readonly: true, timeout: 0 })
    database.pragma('user_version')
    return false
  } catch (error) {
    if (!(error instanceof Database.SqliteError)) throw error
    // Locked; or another user's and closed to us, and then not ours to declare dead.
    return existsSync(path)
  } finally {
    database?.close()
  }
}

export function removeDeadLock(project: string, owner: string): void {
  if (OWNER.test(owner)) rmSync(lockPath(project, owner), { force: true })
}

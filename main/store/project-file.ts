import { accessSync, closeSync, constants, openSync, readSync, realpathSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import Database from 'better-sqlite3'
import { ValueError } from '../../core/formula/value-error.ts'
import { APPLICATION_ID, migrate, MIGRATIONS, schemaVersion } from './migrations.ts'
import { explainStorageError, readOnlyError } from './storage-errors.ts'

/** `create` makes the file if there is none; `read` never writes to it. */
export type Access = 'create' | 'open' | 'read'

/** Byte positions in the header of every SQLite file. */
const HEADER = { size: 100, userVersion: 60, applicationId: 68 }

function refuseNewer(path: string, version: number): void {
  if (version <= MIGRATIONS.length) return
  throw new ValueError(
    `${path} was saved by a newer version of Porefront (project format ${version}; this one reads ${MIGRATIONS.length}). It was not changed.`,
    'Update Porefront.',
  )
}

/** Without SQLite, which may write to a file merely by opening it. */
function checkHeader(path: string): void {
  const header = Buffer.alloc(HEADER.size)
  const file = openSync(path, 'r')
  try {
    readSync(file, header)
  } finally {
    closeSync(file)
  }
  const isSqlite = header.toString('latin1').startsWith('SQLite format 3\0')
  if (!isSqlite || header.readInt32BE(HEADER.applicationId) !== APPLICATION_ID) {
    throw new ValueError(
      `${path} is not a Porefront project. It was not changed.`,
      'Choose a .porefront file, or a new name for a new project.',
    )
  }
  refuseNewer(path, header.readInt32BE(HEADER.userVersion))
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK)
    // The journal is written beside the file.
    accessSync(dirname(path), constants.W_OK)
  } catch {
    return false
  }
  // The system would let an administrator write to a file that is marked read-only.
  return (statSync(path).mode & 0o222) !== 0
}

/**
 * One open project. It uses a rollback journal and not a write-ahead log, so that between
 * transactions the one file is the whole project, and can be copied or kept on a network drive.
 */
export class ProjectFile {
  readonly path: string
  readonly isReadOnly: boolean
  readonly database: Database.Database
  private readonly statements = new Map<string, Database.Statement>()

  constructor(path: string, access: Access) {
    let database: Database.Database | undefined
    let isMadeHere = false
    try {
      const stats = statSync(path, { throwIfNoEntry: false })
      if (!stats && access !== 'create')
        throw new ValueError(`There is no project ${path}.`, 'Check its name and folder.')
      if (stats && !stats.isFile()) throw new ValueError(`${path} is not a file.`, 'Name a project file.')
      if (stats && (stats.size > 0 || access !== 'create')) checkHeader(path)
      if (!stats) closeSync(openSync(path, 'a'))
      isMadeHere = !stats
      this.path = realpathSync(path)
      this.isReadOnly = access === 'read' || !isWritable(this.path)
      this.database = database = new Database(this.path, { readonly: this.isReadOnly })
      refuseNewer(path, schemaVersion(database))
      database.pragma('foreign_keys = ON')
      // KiB. Frames pass through once, and would only fill a larger cache.
      database.pragma('cache_size = -2000')
      // Only an empty file can take this; it lets a deleted run give its space back.
      if (schemaVersion(database) === 0) database.pragma('auto_vacuum = FULL')
      migrate(database)
    } catch (error) {
      database?.close()
      if (isMadeHere && statSync(path).size === 0) rmSync(path)
      throw explainStorageError(error, path)
    }
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.explained(() => this.statement(sql).all(...values) as Row[])
  }

  /** Gives the number of rows changed. Call it inside `write`. */
  run(sql: string, ...values: unknown[]): number {
    return this.statement(sql).run(...values).changes
  }

  /** Nobody can commit while `look` runs. */
  read<T>(look: () => T): T {
    return this.explained(this.database.transaction(look))
  }

  /** Makes all of the change, or none of it. */
  write<T>(change: () => T): T {
    if (this.isReadOnly) throw readOnlyError(this.path)
    return this.explained(() => this.database.transaction(change).immediate())
  }

  /** Changes whenever another connection commits. */
  get outsideVersion(): number {
    return this.explained(() => this.database.pragma('data_version', { simple: true }) as number)
  }

  private statement(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }

  private explained<T>(action: () => T): T {
    try {
      return action()
    } catch (error) {
      throw explainStorageError(error, this.path)
    }
  }
}

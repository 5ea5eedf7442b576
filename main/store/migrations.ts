import type { Database } from 'better-sqlite3'

/** "PFRT", in the file's header. */
export const APPLICATION_ID = 0x50465254

/** Entry n makes schema version n + 1. Add to the end; a released entry never changes. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE contents (hash TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;
  CREATE TABLE cases (
    id TEXT PRIMARY KEY,
    title TEXT NOT NULL,
    model TEXT NOT NULL,
    revision INTEGER NOT NULL,
    changedAt TEXT NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE TABLE caseFiles (
    caseId TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    name TEXT NOT NULL,
    hash TEXT NOT NULL REFERENCES contents,
    PRIMARY KEY (caseId, name)
  ) STRICT;
  CREATE TABLE runs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    caseId TEXT REFERENCES cases ON DELETE SET NULL,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    title TEXT NOT NULL,
    model TEXT NOT NULL,
    display TEXT NOT NULL,
    cells INTEGER NOT NULL,
    status TEXT NOT NULL,
    owner TEXT,
    productVersion TEXT NOT NULL,
    startedAt TEXT NOT NULL,
    duration REAL NOT NULL,
    time REAL NOT NULL DEFAULT 0,
    frames INTEGER NOT NULL DEFAULT 0,
    headline BLOB
  ) STRICT;
  CREATE INDEX runsByCase ON runs (caseId);
  CREATE INDEX runsByOwner ON runs (owner) WHERE owner IS NOT NULL;
  CREATE TABLE runInputs (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    warnings BLOB NOT NULL,
    caseText TEXT NOT NULL,
    layout BLOB NOT NULL
  ) STRICT;
  CREATE TABLE runOutcomes (run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE, outcome BLOB NOT NULL) STRICT;
  CREATE TABLE runFiles (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT NOT NULL,
    hash TEXT NOT NULL REFERENCES contents,
    PRIMARY KEY (run, name)
  ) STRICT;
  CREATE TABLE runLog (run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, at TEXT NOT NULL, text TEXT NOT NULL) STRICT;
  CREATE INDEX logByRun ON runLog (run);
  CREATE TABLE frames (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    frame INTEGER NOT NULL,
    time REAL NOT NULL,
    series BLOB NOT NULL,
    ranges BLOB NOT NULL,
    PRIMARY KEY (run, frame)
  ) STRICT;
  CREATE TABLE checkpoints (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    time REAL NOT NULL,
    state BLOB NOT NULL
  ) STRICT;
  CREATE TABLE fields (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    frame INTEGER NOT NULL,
    field INTEGER NOT NULL,
    cells BLOB NOT NULL,
    PRIMARY KEY (run, frame, field)
  ) STRICT;
  CREATE TABLE members (key TEXT PRIMARY KEY, result BLOB NOT NULL) STRICT;`,
]

export const schemaVersion = (database: Database): number =>
  database.pragma('user_version', { simple: true }) as number

/** All that are due, or none. */
export function migrate(database: Database, migrations = MIGRATIONS): void {
  if (schemaVersion(database) >= migrations.length) return
  database
    .transaction(() => {
      // Read again under the lock: another process may have got here first.
      for (const statements of migrations.slice(schemaVersion(database))) database.exec(statements)
      database.pragma(`application_id = ${APPLICATION_ID}`)
      database.pragma(`user_version = ${migrations.length}`)
    })
    .immediate()
}

import { chmodSync, copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { migrate, MIGRATIONS, schemaVersion } from '../../../main/store/migrations.ts'
import { pack, unpack } from '../../../main/store/packing.ts'
import type { Access } from '../../../main/store/project-file.ts'
import { Project } from '../../../main/store/project.ts'
import { simulationOf } from '../../run-case.ts'
import { scratchFolder } from '../cli/porefront.ts'
import { COLUMN } from './cases.ts'
import { queued, recorded } from './recorded.ts'

const newPath = () => join(scratchFolder(), 'Ñandú 試験.porefront')

function opened(path = newPath(), access: Access = 'create'): Project {
  const project = new Project(path, access)
  onTestFinished(() => project.close())
  return project
}

/** The names and bytes of all that lies in the file's folder. */
const snapshot = (path: string) =>
  readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name)).toString('base64')])

test('a run reads back to the last bit, from a project that is one file', () => {
  const path = newPath()
  const id = recorded(opened(path))
  const project = opened(path, 'read')
  const simulation = simulationOf(COLUMN)
  const events = [...simulation.run()]
  const frames = events.flatMap((event) => (event.type === 'frame' ? [event.frame] : []))
  const record = project.record(id)

  expect(record).toMatchObject({ name: 'Run 1', status: 'finished', caseText: COLUMN })
  expect(record.layout).toEqual(simulation.layout)
  expect({ type: 'end', outcome: record.outcome }).toEqual(events.at(-1))
  expect(
    record.rows.map(({ time, series }, at) => ({
      time,
      series,
      fields: frames[at].fields.map((_, field) => record.field(at, field)),
    })),
  ).toEqual(frames)
  expect(project.frames.rows(id, 4)[0].ranges.slice(2, 4)).toEqual([
    Math.min(...frames[4].fields[1]),
    Math.max(...frames[4].fields[1]),
  ])
  expect(project.frames.history(id, 1, 19, 2)).toEqual(frames.slice(2).map(({ fields }) => fields[1][19]))
  expect(() => project.frames.history(id, 0, 20, 0)).toThrow('no such cell')
  expect(readdirSync(dirname(path))).toHaveLength(1)
})

test('packing keeps what JSON would lose', () => {
  const value = {
    a: [NaN, -Infinity, 0.1 + 0.2],
    b: Float64Array.of(1, 2, 3).subarray(1),
    c: Int32Array.of(-7),
  }
  expect(unpack(pack(value))).toEqual(value)
})

test('a project of schema version 1 opens, with its case, file and run', () => {
  const path = newPath()
  copyFileSync(join(import.meta.dirname, 'version-1.porefront'), path)
  const project = opened(path, 'open')
  const [run] = project.runs.list()
  expect(schemaVersion(project.file.database)).toBe(MIGRATIONS.length)
  expect(run).toMatchObject({ name: 'Run 1', status: 'finished', model: 'thermal', frames: 3, time: 86400 })
  expect(project.runs.caseInput(run.id).files).toEqual([
    { name: 'rock.grdecl', text: 'PORO\n5*0.3 5*0.38 /\n' },
  ])
  expect(project.cases.list()).toHaveLength(1)
  const record = project.record(run.id)
  expect(record.layout.mesh.corners).toHaveLength(80)
  // 200 °F
  expect(record.field(0, 0)[9]).toBeCloseTo(366.483, 3)
})

test('migrations run in order from the version of the file, and all or none', () => {
  const { database } = opened().file
  const addition = 'CREATE TABLE studies (id TEXT)'
  expect(() => migrate(database, [...MIGRATIONS, addition, 'NONSENSE'])).toThrow('syntax')
  expect(schemaVersion(database)).toBe(MIGRATIONS.length)
  migrate(database, [...MIGRATIONS, addition, 'ALTER TABLE studies ADD name TEXT'])
  expect(schemaVersion(database)).toBe(MIGRATIONS.length + 2)
  expect(database.prepare('SELECT name FROM studies').all()).toEqual([])
})

const sqlite = (statements: string) => (path: string) => void new Database(path).exec(statements).close()

test.each<[string, (path: string) => void, string]>([
  ['a text', (path) => writeFileSync(path, COLUMN), 'is not a Porefront project'],
  [
    "another program's database",
    sqlite('PRAGMA journal_mode = WAL; CREATE TABLE runs (a)'),
    'is not a Porefront project',
  ],
  [
    'a newer project',
    (path) => {
      new Project(path, 'create').close()
      sqlite('PRAGMA user_version = 999')(path)
    },
    'a newer version of Porefront',
  ],
  [
    'half a project',
    (path) => {
      new Project(path, 'create').close()
      writeFileSync(path, readFileSync(path).subarray(0, 9000))
    },
    'is damaged',
  ],
])('%s is refused, and not changed', (_, make, message) => {
  const path = newPath()
  make(path)
  const before = snapshot(path)
  for (const access of ['create', 'open'] as const)
    expect(() => opened(path, access).runs.list()).toThrow(message)
  expect(snapshot(path)).toEqual(before)
})

test('opening makes no file, and says what is wrong with a path', () => {
  const path = newPath()
  expect(() => opened(path, 'open')).toThrow('There is no project')
  expect(() => opened(dirname(path))).toThrow('is not a file')
  expect(() => opened(join(path, 'below'))).toThrow('cannot be read or written')
  expect(snapshot(path)).toEqual([])
})

test('a read-only project can be read, refuses every change, and stays as it is', () => {
  const path = newPath()
  const first = new Project(path, 'create')
  const id = recorded(first)
  queued(first)
  first.close()
  chmodSync(path, 0o444)
  const before = snapshot(path)

  const project = opened(path, 'open')
  expect(project.runs.list().map(({ status }) => status)).toEqual(['interrupted', 'finished'])
  expect(project.record(id).rows).toHaveLength(5)
  const changes = [
    () => project.cases.create({ text: COLUMN, files: [] }),
    () => project.runs.annotate(id, { name: 'x' }),
    () => project.runs.delete(id),
    () => queued(project),
  ]
  for (const change of changes) expect(change).toThrow('is read-only')
  expect(snapshot(path)).toEqual(before)
})

test('on a full disk a change is refused whole', () => {
  const path = newPath()
  const project = opened(path)
  const id = project.cases.create({ text: COLUMN, files: [] })
  project.file.database.pragma('max_page_count = 1')
  const before = snapshot(path)
  expect(() => project.cases.save(id, COLUMN + '#'.repeat(1e5), 1)).toThrow('disk is full')
  expect(() => queued(project, { title: 'x'.repeat(1e5) })).toThrow('disk is full')
  expect(snapshot(path)).toEqual(before)
  expect(project.cases.get(id)).toMatchObject({ text: COLUMN, revision: 1 })
})

test('a run is live for as long as its owner holds it, and a copy of the project does not inherit that', () => {
  const path = newPath()
  const owner = new Project(path, 'create')
  const id = queued(owner)
  const other = opened(path, 'open')
  expect(other.runs.active()).toMatchObject([{ id, status: 'queued' }])
  expect(() => other.runs.delete(id)).toThrow('has not ended')
  const copy = newPath()
  copyFileSync(path, copy)
  expect(opened(copy).runs.summary(id).status).toBe('interrupted')
  owner.close()
  expect(other.runs.state(id)).toMatchObject({
    status: 'interrupted',
    reason: expect.stringContaining('stopped'),
  })
})

test('a save from an outdated revision does not overwrite', () => {
  const { cases } = opened()
  const id = cases.create({ text: 'title: a', files: [] })
  expect(cases.save(id, 'title: b', 1)).toBe(2)
  expect(() => cases.save(id, 'title: c', 1)).toThrow('another window')
  expect(cases.get(id)).toMatchObject({ text: 'title: b', title: 'b' })
})

test('the history is searched by words, in any case and script, and comes in pages', () => {
  const project = opened()
  const ids = [1, 2, 3].map(() => recorded(project))
  project.runs.annotate(ids[0], { name: 'Ñandú 試験' })
  project.runs.annotate(ids[1], { notes: "100% o'clock" })
  const found = (search: string) => project.runs.list({ search }).map(({ number }) => number)
  expect(['ÑANDÚ', 'nandu column', '試', '%', "'", '_', 'finished'].map(found)).toEqual([
    [1],
    [1],
    [1],
    [2],
    [2],
    [],
    [3, 2, 1],
  ])
  expect(project.runs.list({ before: 3, limit: 1 })).toMatchObject([{ number: 2 }])
})

test('a run keeps its files when its case goes, and deleting it gives the space back', () => {
  const path = newPath()
  const project = opened(path)
  const empty = statSync(path).size
  const input = { text: COLUMN, files: [{ name: 'rock', text: 'x'.repeat(1e6) }] }
  const caseId = project.cases.create(input)
  const id = project.recorder.queue({ input, caseId, layout: simulationOf(COLUMN).layout, warnings: [] })
  expect(statSync(path).size).toBeLessThan(1.5e6)
  project.recorder.stop(id, 'cancelled', 'Cancelled.')
  project.cases.delete(caseId)
  expect(project.runs.caseInput(id)).toEqual(input)
  project.runs.delete(id)
  expect(statSync(path).size).toBe(empty)
})

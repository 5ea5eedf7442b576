import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { CaseText } from '../../../core/case/case-text.ts'
import { textWithSettings } from '../../../core/case/settings.ts'
import { Project } from '../../../main/store/project.ts'
import { example } from '../../run-case.ts'
import { COMMAND } from '../browser/served.ts'
import { caseFile, porefront, scratchFolder } from '../cli/porefront.ts'
import { COLUMN, ENDLESS, PATIENTLY, ROCK_FILE, withRockFile } from './cases.ts'

const runsOf = (path: string) => JSON.parse(porefront('runs', '--project', path, '--json').stdout)

function inspect<T>(path: string, look: (project: Project) => T): T {
  const project = new Project(path, 'read')
  try {
    expect(project.file.database.pragma('integrity_check', { simple: true })).toBe('ok')
    return look(project)
  } finally {
    project.close()
  }
}

test('the stored input, with its settings and files, runs to the same numbers', () => {
  const [folder, elsewhere] = [scratchFolder(), scratchFolder()]
  const path = join(folder, 'p.porefront')
  writeFileSync(join(folder, 'rock.grdecl'), ROCK_FILE)
  const file = caseFile(withRockFile(example('oxygen-fireflood')), folder)
  const first = porefront(
    'run',
    file,
    '--project',
    path,
    '--json',
    '--set',
    'schedule[1].injector.rate=150 lbmol/d',
  )
  expect(porefront('run', file, '--project', path).status).toBe(0)

  const runs = runsOf(path)
  expect(runs).toMatchObject([
    { number: 1, status: 'finished', frames: 3 },
    { number: 2, caseId: runs[0].caseId },
  ])
  expect(porefront('runs', '--project', path).stdout).toMatch(/1 +finished .* Run 1: Oxygen/)
  const { text, files } = inspect(path, (project) => project.runs.caseInput(runs[0].id))
  expect(text).toContain('# per volume of grains')
  for (const data of files) writeFileSync(join(elsewhere, data.name), data.text)
  expect(porefront('run', caseFile(text, elsewhere), '--json').stdout).toBe(first.stdout)
})

test.each([
  ['an alias', 'a: &x { b: 1 }\nc: *x\n', 'c.b=2', { a: { b: 1 }, c: { b: 2 } }],
  ['an anchor inside what is replaced', 'a: { b: &x 1 }\nc: *x\n', 'a=3', { a: 3, c: 1 }],
  [
    'a merge',
    'a: &x { b: { d: 1, e: 2 } }\nc: { <<: *x }\n',
    'c.b.d=5',
    { a: { b: { d: 1, e: 2 } }, c: { b: { d: 5, e: 2 } } },
  ],
  ['spaces from a word processor', 'a:\u00a01\nb: 2\n', 'a=3', { a: 3, b: 2 }],
])('a setting is stored exactly, past %s', (_, text, setting, values) => {
  expect(new CaseText(textWithSettings(text, [setting])).values).toEqual(values)
})

test('--out writes the same tables with a project and without, and leaves nothing else', () => {
  const [file, plain, kept] = [caseFile(COLUMN), scratchFolder(), scratchFolder()]
  expect(porefront('run', file, '--out', plain).status).toBe(0)
  expect(porefront('run', file, '--out', kept, '--project', join(scratchFolder(), 'p')).status).toBe(0)
  expect(readdirSync(plain)).toEqual(readdirSync(kept))
  expect(readdirSync(plain)).toEqual(expect.arrayContaining(['series.csv', 'report.pdf', 'results.xlsx']))
  for (const name of [
    'series.csv',
    'final-fields.csv',
    join('frames', readdirSync(join(plain, 'frames'))[2]),
  ])
    expect(readFileSync(join(plain, name), 'utf8')).toBe(readFileSync(join(kept, name), 'utf8'))
})

test('a run of another process reads as running, and once that is killed as interrupted, with its frames', async () => {
  const folder = scratchFolder()
  const path = join(folder, 'p.porefront')
  new Project(path, 'create').close()
  const child = spawn(process.execPath, [COMMAND, 'run', caseFile(ENDLESS), '--project', path], {
    stdio: 'ignore',
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  await vi.waitFor(() => expect(runsOf(path)[0].frames).toBeGreaterThan(2), PATIENTLY)
  expect(runsOf(path)[0].status).toBe('running')
  child.kill('SIGKILL')
  await once(child, 'exit')

  const [run] = runsOf(path)
  expect(run.status).toBe('interrupted')
  inspect(path, (project) => {
    const record = project.record(run.id)
    expect(record.rows.map(({ time }) => time)).toEqual(
      Array.from({ length: run.frames }, (_, at) => 1200 * at),
    )
    expect(record.field(run.frames - 1, 0)).toHaveLength(20)
  })
  expect(readdirSync(folder).filter((name) => name.includes('-live-'))).toEqual([])
})

test.skipIf(process.platform === 'win32')(
  'when the disk fills in mid-run it says so, and the project stays whole',
  () => {
    const path = join(scratchFolder(), 'p.porefront')
    porefront('run', caseFile(COLUMN), '--project', path)
    // The system refuses to let a file grow beyond this many blocks.
    const limited = ['-c', 'ulimit -f 400 && exec "$@"', 'sh', process.execPath, COMMAND]
    const hungry = caseFile(ENDLESS.replace('0.5 s', '10 min'))
    const { status, stderr } = spawnSync('sh', [...limited, 'run', hungry, '--project', path], {
      encoding: 'utf8',
    })
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringMatching(/disk is full[^]*Mend: Free some space/),
    })
    const runs = runsOf(path)
    expect(runs).toMatchObject([{ status: 'finished', frames: 5 }, { status: 'interrupted' }])
    expect(inspect(path, (project) => project.frames.rows(runs[1].id))).toHaveLength(runs[1].frames)
  },
)

test('a file that is no project, or is read-only, is refused by exit 2 before anything is run', () => {
  const file = caseFile(COLUMN)
  const locked = join(scratchFolder(), 'p.porefront')
  new Project(locked, 'create').close()
  chmodSync(locked, 0o444)
  const refusal = (cause: string) => ({ status: 2, stdout: '', stderr: expect.stringContaining(cause) })
  expect(porefront('run', file, '--project', locked)).toEqual(refusal('is read-only'))
  for (const command of [['run', file], ['runs'], ['serve']])
    expect(porefront(...command, '--project', file)).toEqual(refusal('is not a Porefront project'))
  expect(readFileSync(file, 'utf8')).toBe(COLUMN)
})

import { Queue } from 'bullmq'
import { Redis } from 'ioredis'
import { spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { threadPool } from '../../../main/members/thread-pool.ts'
import { Project } from '../../../main/store/project.ts'
import { example, expectClose, finished } from '../../run-case.ts'
import { caseFile, porefront, scratchFolder } from '../cli/porefront.ts'

const COMMAND = resolve(import.meta.dirname, '../../../bin/porefront.js')
const PASSWORD = 'open-sesame'
const WAITING = { timeout: 100_000, interval: 50 }
const hasRedis = spawnSync('redis-server', ['--version']).status === 0 || process.env.CI === 'true'
const sweep = (members: number) =>
  `${example('copper-column')}study: { kind: latin-hypercube, members: ${members}, vary: [{ path: ore.dispersivity, from: 1 cm, to: 10 cm }] }\n`

function start(command: string, ...args: string[]) {
  const child: ChildProcess = spawn(command, args)
  const heard = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (heard[stream] += text))
  onTestFinished(() => void child.kill('SIGKILL'))
  return { child, heard, ended: once(child, 'close') }
}

/** One that was free a moment ago. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as { port: number }
  await new Promise((done) => server.close(done))
  return port
}

async function ownRedis() {
  const port = await freePort()
  const { heard } = start(
    'redis-server',
    '--port',
    String(port),
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--requirepass',
    PASSWORD,
    '--dir',
    scratchFolder(),
  )
  await vi.waitFor(() => expect(heard.stdout).toMatch(/Ready to accept/), WAITING)
  return `redis://:${PASSWORD}@127.0.0.1:${port}`
}

const worker = (url: string) => start(process.execPath, COMMAND, 'worker', '--redis', url, '--threads', '1')

test('threads give the numbers that one thread does, and their absence is reported', () => {
  const tables = (openPool?: () => ReturnType<typeof threadPool>) =>
    finished(sweep(3), { openPool, settings: ['schedule[1].for=5 d'] }).outcome
  const [alone, threaded, broken] = [
    undefined,
    () => threadPool(2),
    () => threadPool(2, new URL('file:///absent.js'), 300),
  ].map(tables)
  expect(threaded.tables).toEqual(alone.tables)
  expect(broken.tables).toEqual(alone.tables)
  expect([threaded.warnings, broken.warnings]).toEqual([
    [],
    ['Threads did not start, so the members ran one at a time.'],
  ])
})

test('a study that is killed goes on from its last member, and is one run in the history', async () => {
  const folder = scratchFolder()
  const args = ['run', caseFile(sweep(12), folder), '--json', '--project', join(folder, 'kept.porefront')]
  const inProject = <T>(read: (project: Project) => T) => {
    const project = new Project(args[4], 'read')
    try {
      return read(project)
    } finally {
      project.close()
    }
  }
  const keptMembers = () => inProject(({ file }) => file.all('SELECT key FROM members').length)
  const first = start(process.execPath, COMMAND, ...args, '--threads', '1')
  await vi.waitFor(() => expect(keptMembers()).toBeGreaterThanOrEqual(3), WAITING)
  first.child.kill('SIGKILL')
  await first.ended
  const done = keptMembers()
  const resumed = JSON.parse(porefront(...args).stdout)
  expect(resumed.warnings).toEqual([
    `${done} members were taken from an earlier run of this study that did not end.`,
  ])
  expect(resumed.tables).toEqual(JSON.parse(porefront(...args.slice(0, 3)).stdout).tables)
  expect(keptMembers()).toBe(0)
  expect(inProject(({ runs }) => runs.list({}).map(({ status }) => status))).toEqual([
    'finished',
    'interrupted',
  ])
})

test.runIf(hasRedis)(
  'killing one of two workers loses and repeats no result, and the numbers are the local ones',
  async () => {
    const [url, folder] = [await ownRedis(), scratchFolder()]
    const [path, project] = [caseFile(sweep(8), folder), join(folder, 'kept.porefront')]
    const [doomed, survivor] = [worker(url), worker(url)]
    doomed.child.stderr.on(
      'data',
      () => doomed.heard.stderr.includes('started') && doomed.child.kill('SIGKILL'),
    )
    await vi.waitFor(
      () => [doomed, survivor].forEach(({ heard }) => expect(heard.stderr).toMatch(/takes members/)),
      WAITING,
    )
    const study = start(
      process.execPath,
      COMMAND,
      'run',
      path,
      '--json',
      '--redis',
      url,
      '--project',
      project,
    )
    expect(await study.ended).toEqual([0, null])

    const members = (text: string, what: string) =>
      [...text.matchAll(new RegExp(`Member (\\d+) ${what}`, 'g'))].map(([, id]) => +id).sort()
    expect(members(doomed.heard.stderr, 'started')).toHaveLength(1)
    await vi.waitFor(
      () =>
        expect(members(doomed.heard.stderr + survivor.heard.stderr, 'done')).toEqual([
          1, 2, 3, 4, 5, 6, 7, 8,
        ]),
      WAITING,
    )
    expect(JSON.parse(study.heard.stdout).tables).toEqual(
      JSON.parse(porefront('run', path, '--json').stdout).tables,
    )
    for (const text of [
      study.heard.stdout,
      study.heard.stderr,
      survivor.heard.stderr,
      readFileSync(project, 'latin1'),
    ])
      expect(text).not.toContain(PASSWORD)
  },
)

test.runIf(hasRedis)('a worker refuses another version, and checks what it is given', async () => {
  const url = await ownRedis()
  worker(url)
  const connection = new Redis(url)
  const queue = new Queue('porefront-members', { connection })
  onTestFinished(() => connection.disconnect())
  const task = { text: sweep(1), files: {}, settings: [], wanted: [] }
  for (const [data, reason] of [
    [{ version: '0.0.1', task }, /study is from 0.0.1/],
    [{ run: 'anything' }, /not a member/],
  ] as const) {
    const { id } = await queue.add('member', data)
    await vi.waitFor(async () => expect((await queue.getJob(id)).failedReason).toMatch(reason), WAITING)
  }
  const wrong = porefront('worker', '--redis', url.replace(PASSWORD, 'mistaken'))
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringMatching(/refused the password/) })
  expect(wrong.stderr).not.toContain('mistaken')
})

test('a Redis that is not there gives a clear message, without the password', async () => {
  const url = `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`
  const results = [porefront('worker', '--redis', url), porefront('run', caseFile(sweep(2)), '--redis', url)]
  expect(results.map(({ status }) => status)).toEqual([2, 3])
  for (const { stderr } of results) {
    expect(stderr).toMatch(/Redis at 127.0.0.1:\d+ cannot be reached \(ECONNREFUSED\)/)
    expect(stderr).not.toContain(PASSWORD)
  }
})

test('porefront fit prints values, standard errors and the rmse, and carries them into another case', () => {
  const folder = scratchFolder()
  const text =
    'porefront: 1\nmodel: oxidation\npools:\n  fuel: { rate: 1 1/h, temperature: 600 K, energy: 100 kJ/mol } # a guess\nschedule: [{ for: 3 h, temperature: 600 K }]\n'
  const [path, data, saved] = [caseFile(text, folder), join(folder, 'lab.csv'), join(folder, 'field.yaml')]
  writeFileSync(
    data,
    [
      'Hours;Burnt [%]',
      ...[0.5, 1, 2, 3].map((hours) => `${hours};${(100 - 100 * Math.exp(-0.4 * hours)).toFixed(2)}`),
    ]
      .join('\n')
      .replaceAll('.', ','),
  )
  const { status, stdout } = porefront(
    'fit',
    path,
    data,
    '--match',
    'conversion=Burnt',
    '--vary',
    'pools.fuel.rate=0.1 1/h..',
    '--json',
    '--into',
    path,
    '--save',
    saved,
  )
  const { values } = JSON.parse(stdout)
  expect([status, Object.keys(values)]).toEqual([
    0,
    ['pools.fuel.rate', 'pools.fuel.rate.standardError', 'rmse'],
  ])
  expectClose(values['pools.fuel.rate'] * 3600, 0.4, 1e-3)
  expect(values.rmse).toBeLessThan(5e-5)
  expect(readFileSync(saved, 'utf8')).toMatch(/rate: 0\.(39|40)\d* 1\/h.*# a guess/)
})

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { checkpointPacer } from '../../../main/solver/continuing.ts'
import { Project } from '../../../main/store/project.ts'
import { COMMAND } from '../browser/served.ts'
import { COLUMN, ENDLESS, PATIENTLY } from '../store/cases.ts'
import { caseFile, porefront, scratchFolder } from './porefront.ts'

function setUp(text: string) {
  const [file, path] = [caseFile(text), join(scratchFolder(), 'p.porefront')]
  const run = (...args: string[]) => porefront('run', file, '--json', '--fields', ...args)
  const runs = () => JSON.parse(porefront('runs', '--project', path, '--json').stdout || '[]')
  return { file, path, run, runs }
}

test('a finished run goes on with a longer schedule, and the new run holds all the frames', () => {
  const { path, run, runs } = setUp(COLUMN)
  const longer = ['--set', 'schedule[1].for=2 d']
  run('--project', path)
  const continued = run('--project', path, '--continue', '1', ...longer)
  expect(continued.stdout).toBe(run(...longer).stdout)
  const [first, second] = runs()
  expect([first, second]).toMatchObject([
    { frames: 5, checkpointTime: 86400 },
    { frames: 9, checkpointTime: 172800, status: 'finished' },
  ])
  const project = new Project(path, 'open')
  onTestFinished(() => project.close())
  const early = project.frames.field(first.id, 2, 0)
  project.runs.delete(first.id)
  expect(project.frames.field(second.id, 2, 0)).toEqual(early)
})

test('a killed run goes on from its last checkpoint as if unbroken', async () => {
  const { file, path, run, runs } = setUp(ENDLESS)
  const child = spawn(process.execPath, [COMMAND, 'run', file, '--project', path], { stdio: 'ignore' })
  onTestFinished(() => void child.kill('SIGKILL'))
  await vi.waitFor(() => expect(runs()[0].checkpointTime).toBeGreaterThan(0), PATIENTLY)
  child.kill('SIGKILL')
  await once(child, 'exit')
  const [{ status, checkpointTime }] = runs()
  expect(status).toBe('interrupted')
  const shorter = ['--set', `schedule[1].for=${checkpointTime + 2400} s`]
  const continued = run('--project', path, '--continue', '1', ...shorter)
  expect(continued.status).toBe(0)
  expect(continued.stdout).toBe(run(...shorter).stdout)
})

test('what cannot be continued is refused, and no run is added', () => {
  const { path, run, runs } = setUp(COLUMN)
  run('--project', path)
  for (const [args, message] of [
    [['--continue', '1'], /Add --project/],
    [['--project', path, '--continue', '7'], /no run 7/],
    [['--project', path, '--continue', '1'], /reached the end of "schedule"/],
    [['--project', path, '--continue', '1', '--set', 'ore.porosity=0.3'], /differs from the run's in "ore"/],
  ] as const) {
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
  }
  expect(runs()).toHaveLength(1)
})

test('checkpoints come every two seconds at first, then further apart, and at the end', () => {
  let moment = 0
  const isDue = checkpointPacer(() => moment)
  const at = (seconds: number, isLast = false) => ((moment = 1000 * seconds), isDue(isLast))
  expect([at(1), at(2), at(3), at(100), at(105), at(112)]).toEqual([false, true, false, true, false, true])
  expect(at(112, true)).toBe(true)
})

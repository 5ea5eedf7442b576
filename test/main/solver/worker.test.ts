import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { nodeLaunch } from '../../../main/solver/node-launch.ts'
import type { FromWorker } from '../../../main/solver/protocol.ts'
import { WorkerProcess } from '../../../main/solver/worker-process.ts'
import { ROOT } from '../browser/served.ts'
import { COLUMN, ENDLESS, PATIENTLY } from '../store/cases.ts'

const launch = nodeLaunch(join(ROOT, 'dist/worker.js'))

test('the solver stands still until its last batch is saved', async () => {
  const messages: FromWorker[] = []
  const child = launch({ onMessage: (message) => messages.push(message), onExit: () => {} })
  onTestFinished(() => child.kill())
  child.send({ type: 'run', task: { text: ENDLESS, files: [] } })
  await vi.waitFor(() => expect(messages).toHaveLength(1), PATIENTLY)
  // A solver that went on computing could not answer this.
  child.send({ type: 'check', task: { text: COLUMN, files: [] } })
  await vi.waitFor(() => expect(messages.map(({ type }) => type)).toEqual(['batch', 'done']), PATIENTLY)
  child.send({ type: 'saved' })
  await vi.waitFor(
    () => expect(messages.map(({ type }) => type)).toEqual(['batch', 'done', 'batch']),
    PATIENTLY,
  )
})

test('a worker that dies fails its job, and the next job gets a new one', async () => {
  const launches = [nodeLaunch(join(ROOT, 'main/solver/protocol.ts')), launch]
  const worker = new WorkerProcess((listeners) => launches.shift()!(listeners))
  onTestFinished(() => worker.close())
  const [lost, served] = [1, 2].map(() => worker.do('check', { text: COLUMN, files: [] }))
  await expect(lost).rejects.toThrow('ended unexpectedly')
  expect((await served).preview?.layout.cells).toBe(20)
})

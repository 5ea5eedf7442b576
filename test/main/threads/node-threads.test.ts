import { expect, test, vi } from 'vitest'
import { Arena } from '../../../core/kernels/arena.ts'
import { i32, when } from '../../../core/kernels/instructions.ts'
import { ModuleBuilder } from '../../../core/kernels/module-builder.ts'
import { Team } from '../../../core/kernels/team.ts'
import { nodeThreads } from '../../../main/threads/node-threads.ts'
import { collect, floodedBox } from '../../core/models/runs.ts'
import { example, expectClose, simulationOf } from '../../run-case.ts'

const box = simulationOf(floodedBox(26, 26, 9))

test('results are the same whether the threads work, never come or cannot be started', () => {
  const real = collect(box, { threads: nodeThreads(3) })
  const absent = collect(box, { threads: { count: 3, start: () => undefined } })
  const start = () => {
    throw new Error('No room.')
  }
  const refused = collect(box, { threads: { count: 3, start } })
  expect(real.outcome.status).toBe('finished')
  expect(absent.frames).toEqual(real.frames)
  expect(refused.frames).toEqual(real.frames)
  expect(absent.outcome.threads).toBe(1)
  expect(absent.outcome.warnings.join()).toMatch(/Only 1 of 3 threads came/)
  expect(refused.outcome.warnings.join()).toMatch(/could not be started: No room/)
})

test('another number of threads agrees within the tolerances, also from a checkpoint', () => {
  const one = collect(box, { wantsCheckpoint: () => true })
  const runs = [undefined, one.checkpoints[0]].map((resume) =>
    collect(box, { threads: nodeThreads(2), resume }),
  )
  const column = box.layout.series.findIndex(({ name }) => name === 'produced.crude')
  for (const { frames, outcome } of runs) {
    expectClose(frames.at(-1)!.series[column], one.frames.at(-1)!.series[column], 1e-3)
    for (const { relativeError } of outcome.balances) expect(relativeError).toBeLessThan(1e-6)
  }
})

test('a small case starts no thread', () => {
  const start = vi.fn()
  const { outcome } = collect(simulationOf(example('copper-column')), { threads: { count: 8, start } })
  expect(start).not.toHaveBeenCalled()
  expect(outcome).toMatchObject({ threads: 1, warnings: [] })
})

test('a real thread joins, and a fault in its part reaches the caller', async () => {
  const team = new Team(2)
  const module = new ModuleBuilder()
  module.define('strayStore', ['i32'], [], ([part]) =>
    when(part.get, i32.store(i32.constant(2 ** 30), part.get)),
  )
  const [job] = module.share(new Arena(team)).jobs
  team.start(nodeThreads(2))
  await expect.poll(() => team.present, { timeout: 100_000 }).toBe(2)
  expect(job).toThrow(/out of bounds|failed on a thread/)
  team.dismiss()
})

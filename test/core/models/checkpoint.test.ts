import { describe, expect, test } from 'vitest'
import type { ReadOptions } from '../../../core/case/read-case.ts'
import type { Checkpoint } from '../../../core/models/checkpoint.ts'
import { pack, unpack } from '../../../main/store/packing.ts'
import { ROCK_FILE, withRockFile } from '../../main/store/cases.ts'
import { DAY, example, simulationOf } from '../../run-case.ts'
import { collect, floodedBox } from './runs.ts'

/** As a project file gives it back. */
const stored = (checkpoint: Checkpoint) => unpack(pack(checkpoint)) as Checkpoint
const read = (text: string | object, ...settings: string[]) => simulationOf(text, { settings })
const withCheckpoints = (simulation: ReturnType<typeof read>) =>
  collect(simulation, { wantsCheckpoint: () => true })

const PONDS = ['geometry.cellSize=2.5 m', 'report.every=40 d']

describe('a run that goes on from a checkpoint equals the unbroken run, bit for bit', () => {
  test.each([
    [
      'a fire, with its peaks and fronts',
      example('oxygen-fireflood'),
      ['report.every=40 d', 'numerics.timeAccuracy=0.1'],
    ],
    ['lifts, ponds and a storm', example('three-lift-heap'), PONDS],
    ['air and heat of reaction', example('sulphide-heap'), ['geometry.cellSize=2 m', 'schedule[1].for=20 d']],
    ['heat on streamlines', example('hot-water-streamlines'), ['schedule[1].for=30 d', 'report.every=10 d']],
    ['a box solved with multigrid', floodedBox(12, 12, 4), ['numerics.linearSolver=iterative']],
  ])('%s', (_, text, settings) => {
    const simulation = read(text, ...settings)
    const unbroken = collect(simulation)
    const { checkpoints } = withCheckpoints(simulation)
    expect(unbroken.outcome.status).toBe('finished')
    for (const at of new Set([0, (checkpoints.length - 1) >> 1, checkpoints.length - 2])) {
      const resumed = collect(read(text, ...settings), { resume: stored(checkpoints[at]) })
      expect(resumed.frames).toEqual(unbroken.frames.slice(at + 2))
      expect(resumed.outcome).toEqual(unbroken.outcome)
    }
  })
})

describe('a finished run with a new schedule equals a run of that schedule from the start', () => {
  const fire = (...stages: string[]) => [
    `schedule=[${stages.join()}]`,
    'report.every=20 d',
    'numerics.timeAccuracy=0.1',
  ]
  const burn = (days: number, rate = 300) =>
    `{ for: ${days} d, injector: { inject: { O2: 1 }, rate: ${rate} lbmol/d, temperature: 200 degF }, producer: { pressure: 60 psi } }`
  const leach = (...stages: [days: number, rate: number][]) => [
    `schedule=[${stages.map(([days, rate]) => `{ for: ${days} d, irrigation: ${rate} L/h/m2, feed: { acid: 10 g/L } }`).join()}]`,
    'report.every=5 d',
  ]

  test.each([
    ['a longer stage', 'oxygen-fireflood', fire(burn(40)), fire(burn(80))],
    ['another rate of oxygen', 'oxygen-fireflood', fire(burn(40)), fire(burn(40), burn(40, 150))],
    [
      'an irrigation that was constant and now changes',
      'copper-column',
      leach([10, 8]),
      leach([10, 8], [10, 3]),
    ],
  ])('%s', (_, name, first, second) => {
    const { checkpoints, frames } = withCheckpoints(read(example(name), ...first))
    const branch = read(example(name), ...second, 'title=A branch')
    const resumed = collect(branch, { resume: stored(checkpoints.at(-1)!) })
    const unbroken = collect(branch)
    const [joined, expected] = [[...frames, ...resumed.frames], unbroken.frames].map((all) =>
      all.map(({ series }) => series),
    )
    expect(joined).toHaveLength(expected.length)
    // A value that no longer folds into the formulas rounds differently.
    branch.layout.series.forEach(({ name: output }, column) => {
      const size = Math.max(...expected.map((row) => Math.abs(row[column])))
      const error = Math.max(...expected.map((row, at) => Math.abs(row[column] - joined[at][column])))
      expect(error, output).toBeLessThanOrEqual(1e-9 * size + 1e-15)
    })
    expect(resumed.outcome.steps).toBe(unbroken.outcome.steps)
    for (const { relativeError } of resumed.outcome.balances) expect(relativeError).toBeLessThan(1e-6)
  })
})

describe('a checkpoint is refused', () => {
  const text = withRockFile(example('oxygen-fireflood'))
  const base = ['schedule[1].for=2 d', 'report.every=1 d']
  const changed = (settings: string[], readFile: ReadOptions['readFile'] = () => ROCK_FILE) =>
    simulationOf(text, { settings: [...base, ...settings], readFile })
  const [first, last] = withCheckpoints(changed([])).checkpoints

  test.each([
    ['rock.heatCapacity=30 Btu/ft3/degF', /differs from the run's in "rock"/],
    ['components.O2.viscosity=0.03 cP', /in "components"/],
    ['numerics.timeAccuracy=2', /in "numerics"/],
    ['schedule[1].injector.rate=100 lbmol/d', /Stage 1 of "schedule" differs from the run's before 1 d/],
    ['schedule[1].for=0.5 d', /Stage 1 of "schedule"/],
  ])('by a case with %s', (setting, message) => {
    expect(changed([setting]).objectionTo?.(first)).toMatch(message)
    expect(() => collect(changed([setting]), { resume: first })).toThrow(message)
  })

  test('by a case whose file has changed', () => {
    expect(changed([], () => `${ROCK_FILE}\n-- revised`).objectionTo?.(first)).toMatch(
      /file "rock.grdecl" differs/,
    )
  })

  test('from another version', () => {
    expect(changed([]).objectionTo?.({ ...first, version: '0.0.1' })).toMatch(/made by Porefront 0\.0\.1/)
  })

  test('when nothing is left to do', () => {
    expect(changed([]).objectionTo?.(last)).toMatch(/reached the end of "schedule", at 2 d/)
  })

  test('by a method that has none', () => {
    expect(read(example('heap-wetting'), 'method=mixed-fv').objectionTo?.(first)).toMatch(/cannot go on/)
  })

  test('but not for a new title or report', () => {
    const { frames } = collect(changed(['title=Other', 'report.every=0.5 d']), { resume: first })
    expect(frames.map(({ time }) => time / DAY)).toEqual([1.5, 2])
  })
})

import { expect, test, vi } from 'vitest'
import { attempt, example, expectClose, expectWithin, finished, problemsOf } from '../../run-case.ts'

/** Burns to 1 − exp(−rate × time). */
const oven = (study: object) => ({
  model: 'oxidation',
  pools: { fuel: { rate: '1 1/h', temperature: '600 K', energy: '100 kJ/mol' } },
  schedule: [{ for: '1 h', temperature: '600 K' }],
  report: { every: '10 h' },
  study,
})
const RATE = { path: 'pools.fuel.rate', from: '0.5 1/h', to: '2 1/h' }
const burnt = (exposure: number) => 1 - Math.exp(-exposure)

test('a sweep runs every combination', () => {
  const vary = [
    { ...RATE, steps: 3, scale: 'logarithmic' },
    { path: 'schedule[1].for', from: '1 h', to: '120 min', steps: 2 },
  ]
  const { rows } = finished(oven({ kind: 'sweep', vary, results: ['conversion'] })).outcome.tables[0]
  expect(rows.map((row) => row.slice(0, 2).join())).toEqual(
    ['1 h', '2 h'].flatMap((time) => [0.5, 1, 2].map((rate) => `${rate} 1/h,${time}`)),
  )
  rows.forEach(([rate, time, { value }]) =>
    expectClose(value, burnt(parseFloat(rate) * parseFloat(time)), 1e-9),
  )
})

test('a Latin hypercube has one member in each slice, and the same seed draws it again', () => {
  const draw = (seed: number) =>
    finished(oven({ kind: 'latin-hypercube', vary: [RATE], members: 15, seed })).outcome.tables[0].rows.map(
      ([rate]) => parseFloat(rate),
    )
  // The table rounds to four digits.
  draw(1)
    .sort((a, b) => a - b)
    .forEach((rate, slice) => expectWithin(rate, 0.55 + slice / 10, 0.0505))
  expect(draw(1)).toEqual(draw(1))
  expect(draw(2)).not.toEqual(draw(1))
})

test.each([
  ['uniform', [0.65, 1.25, 1.85]],
  ['log-uniform', [0.5 * 4 ** 0.1, 1, 0.5 * 4 ** 0.9]],
  ['log-normal', [0.5, 1, 2]],
  ['triangular', [0.5 + Math.sqrt(0.075), 2 - Math.sqrt(0.75), 2 - Math.sqrt(0.15)]],
])('Monte Carlo with a %s input gives its percentiles, and bands', (distribution, rates) => {
  const run = finished(
    oven({ kind: 'monte-carlo', vary: [{ ...RATE, distribution }], members: 100, results: ['conversion'] }),
  )
  ;[10, 50, 90].forEach((rank, at) => {
    expectWithin(run.figure(`conversion.P${rank}`), burnt(rates[at]), 0.005)
    expect(run.outcome.plots[0].lines[at].points.at(-1)[1]).toBeCloseTo(run.figure(`conversion.P${rank}`), 12)
  })
})

test('a member that fails is shown, and counted', () => {
  const run = finished(
    oven({
      kind: 'monte-carlo',
      vary: [{ ...RATE, from: '0.01 1/h', distribution: 'normal' }],
      members: 50,
      results: ['conversion'],
    }),
  )
  expect(run.figure('failedMembers')).toBe(5)
  expect(run.outcome.tables[0].rows.filter((row) => /^Refused.*out of range/.test(row.at(-1)))).toHaveLength(
    5,
  )
  expect(run.outcome.warnings[0]).toMatch(/5 of 50 members did not finish, so the percentiles lean/)
})

test('a tornado ranks inputs by their swing', () => {
  const vary = [
    RATE,
    { path: 'pools.fuel.energy', from: '50 kJ/mol', to: '200 kJ/mol' },
    { path: 'schedule[1].for', from: '0.9 h', to: '1.1 h' },
  ]
  const [{ categories, lines }] = finished(oven({ kind: 'tornado', vary, results: ['conversion'] })).outcome
    .plots
  expect(categories).toEqual(['pools.fuel.energy', 'schedule[1].for', 'pools.fuel.rate'])
  expect(lines.at(-1).points).toEqual([
    [expect.closeTo(burnt(1), 9), 2],
    [expect.closeTo(burnt(2), 9), 2],
  ])
})

test('a search finds the best values on a slanting limit', () => {
  // The rate at the end is k exp(−k t). With k t at least 1.5, it is greatest on that limit, for the greatest k.
  const vary = [
    { ...RATE, from: '0.2 1/h' },
    { path: 'schedule[1].for', from: '0.5 h', to: '2 h' },
  ]
  const run = finished(
    oven({ kind: 'search', vary, maximise: 'rate', atLeast: { conversion: `${100 * burnt(1.5)} %` } }),
  )
  expectClose(run.figure('rate') * 3600, 2 * Math.exp(-1.5), 0.01)
  expect(run.figure('conversion')).toBeGreaterThanOrEqual(burnt(1.5))
  expect(run.outcome.warnings.join()).toMatch(/pools.fuel.rate lies at the end of its range/)
  expect(
    attempt(oven({ kind: 'search', vary, maximise: 'rate', atLeast: { conversion: 1.1 }, members: 20 }))
      .outcome.failure,
  ).toMatch(/None of 20 members meets the limits/)
})

test('members that differ in their numbers compile nothing anew', () => {
  const column = example('column-fit').replace(/^measured:[^]*/m, '')
  const run = (k: number) =>
    finished(column, {
      settings: ['schedule[1].for=2 d', `parameters.k=${k} m3/mol/d`, `ore.porosity=${0.31 + 50 * k}`],
    })
  run(1e-4)
  const compile = vi.spyOn(WebAssembly, 'Module')
  expect(run(3e-4).at('conversion.oxide')).toBeGreaterThan(run(2e-4).at('conversion.oxide'))
  expect(compile).not.toHaveBeenCalled()
  compile.mockRestore()
})

test('methods are compared side by side, and one that cannot take the case says why', () => {
  const settings = [
    'study={ kind: methods, methods: [fv, sor, douglas] }',
    'fluid.compressibility=0 1/Pa',
    'rock.compressibility=0 1/Pa',
    'boundaries.right.pressure=200 bar',
  ]
  const { outcome } = finished(example('well-test'), { settings })
  expect(outcome.plots[0].lines.map(({ label }) => label)).toEqual(['fv', 'sor'])
  expect(outcome.tables[0].columns).toEqual(expect.arrayContaining(['Method', 'Balance', 'Time taken']))
  expect(outcome.tables[0].rows[2].at(-1)).toMatch(/^Refused.*nothing is compressible/)
  expect(outcome.warnings).toEqual([])
})

test.each([
  [{ kind: 'sweep', vary: [{ ...RATE, path: 'pools.fuel.rat' }] }, /has no pools.fuel.rat/],
  [{ kind: 'sweep', vary: [{ ...RATE, to: '2 m' }] }, /is length/],
  [{ kind: 'sweep', vary: [{ ...RATE, from: '-1 1/h' }] }, /With pools.fuel.rate=-1 1\/h.*out of range/],
  [{ kind: 'sweep', vary: [{ ...RATE, steps: 1e6 }] }, /may have 1 to 10000/],
  [{ kind: 'sweep', vary: [RATE], series: ['conversio'] }, /no series/],
  [{ kind: 'swep', vary: [RATE] }, /not one of the choices/],
  [{ kind: 'variants', variants: { a: { 'pools.fuel.speed': 1 } } }, /not a key/],
  [{ kind: 'methods' }, /one method only/],
])('%j is refused before anything runs', (study, cause) =>
  expect(problemsOf(oven(study))[0].cause).toMatch(cause),
)

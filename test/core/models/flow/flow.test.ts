import { expect, test } from 'vitest'
import { FLOW_METHODS } from '../../../../core/models/flow/schema.ts'
import {
  attempt,
  DAY,
  example,
  expectClose,
  expectWithin,
  finished,
  problemsOf,
  simulationOf,
} from '../../../run-case.ts'

const MILLIDARCY = 9.869233e-16

/** The exponential integral, by its series. */
function wellFunction(u: number) {
  let [sum, term] = [-0.5772156649 - Math.log(u), -1]
  for (let n = 1; n < 60; n++) sum += (term *= -u / n) / n
  return sum
}

test("drawdown and build-up follow Theis' solution, with skin, and the plot's slope gives the permeability", () => {
  const run = finished(example('well-test'))
  const scale = ((100 / DAY) * 2e-3) / (4 * Math.PI * 100 * MILLIDARCY * 15)
  const fall = (radius: number, time: number) =>
    scale * wellFunction((radius ** 2 * 0.2 * 2e-3 * 1.5e-9) / (4 * 100 * MILLIDARCY * time))
  expectClose(2e7 - run.at('well.well.pressure', DAY), fall(0.1, DAY) + 6 * scale, 2e-3)
  expectClose(2e7 - run.at('well.well.pressure', 2 * DAY), fall(0.1, 2 * DAY) - fall(0.1, DAY), 0.02)
  expectClose(2e7 - run.at('probe.observer.pressure', DAY), fall(0.1 * 3e4 ** (39.5 / 60), DAY), 0.01)
  expectClose(run.at('well.well.volume'), -100, 1e-12)
  const slopes = run.outcome.plots[0].lines[1].points.filter(([logTime]) => logTime > 2 && logTime < 3)
  expect(slopes.length).toBeGreaterThan(3)
  for (const [, slope] of slopes) expectClose(slope, scale, 0.03)
})

test("steady flow from a held outer radius is Thiem's", () => {
  const settings = [
    'fluid.compressibility=0 1/Pa',
    'rock.compressibility=0 1/Pa',
    'boundaries.right.pressure=200 bar',
    'schedule=[{ for: 1 d, well: { pressure: 190 bar } }]',
  ]
  const run = finished(example('well-test'), { settings })
  expectClose(
    run.at('boundary.right.rate'),
    (2 * Math.PI * 100 * MILLIDARCY * 15 * 1e6) / (2e-3 * (Math.log(3e4) + 3)),
    1e-6,
  )
  expectClose(run.at('well.well.pressure'), 1.9e7, 1e-9)
})

const aerated = (parts: object = {}) => ({
  model: 'flow',
  grid: { cells: [12, 1, 8], size: ['12 m', '1 m', '8 m'] },
  rock: { porosity: 0.2, permeability: '1e-12[m2] * (1 + z / 4[m])' },
  fluid: { viscosity: '1.8e-5 Pa*s', compressibility: '1e-5 1/Pa' },
  initial: { pressure: '0 Pa' },
  boundaries: { top: { pressure: '0 Pa' }, bottom: { inflow: '1e-5[1/s] * x' } },
  wells: { vent: { cells: [[3, 1, 4]], index: '1e-12 m3' } },
  schedule: [{ for: '200 s' }, { for: '200 s', vent: { pressure: '-500 Pa' } }],
  report: { every: '100 s' },
  ...parts,
})

test.each(FLOW_METHODS.slice(1))(
  '%s agrees with the default, and closes its balance through open sides',
  (method) => {
    const [run, usual] = [finished(aerated({ method })), finished(aerated())]
    for (const name of ['pressure.mean', 'boundary.top.volume', 'well.vent.volume'])
      expectClose(run.at(name), usual.at(name), 0.015, name)
    expectClose(run.at('boundary.bottom.volume'), 400 * 72e-5, 1e-12)
  },
)

test('a method that cannot take a case says why, and names those that can', () => {
  const [problem] = problemsOf(
    aerated({ method: 'sip', grid: { cells: [4, 4, 4], size: ['1 m', '1 m', '1 m'] } }),
  )
  expect(problem).toMatchObject({
    cause: 'sip works in two directions only.',
    mend: expect.stringMatching(/iterative-adi, sor.*douglas/),
  })
  expect(problem.mend).not.toMatch(/peaceman/)
  expect(problemsOf(aerated({ method: 'douglas', fluid: { viscosity: '1 cP' } }))[0].cause).toMatch(
    /nothing is compressible/,
  )
  expect(attempt(aerated({ method: 'explicit', numerics: { step: '50 s' } })).outcome.failure).toMatch(
    /stable only up to/,
  )
})

test('a sealed, incompressible reservoir cannot take a net inflow', () => {
  const { outcome } = attempt(
    aerated({ fluid: { viscosity: '1 cP' }, boundaries: { bottom: { inflow: '1 mm/s' } } }),
  )
  expect(outcome.failure).toMatch(/sealed region around cell \[1, 1, 1\] does not equal what leaves/)
})

test('the time of flight in uniform flow is the distance over the speed in the pores', () => {
  const run = finished(
    aerated({
      fluid: { viscosity: '1 cP' },
      boundaries: { top: { pressure: '0 Pa' }, bottom: { inflow: '1 mm/s' } },
      schedule: [{ for: '100 s' }],
      streamlines: 24,
    }),
  )
  run.centres(2).forEach((z, cell) => expectWithin(run.field('timeOfFlight')[cell], (8 + z) * 200, 1e-4))
  expect(run.outcome.streamlines).toHaveLength(24)
  expect(run.outcome.streamlines[0].slice(-3)).toEqual(
    [0.25, 0.5, 0].map((value) => expect.closeTo(value, 6)),
  )
})

test('streamlines carry the heat of a hot-water flood about as the implicit method does', () => {
  const [lines, implicit] = ['streamline', 'fv'].map((method) =>
    attempt(example('hot-water-streamlines'), { settings: [`method=${method}`] }),
  )
  const errors = Object.fromEntries(
    lines.outcome.balances.map(({ name, relativeError }) => [name, relativeError]),
  )
  expect(Math.max(errors.water, errors.oil)).toBeLessThan(1e-6)
  expect(errors.energy).toBeLessThan(0.02)
  expect(lines.outcome.warnings.join()).toMatch(/balance of energy is out/)
  // The grid spreads heat sideways and the lines do not, so they recover a little less.
  expectWithin(lines.figure('oilRecovery'), implicit.figure('oilRecovery'), 0.025)
  expect(lines.field('temperature').every((T) => T > 325.14 && T < 423.16)).toBe(true)
  expect(implicit.outcome.streamlines.length).toBeGreaterThan(140)
})

test("the example's viscosities are those that the paper's table gives", () => {
  const { lines } = simulationOf(example('hot-water-streamlines'))
    .curves()
    .find(({ title }) => title.startsWith('Viscosity'))
  // The logarithm is linear in 1/T, so two points give any other.
  const at = ([[T0, a], [T1, b]]: number[][], celsius: number) =>
    1e3 * a * (b / a) ** ((1 / (celsius + 273.15) - 1 / T0) / (1 / T1 - 1 / T0))
  const found = lines.flatMap(({ points }) => [52, 150].map((celsius) => at(points, celsius)))
  ;[0.534, 0.1695, 280.6, 7.48].forEach((printed, index) => expectClose(found[index], printed, 5e-3))
})

test('streamlines refuse a fireflood', () => {
  expect(problemsOf(example('oxygen-fireflood'), { settings: ['method=streamline'] })[0].cause).toMatch(
    /cannot take a gas phase/,
  )
})

test('mixed fluxes take a thin barrier at a face that the centres miss, in a thermal case too', () => {
  const pressure = (flux: string) =>
    finished(example('hot-water-streamlines'), {
      settings: [
        'method=fv',
        `flux=${flux}`,
        'schedule[1].for=1 d',
        'rock.permeability=if(abs(x - 35[m]) < 1[m], 40[mD], 4000[mD])',
      ],
    }).at('well.injector.pressure')
  expect(pressure('mixed')).toBeGreaterThan(1.3 * pressure('two-point'))
})

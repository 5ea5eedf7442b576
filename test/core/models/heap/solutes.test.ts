import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { readSharedCsv, sharedPath, testWithShared } from '../../../shared-data.ts'
import { column, GRAVEL, heap, LOAM, SECTION, SPECIES, STEADY, trapezoidRule } from './cases.ts'

const TRACER = { tracer: { molarMass: '1 kg/mol' } }
const STAGNANT = { share: 0.4, exchange: '0.5 1/d' }

function between(times: number[], values: number[], time: number) {
  const next = times.findIndex((one) => one >= time)
  return (
    values[next - 1] +
    ((values[next] - values[next - 1]) * (time - times[next - 1])) / (times[next] - times[next - 1])
  )
}

/** A saturated column 30 cm long that passes `flow` in cm/d, fed a pulse. */
const saturated = (
  flow: number,
  pulseDays: number,
  days: number,
  ore: object,
  species: object,
  numerics = {},
) =>
  finished(
    heap({
      geometry: column(0.3, 60),
      ore: { ...GRAVEL, hydraulicConductivity: `${flow} cm/d`, ...ore },
      species: { tracer: { ...TRACER.tracer, ...species } },
      initial: { saturation: 1 },
      schedule: [
        { for: `${pulseDays} d`, pond: '0 m', feed: { tracer: '1 mol/m3' } },
        { for: `${days - pulseDays} d`, pond: '0 m' },
      ],
      numerics,
      report: { every: `${days / 400} d` },
    }),
  )

testWithShared('tritium leaves Glendale clay loam as measured, with the published parameters', () => {
  // v = 37.5 cm/d, D = 15.57 cm²/d, β = 0.8226 and ω = 0.871; any porosity gives the same curve.
  const [flow, poreDays] = [37.5 * 0.4, 30 / 37.5]
  const stagnant = { share: 1 - 0.8226, exchange: `${(0.871 * flow) / 30} 1/d` }
  const run = saturated(
    flow,
    3.102 * poreDays,
    8 * poreDays,
    { dispersivity: `${15.57 / 37.5} cm`, stagnant },
    {},
  )
  const misses = readSharedCsv('data/heap/tracer/tritium-glendale.csv').map(
    (row) =>
      between(run.times, run.series('outflow.tracer'), row.pore_volumes * poreDays * DAY) - row.c_over_c0,
  )
  expect(misses).toHaveLength(36)
  expect(Math.hypot(...misses) / 6).toBeLessThan(0.016)
})

testWithShared("two-site sorption is within 3 % of the feed of HYDRUS-1D's", () => {
  const ore = { porosity: 0.445, dryDensity: '1.222 g/cm3', dispersivity: `${(49 * 0.445) / 17.12} cm` }
  const sorption = { kd: '1.14 cm3/g', instant: 0.47, rate: '0.32 1/d' }
  const twoSites = (numerics: object) => saturated(17.12, 6.494, 20, ore, { sorption }, numerics)
  const run = twoSites({})
  const rows = readFileSync(sharedPath('data/heap/hydrus/two-site-sorption/OBS_NODE.OUT'), 'latin1')
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter((row) => row.length === 13 && row.every(Number.isFinite))
  const outlet = [0, 12].map((at) => rows.map((row) => row[at]))
  const miss = (day: number) =>
    Math.abs(
      between(run.times, run.series('outflow.tracer'), day * DAY) - between(outlet[0], outlet[1], day) / 20,
    )
  for (const day of [2.5, 5, 7, 10, 20]) expect(miss(day)).toBeLessThan(0.03)
  // On the steep limbs HYDRUS's 2 cm nodes put it up to 3.8 % ahead of the exact curve, from its Laplace transform.
  // Samples are collected between reports, as in a laboratory. `outflow` is the last step's mean, half a step behind.
  const [moles, volumes] = ['drained.tracer', 'solution.drained'].map(run.series)
  const middles = run.times.slice(1).map((time, at) => (time + run.times[at]) / 2)
  const samples = middles.map((_, at) => (moles[at + 1] - moles[at]) / (volumes[at + 1] - volumes[at]))
  const [fine, finer] = [4, 64].map((timeAccuracy) => twoSites({ timeAccuracy }))
  for (const [day, exact] of [
    [1.493, 0.1711],
    [2.106, 0.4989],
    [2.5, 0.6311],
    [8.476, 0.4937],
  ]) {
    expectWithin(between(middles, samples, day * DAY), exact, 0.005)
    expectWithin(between(fine.times, fine.series('outflow.tracer'), day * DAY), exact, 0.01)
    expectWithin(between(finer.times, finer.series('outflow.tracer'), day * DAY), exact, 0.0025)
  }
})

test.each(['0.01 1/d', '1 1/d', '100 1/d'])(
  'a tracer stays θ H / q on average, at an exchange of %s',
  (exchange) => {
    const days = exchange.startsWith('0.01') ? 60 : 6
    const run = finished(
      heap({
        geometry: column(2, 20),
        ore: { ...GRAVEL, stagnant: { share: 0.4, exchange } },
        species: TRACER,
        schedule: [{ for: `${days} d`, irrigation: STEADY.irrigation, feed: { tracer: '1 mol/m3' } }],
        report: { every: `${days / 1500} d` },
      }),
    )
    const waiting = run.series('outflow.tracer').map((c) => 1 - c)
    expectClose(trapezoidRule(run.times, waiting) / DAY, (0.1 * 2) / 0.24, 0.01)
  },
)

test('in a closed cell moving and stagnant solution even out at a (1/θm + 1/θs)', () => {
  const run = finished(
    heap({
      ore: {
        ...GRAVEL,
        hydraulicConductivity: '1e-20 m/s',
        stagnant: { share: 0.4, exchange: '0.024 1/d', contact: 1 },
      },
      species: { Cu: SPECIES.Cu },
      minerals: { salt: { metal: 'Cu', grade: (0.06 * 0.063546) / 1600 } },
      reactions: [{ equation: 'salt -> Cu', rate: '1 1/s' }],
      schedule: [{ for: '1 d' }],
    }),
  )
  // The salt gives 1 mol/m³ in the moving solution at once, and 0.6 in the end.
  expectClose(run.field('grade.Cu')[0] / 0.063546 - 0.6, 0.4 * Math.exp(-1), 0.01)
})

test('a sharp front is kept better than first order would keep it', () => {
  const [coarse, fine] = [50, 200].map((cells) => {
    const run = finished(
      heap({
        geometry: column(2, cells),
        species: TRACER,
        schedule: [{ for: '10 h', irrigation: STEADY.irrigation, feed: { tracer: '1 mol/m3' } }],
        numerics: { maxStep: `${(10 / cells) ** 2} h` },
      }),
    )
    const errors = run.field('grade.tracer').map((c, cell) => Math.abs(c - Number(cell >= cells / 2)))
    return (errors.reduce((a, b) => a + b) * 2) / cells
  })
  // Upstream weighting spreads a step that has moved 1 m over √(2 h / π), which halves on a fourfold grid.
  expect(coarse).toBeLessThan(0.5 * Math.sqrt((2 * 0.04) / Math.PI))
  expect(coarse / fine).toBeGreaterThan(2.5)
})

test('a smooth front converges at second order to the solution with dispersion', () => {
  const profile = (cells: number) =>
    finished(
      heap({
        geometry: column(2, cells),
        ore: { ...GRAVEL, dispersivity: '1 cm' },
        species: TRACER,
        schedule: [{ for: '10 h', irrigation: STEADY.irrigation, feed: { tracer: '1 mol/m3' } }],
        numerics: { maxStep: `${20 / cells ** 2} h` },
      }),
    )
  // Lindstrom et al. (1967), for a flux inlet: the front's variance is 2 α v t, less 2 α² at long times.
  const [coarse, fine] = [40, 80].map(profile).map((run) => {
    const [depths, c] = [run.centres(2).map((z) => 2 - z), run.field('grade.tracer')]
    const width = 2 / depths.length
    const moment = (power: number) =>
      depths.reduce((sum, depth, cell) => sum + power * depth ** (power - 1) * c[cell] * width, 0)
    return Math.abs(moment(2) - moment(1) ** 2 - (0.02 - 2e-4))
  })
  expect(coarse).toBeLessThan(0.1 * 0.05)
  expect(fine).toBeLessThan(coarse / 3)
})

test.each([
  ['a column', { geometry: column(2, 40) }],
  [
    'a section with moving air, stagnant solution and sorption',
    { geometry: SECTION, air: {}, ore: { ...LOAM, dispersivity: '2 cm', stagnant: STAGNANT } },
  ],
  [
    'a flooded section',
    {
      geometry: { ...SECTION, berm: '5 cm' },
      ore: { ...LOAM, hydraulicConductivity: '0.1 m/d' },
      drain: 'seepage',
    },
  ],
])('1 g/L everywhere and in the feed stays 1 g/L through wetting and draining in %s', (_, parts) => {
  const run = finished(
    heap({
      ore: LOAM,
      species: { Cu: { ...SPECIES.Cu, sorption: { kd: '0.1 L/kg' } } },
      initial: { saturation: 0.3, solution: { Cu: '1 g/L' } },
      schedule: [{ for: '10 d', irrigation: '10 L/h/m2', feed: { Cu: '1 g/L' } }, { for: '20 d' }],
      ...parts,
    }),
  )
  const grades = run.times.flatMap((time) => run.field('grade.Cu', time))
  expect(grades.reduce((worst, grade) => Math.max(worst, Math.abs(grade - 1)), 0)).toBeLessThan(1e-6)
})

test.each([column(4, 40), { ...SECTION, cellSize: '10 cm' }])(
  '0.1 g/L fed into 8 g/L with 1 mm of dispersivity stays between them in a $shape',
  (geometry) => {
    const run = finished(
      heap({
        geometry,
        ore: { ...LOAM, dispersivity: '1 mm' },
        species: { Cu: SPECIES.Cu },
        initial: { saturation: 0.5, solution: { Cu: '8 g/L' } },
        schedule: [{ for: '15 d', irrigation: '10 L/h/m2', feed: { Cu: '0.1 g/L' } }],
      }),
    )
    const grades = run.times.flatMap((time) => run.field('grade.Cu', time))
    expect(grades.every((grade) => grade > 0.1 - 1e-6 && grade < 8 + 1e-5)).toBe(true)
    expect(grades.some((grade) => grade < 0.1001)).toBe(true)
  },
)

test('60 days of evaporation conserve the copper, and slow as the surface dries', () => {
  const run = finished(
    heap({
      geometry: column(1, 50),
      ore: LOAM,
      drain: 'seepage',
      species: { Cu: SPECIES.Cu },
      weather: { evaporation: '8 mm/d' },
      initial: { saturation: 0.6, solution: { Cu: '2 g/L' } },
      schedule: [{ for: '60 d' }],
      report: { every: '6 h' },
    }),
  )
  const copper = run
    .field('grade.Cu')
    .reduce((all, grade, cell) => all + grade * run.field('waterContent')[cell] * 0.02, 0)
  expectClose(copper, 2 * 0.43 * 0.6, 1e-5)
  expectClose(run.at('solution.evaporated', DAY / 4), 0.002, 0.01)
  expect(run.at('solution.evaporated')).toBeLessThan(0.25 * 0.48)
  expect(run.field('grade.Cu').at(-1)).toBeGreaterThan(20)
})

test('a seepage face never takes solution in', () => {
  const run = finished(
    heap({
      geometry: SECTION,
      ore: LOAM,
      drain: 'seepage',
      weather: { evaporation: '10 mm/d' },
      schedule: [{ for: '10 d', irrigation: '10 L/h/m2' }, { for: '200 d' }],
      report: { every: '2 d' },
    }),
  )
  expect(Math.min(...run.series('solution.drainedRate'))).toBe(0)
  expect(run.at('solution.drained')).toBeGreaterThan(1)
  expect(run.at('solution.drainedRate')).toBe(0)
})

test('diffusion in still solution follows Millington and Quirk', () => {
  const run = finished(
    heap({
      geometry: column(0.1, 40),
      ore: { ...GRAVEL, hydraulicConductivity: '1e-20 m/s' },
      species: { Cu: { ...SPECIES.Cu, diffusivity: '1e-9 m2/s' } },
      minerals: { salt: { metal: 'Cu', grade: '1e-4 * (1 + cos(pi * z / 0.1[m]))' } },
      reactions: [{ equation: 'salt -> Cu', rate: '1 1/s' }],
      initial: { saturation: 0.75 },
      schedule: [{ for: '30 d' }],
    }),
  )
  const decay = Math.exp((-1e-9 * (0.3 ** (7 / 3) / 0.16) * Math.PI ** 2 * 30 * DAY) / 0.01)
  expectWithin(run.field('grade.Cu')[0] / (0.16 / 0.3) - 1, decay, 0.004)
})

testWithShared('the copper column runs, and its ledger and stoichiometry agree with its series', () => {
  const run = finished(readFileSync(sharedPath('cases/copper-column.yaml'), 'utf8'))
  const ore = 1650 * 4 * Math.PI * 0.15 ** 2
  const [copper, calcite] = [(0.006 * ore) / 0.063546, (0.005 * ore) / 0.10009]
  expectClose(run.at('recovery.Cu') * copper, run.at('drained.Cu'), 1e-9)
  expectClose(run.at('fed.acid'), (8e-3 * 24 * 80 * Math.PI * 0.15 ** 2 * 10) / 0.09808, 1e-9)
  const used = run.at('conversion.oxide') * copper + run.at('conversion.calcite') * calcite
  expectClose(run.at('fed.acid') - run.at('drained.acid'), used, 1e-4)
  const found = ['undissolved', 'inPores', 'inPonds', 'produced', 'lost'].map((key) =>
    run.at(`ledger.Cu.${key}`, 40 * DAY),
  )
  expectClose(
    found.reduce((a, b) => a + b),
    0.006 * ore,
    1e-8,
  )
  // The rest gives a peak of grade when irrigation starts again.
  expect(run.at('outflow.Cu', 91 * DAY)).toBeGreaterThan(run.at('outflow.Cu', 80 * DAY))
})

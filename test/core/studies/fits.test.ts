import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { normalQuantile, studentFactor } from '../../../core/maths/quantiles.ts'
import { randomNumbers } from '../../../core/maths/random.ts'
import { carryInto } from '../../../core/studies/carry.ts'
import { threadPool } from '../../../main/members/thread-pool.ts'
import { DAY, example, expectClose, expectWithin, finished, problemsOf } from '../../run-case.ts'
import { sharedPath, testWithShared } from '../../shared-data.ts'
import { column, GRAVEL, heap, STEADY } from '../models/heap/cases.ts'

const fitting = (...paths: (string | object)[]) => ({
  kind: 'fit',
  vary: paths.map((path) => (typeof path === 'string' ? { path } : path)),
})
const fromShared = {
  readFile: (name: string) => readFileSync(sharedPath(`data/${name}`), 'utf8'),
  openPool: () => threadPool(2),
}
const TRACER = { tracer: { molarMass: '1 kg/mol' } }

testWithShared('the tritium curve gives the published D, β and ω within their standard errors', () => {
  // With porosity 0.4: v = 37.5 cm/d, and a pore volume takes 0.8 d.
  const text = readFileSync(sharedPath('data/heap/tracer/tritium-glendale.csv'), 'utf8').replace(
    /^[\d.]+/gm,
    (volumes) => String(0.8 * +volumes),
  )
  const run = finished(
    heap({
      geometry: column(0.3, 60),
      ore: {
        ...GRAVEL,
        hydraulicConductivity: '15 cm/d',
        dispersivity: '1 cm',
        stagnant: { share: 0.3, exchange: '0.2 1/d' },
      },
      species: TRACER,
      initial: { saturation: 1 },
      schedule: [
        { for: `${3.102 * 0.8} d`, pond: '0 m', feed: { tracer: '1 mol/m3' } },
        { for: '4 d', pond: '0 m' },
      ],
      measured: [
        {
          file: 'tritium',
          time: 'pore_volumes',
          units: { pore_volumes: 'd', c_over_c0: 'mol/m3' },
          match: { 'outflow.tracer': 'c_over_c0' },
        },
      ],
      numerics: { timeAccuracy: 10 },
      study: fitting('ore.dispersivity', 'ore.stagnant.share', 'ore.stagnant.exchange'),
    }),
    { ...fromShared, readFile: () => text },
  )
  const found = (suffix: string) => [
    3750 * run.figure(`ore.dispersivity${suffix}`),
    run.figure(`ore.stagnant.share${suffix}`),
    2 * DAY * run.figure(`ore.stagnant.exchange${suffix}`),
  ]
  const [D, stagnant, omega] = found('')

  expectWithin(D, 15.57, 3.51)
  expectWithin(1 - stagnant, 0.8226, 0.028)
  expectWithin(omega, 0.871, 0.24)
  expect(run.figure('rmse')).toBeLessThan(0.0143 * 1.05)
})

function sandStep(timeAccuracy: number) {
  const depths = [11, 17, 23]
  return finished(
    heap({
      geometry: column(0.26, 260),
      ore: { ...GRAVEL, hydraulicConductivity: '0.9 cm/h', dispersivity: '1 mm' },
      species: TRACER,
      initial: { saturation: 1 },
      schedule: [{ for: '13 h', pond: '0 m', feed: { tracer: '1 mol/m3' } }],
      probes: Object.fromEntries(depths.map((depth) => [depth, `${26 - depth} cm`])),
      numerics: { timeAccuracy },
      measured: depths.map((depth) => ({
        ...{
          file: 'heap/tracer/sand-step.csv',
          where: { depth_cm: depth },
          units: { time: 'h', c_over_c0: 'mol/m3' },
        },
        match: { [`probe.${depth}.c.tracer`]: 'c_over_c0' },
      })),
      study: fitting('ore.hydraulicConductivity', 'ore.dispersivity'),
    }),
    fromShared,
  )
}

testWithShared('the sand step gives its v and D within 2 %, from three depths at once', () => {
  const run = sandStep(1)
  const v = (run.figure('ore.hydraulicConductivity') * 3.6e5) / 0.4
  expectClose(v, 2.49955, 0.02)
  expectClose(v * 100 * run.figure('ore.dispersivity'), 0.13042, 0.02)
  expect(run.outcome.warnings.join()).not.toMatch(/Shorter time steps/)
})

testWithShared('a fit says so when its values depend on the length of the steps', () => {
  expect(sandStep(0.1).outcome.warnings[0]).toMatch(
    /Shorter time steps would move .*ore.dispersivity.*timeAccuracy: 1\./,
  )
})

for (const [file, rmse] of Object.entries({
  'toyoura-sand': 0.0132,
  'unsoda-4440-sand': 0.0064,
  'unsoda-1015-loamy-sand': 0.0031,
  'unsoda-1270-tuff': 0.0017,
  'unsoda-2362-clay': 0.0026,
})) {
  testWithShared(`the retention curve of ${file} is fitted as closely as listed`, () => {
    const run = finished(
      {
        model: 'retention',
        ore: {
          porosity: 0.4,
          retention: { law: 'van-genuchten', alpha: '0.01 1/cm', n: 2, residualSaturation: 0.1 },
        },
        measured: [
          { file: `heap/retention/${file}.csv`, against: 'suction', match: { waterContent: 'theta' } },
        ],
        study: fitting(
          'ore.porosity',
          'ore.retention.alpha',
          { path: 'ore.retention.n', from: 1.01 },
          { path: 'ore.retention.residualSaturation', from: 0, to: 0.9 },
        ),
      },
      { readFile: fromShared.readFile },
    )
    expectClose(run.figure('rmse'), rmse, 0.05)
    expect(/residualSaturation lies on its bound/.test(run.outcome.warnings.join())).toBe(
      file.includes('clay'),
    )
  })
}

testWithShared('kinetics fitted at 2 and 20 K/min predict the half-way temperature at 5 K/min', () => {
  const file = (ramp: number) => `thermal/ramped-oxidation-${ramp}K-per-min.csv`
  const scheduleOf = (ramp: number) => {
    const seconds = fromShared.readFile(file(ramp)).trim().split('\n').at(-1).split(',')[0]
    return [{ for: `${seconds} s`, temperature: { of: 't', file: file(ramp), column: 'temperature' } }]
  }
  const pool = (celsius: number) => ({
    amount: 1,
    temperature: `${celsius} degC`,
    energy: '150 kJ/mol',
    spread: '15 kJ/mol',
  })
  const base = { model: 'oxidation', pools: { light: pool(400), heavy: pool(680) }, schedule: scheduleOf(5) }
  const { outcome } = finished(
    {
      ...base,
      measured: [2, 20].map((ramp) => ({
        file: file(ramp),
        as: 'cumulative-share',
        match: { conversion: 'co2' },
        set: { schedule: scheduleOf(ramp) },
      })),
      study: fitting(
        'pools.heavy.amount',
        ...['light', 'heavy'].flatMap((name) =>
          ['temperature', 'energy', 'spread'].map((key) => `pools.${name}.${key}`),
        ),
      ),
    },
    fromShared,
  )
  const predicted = finished(base, { ...fromShared, settings: outcome.settings }).figure('halfwayTemperature')
  expectWithin(predicted - 273.15, 509.3, 15)
})

test("an oven's first-order pool burns as the closed form says", () => {
  const run = finished({
    model: 'oxidation',
    pools: { fuel: { rate: '1 1/h', temperature: '600 K', energy: '100 kJ/mol' } },
    schedule: [{ for: '1 h', temperature: '620 K' }],
  })
  expectClose(run.at('conversion'), 1 - Math.exp(-Math.exp((1e5 / 8.314462618) * (1 / 600 - 1 / 620))), 1e-9)
})

/** Two minerals in a short column, cheap enough to fit many times. */
const LEACH = heap({
  geometry: column(1, 4),
  parameters: { k: '0.15 1/d', unused: '1 m' },
  species: { Cu: { molarMass: '63.546 g/mol' } },
  minerals: { oxide: { metal: 'Cu', grade: '0.5 %', leachable: 0.8 } },
  reactions: [{ equation: 'oxide -> Cu', rate: 'k', order: 1 }],
  schedule: [{ for: '20 d', irrigation: STEADY.irrigation }],
  report: { every: '1 d' },
  numerics: { timeAccuracy: 0.001 },
})

test('known values come back from noisy columns, and 95 % intervals cover them about that often', () => {
  const truth = { 'parameters.k': 0.15 / DAY, 'minerals.oxide.leachable': 0.8 }
  const clean = finished(LEACH).series('recovery.Cu')
  const random = randomNumbers(7)
  const trials = 60
  let covered = 0
  for (let trial = 0; trial < trials; trial++) {
    const rows = clean
      .map((value, day) => `${day},${(value + 0.02 * normalQuantile(random())).toFixed(5)}`)
      .slice(1)
    const run = finished(
      {
        ...LEACH,
        measured: [{ file: 'lab', match: { 'recovery.Cu': 'Cu' } }],
        study: fitting(...Object.keys(truth)),
      },
      { settings: ['parameters.k=0.12 1/d'], readFile: () => ['days,Cu', ...rows].join('\n') },
    )
    for (const [path, value] of Object.entries(truth))
      covered += Number(
        Math.abs(run.figure(path) - value) <= studentFactor(18) * run.figure(`${path}.standardError`),
      )
  }
  // Of 120 intervals, 114 should cover; the two of a fit mostly miss together.
  expect(covered).toBeGreaterThanOrEqual(106)
  expect(covered).toBeLessThan(120)
}, 300_000)

test('a fit says which inputs the data cannot tell apart, or say nothing of', () => {
  const lab = [
    'days,Cu',
    ...finished(LEACH)
      .series('recovery.Cu')
      .map((value, day) => `${day},${(value + 0.003 * (-1) ** day).toFixed(5)}`),
  ].join('\n')
  const twins = {
    ...LEACH,
    parameters: { k: '0.2 1/d', a: 1, unused: '1 m' },
    reactions: [{ equation: 'oxide -> Cu', rate: 'a * k', order: 1 }],
  }
  const { outcome, figure } = finished(
    {
      ...twins,
      measured: [{ file: 'lab', match: { 'recovery.Cu': 'Cu' } }],
      study: fitting('parameters.k', 'parameters.a', 'parameters.unused'),
    },
    { readFile: () => lab },
  )
  expectClose(figure('parameters.k') * figure('parameters.a') * DAY, 0.15, 0.01)
  expect(outcome.warnings.join()).toMatch(
    /parameters.unused changes nothing[^]*cannot tell parameters.k and parameters.a apart/,
  )
  expect(outcome.plots.slice(0, 2).map(({ title }) => title)).toEqual([
    'Fit to Cu (lab)',
    'Residuals of Cu (lab)',
  ])
})

test('a fit needs data, and a number to start from', () => {
  expect(problemsOf({ ...LEACH, study: fitting('parameters.k') })[0].cause).toMatch(/0 measured values/)
  expect(problemsOf({ ...LEACH, study: fitting('reactions[1].rate') })[0].mend).toMatch(/under "parameters"/)
})

test('fitted values are carried into a field case, which keeps its comments', () => {
  const { text, leftOut } = carryInto(example('three-lift-heap'), [
    'ore.dispersivity=7 cm',
    'parameters.k=1 1/d',
  ])
  expect(text).toMatch(/older lifts compact[^]*dispersivity: 7 cm/)
  expect(leftOut).toEqual(['parameters.k'])
})

test("Student's and the normal quantiles are those of the tables", () => {
  expect([1, 2, 5, 18, 200].map((freedom) => studentFactor(freedom))).toEqual(
    [12.706, 4.303, 2.571, 2.101, 1.972].map((t) => expect.closeTo(t, 3)),
  )
  expectWithin(normalQuantile(0.1), -1.28155, 1e-4)
})

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { erfc } from '../../../../core/maths/erfc.ts'
import { DAY, example, expectClose, expectWithin, finished, simulationOf } from '../../../run-case.ts'
import { readSharedCsv, sharedPath, testWithShared } from '../../../shared-data.ts'
import { run, STRIP } from './cases.ts'

const SHARP = {
  ...STRIP,
  rock: { porosity: 0.25, permeability: '1 D' },
  species: { dye: {} },
  geometry: { ...STRIP.geometry, cells: [100, 1] },
}

testWithShared('the strip that every method is verified on is the reference case, unchanged', () => {
  const reference = readFileSync(sharedPath('cases/tracer-strip.yaml'), 'utf8')
  expect(finished(example('tracer-strip')).series('probe.middle.tracer')).toEqual(
    finished(reference).series('probe.middle.tracer'),
  )
})

testWithShared("Shiozawa's sand column is met with its published speed and dispersion", () => {
  const rows = readSharedCsv('data/heap/tracer/sand-step.csv')
  // The source gives no unit of time, and any will do.
  const result = run({
    ...STRIP,
    geometry: { shape: 'rectangle', size: ['30 cm', '1 cm'], cells: [600, 1] },
    rock: {
      porosity: 0.4,
      permeability: '10 D',
      dispersivity: { longitudinal: `${0.13042 / 2.49955} cm`, transverse: '0 cm' },
    },
    species: { dye: {} },
    boundaries: { ...STRIP.boundaries, left: { inflow: `${0.4 * 2.49955} cm/h`, feed: { dye: '1 mol/m3' } } },
    schedule: [{ for: `${Math.ceil(Math.max(...rows.map(({ time }) => time)))} h` }],
    probes: Object.fromEntries([11, 17, 23].map((depth) => [`at${depth}`, [`${depth} cm`, '0.5 cm']])),
    report: { every: '0.01 h' },
  })
  const squares = rows.map(
    (row) => (result.at(`probe.at${row.depth_cm}.dye`, 36 * Math.round(100 * row.time)) - row.c_over_c0) ** 2,
  )
  expectClose(Math.sqrt(squares.reduce((a, b) => a + b) / rows.length), 0.0291, 0.03)
})

test('fv keeps a sharp front bounded, and far sharper than upstream weighting does', () => {
  const miss = (method: 'fv' | 'vertex-fv') => {
    const result = run({ ...SHARP, method })
    expect(result.figure('overshoot') + result.figure('undershoot')).toBeLessThan(1e-9)
    const xs = result.centres(0)
    return {
      result,
      miss:
        result.field('dye').reduce((all, c, at) => all + Math.abs(c - Number(xs[at] < 0.5)), 0) / xs.length,
    }
  }
  const [sharp, smeared] = [miss('fv'), miss('vertex-fv')]
  expect(sharp.miss).toBeLessThan(0.4 * smeared.miss)
  expect(smeared.result.outcome.warnings).toEqual([
    expect.stringMatching(/Nothing disperses, so the method spreads fronts/),
  ])
})

test('finer cells bring fv closer to a narrow front, and its steps do not undo that', () => {
  const [coarse, fine] = [100, 400].map((cells) => {
    const result = run({
      ...{ ...SHARP, geometry: { ...STRIP.geometry, cells: [cells, 1] }, report: { every: '0.5 d' } },
      rock: { ...SHARP.rock, dispersivity: { longitudinal: '1 mm', transverse: '0 mm' } },
    })
    const xs = result.centres(0)
    return (
      result
        .field('dye')
        .reduce((all, c, at) => all + Math.abs(c - erfc((xs[at] - 0.5) / Math.sqrt(2e-3)) / 2), 0) / cells
    )
  })
  expect(fine).toBeLessThan(coarse / 2)
})

test('the wiggles of Galerkin elements are measured and warned of', () => {
  const result = run({ ...SHARP, method: 'darcy-galerkin' })
  expect(result.figure('overshoot')).toBeGreaterThanOrEqual(Math.max(...result.field('dye')) - 1)
  expect(result.outcome.warnings.join()).toMatch(/overshoot by up to .* method: fv/)
})

test('a reaction heats still rock by its heat over the capacity', () => {
  const result = run({
    ...{ ...STRIP, boundaries: undefined, species: { dye: { initial: '100 mol/m3' } } },
    heat: { initial: '300 K', capacity: '2 MJ/m3/K', conductivity: '0 W/m/K' },
    reactions: [{ equation: 'dye ->', rate: '2[1/d] * c.dye', heat: '400 kJ/mol' }],
  })
  expectClose(result.field('dye')[0], 100 / Math.E, 0.01)
  expectClose(result.field('temperature')[0] - 300, (0.25 * (100 - result.field('dye')[0]) * 4e5) / 2e6, 1e-8)
})

test('a hot front lags the liquid by the ratio of the heat capacities', () => {
  const result = run({
    ...{ ...SHARP, species: undefined },
    heat: { initial: '300 K', capacity: '2 MJ/m3/K', fluidCapacity: '4 MJ/m3/K', conductivity: '0 W/m/K' },
    boundaries: { ...STRIP.boundaries, left: { inflow: '0.25 m/d', temperature: '340 K' } },
    probes: { front: ['0.25 m', '0.1 m'] },
  })
  expectWithin(result.at('probe.front.temperature'), 320, 2)
})

test('parts of a side, feeds that vary and stages each bring what they say', () => {
  const result = run({
    ...STRIP,
    geometry: { ...STRIP.geometry, cells: [10, 4], thickness: '3 m' },
    boundaries: {
      ...STRIP.boundaries,
      left: { inflow: '0.1 m/d' },
      slot: {
        side: 'left',
        between: [
          ['0 m', '0 m'],
          ['0 m', '5 cm'],
        ],
        inflow: '1 m/d',
        feed: { dye: '8[mol/m3/d] * t' },
      },
    },
    schedule: [{ for: '0.5 d' }, { for: '0.5 d', boundaries: { slot: {} } }, { for: '0.5 d' }],
  })
  const fedBy = (days: number) => 0.15 * 4 * days ** 2
  expectClose(result.at('fed.dye', DAY), fedBy(0.5), 1e-9)
  expectClose(result.at('fed.dye'), fedBy(0.5) + fedBy(1.5) - fedBy(1), 1e-9)
  expectClose(result.at('liquid.drained'), 1.5 * 0.045 + 0.15, 1e-9)
  expect(result.figure('overshoot')).toBe(0)
})

test.each(['fv', 'hybrid-dg'] as const)(
  'by %s, a well through two layers feeds them as their permeabilities',
  (method) => {
    const result = run({
      ...{ ...STRIP, method, boundaries: { right: { pressure: '1 bar' } } },
      geometry: { shape: 'box', size: ['4 m', '1 m', '2 m'], cells: [8, 1, 2] },
      rock: { porosity: 0.25, permeability: 'if(z < 1[m], 1[D], 3[D])', verticalPermeability: '1e-6 D' },
      wells: { I: { at: ['0.2 m', '0.4 m'], rate: '0.4 m3/d', feed: { dye: '1 mol/m3' } } },
    })
    const [zs, c] = [result.centres(2), result.field('dye')]
    const inLayer = (z: number) => c.reduce((all, one, at) => all + (Math.floor(zs[at]) === z ? one : 0), 0)
    expectClose(inLayer(1) / inLayer(0), 3, 0.01)
  },
)

test.each(['fv', 'supg'] as const)(
  'by %s, a short pulse after a long quiet is not stepped over',
  (method) => {
    const feed = { dye: '1[mol/m3] * exp(-((t - 7.3[d]) / 0.05[d])^2)' }
    const result = run({
      ...{ ...STRIP, method, schedule: [{ for: '10 d' }], report: { every: '10 d' } },
      boundaries: { ...STRIP.boundaries, left: { inflow: '0.25 m/d', feed } },
    })
    expectClose(result.at('drained.dye'), 0.05 * 0.05 * Math.sqrt(Math.PI), 0.01)
  },
)

test('a fixed step above the limit is subdivided, and the run says so', () => {
  const { outcome } = run({ ...SHARP, method: 'explicit-upwind', numerics: { step: '0.025 d' } })
  expect(outcome.steps).toBe(60)
  expect(outcome.warnings[0]).toMatch(/above the method's step limit of 864 s/)
})

test('a method that would need endless steps stops and says why', () => {
  const stiff = {
    ...STRIP,
    method: 'explicit-upwind',
    reactions: [{ equation: 'dye ->', rate: '1e6[1/s] * c.dye' }],
  }
  const last = [...simulationOf(stiff).run()].at(-1)
  expect(last).toMatchObject({
    outcome: { status: 'failed', failure: expect.stringMatching(/stable only in steps of .* method: fv/) },
  })
})

test('the laws are plotted over the range that the case gives, and the outflow against pore volumes', () => {
  const [viscosity] = simulationOf(example('solvent-fingers')).curves()
  expect(viscosity.lines[0].points[0]).toEqual([0, expect.closeTo(0.01, 12)])
  expect(viscosity.lines[0].points.at(-1)).toEqual([7000, expect.closeTo(0.0005, 12)])
  const { outcome } = run({ ...STRIP, schedule: [{ for: '3 d' }] })
  expect(outcome.plots?.[0].lines[0].points.at(-1)).toEqual([expect.closeTo(3, 9), expect.closeTo(1, 2)])
})

test.each(['five-spot-leach-field', 'single-well-tracer-test', 'solvent-fingers'])(
  'the example %s runs without a warning',
  (name) => {
    const result = finished(example(name), {
      settings: name.includes('tracer') ? [] : ['geometry.cells=[15, 15]'],
    })
    expect(result.outcome.warnings).toEqual([])
    expect(result.figure('overshoot') + result.figure('undershoot')).toBeLessThan(1e-6)
  },
)

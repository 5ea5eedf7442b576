import { describe, expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished, rootOf } from '../../../run-case.ts'

/** Carsel and Parrish (1988). */
const soil = (porosity: number, residual: number, alpha: number, n: number, metresPerDay: number) => ({
  porosity,
  hydraulicConductivity: `${metresPerDay} m/d`,
  retention: { law: 'van-genuchten', alpha: `${alpha} 1/m`, n, residualSaturation: residual / porosity },
})
const SAND = soil(0.43, 0.045, 14.5, 2.68, 7.128)
const LOAM = soil(0.43, 0.078, 3.6, 1.56, 0.2496)
const CLAY = soil(0.38, 0.068, 0.8, 1.09, 0.048)

const COLUMN = { shape: 'column', height: '2 m', cellSize: '2 cm' }
const SECTION = { shape: 'trapezoid', base: '8 m', height: '2 m', slope: '37 deg', cellSize: '10 cm' }
const heap = (parts: object) => ({ model: 'heap', geometry: COLUMN, ...parts })

const mualem = (se: number, n: number) => Math.sqrt(se) * (1 - (1 - se ** (n / (n - 1))) ** (1 - 1 / n)) ** 2

describe.each([
  ['a column with passive air', { geometry: COLUMN }],
  ['a column with moving air', { geometry: COLUMN, air: {} }],
  ['a section with passive air', { geometry: SECTION }],
  ['a section with moving air', { geometry: SECTION, air: {} }],
])('%s', (_, setting) => {
  function hard(parts: object) {
    const run = finished(heap({ ...setting, ...parts }))
    const saturations = run.times.flatMap((time) => run.field('saturation', time))
    expect(saturations.every((value) => value >= 0 && value <= 1)).toBe(true)
    const left = run.at('solution.drained') + run.at('solution.runoff')
    expectClose(left + run.at('solution.held') - run.at('solution.held', 0), run.at('solution.applied'), 1e-8)
    return run
  }

  test('wets sand from its residual saturation', () => {
    const run = hard({
      ore: SAND,
      initial: { saturation: SAND.retention.residualSaturation },
      schedule: [{ for: '3 d', irrigation: '10 L/h/m2' }],
    })
    expect(run.at('solution.drained', 0.3 * DAY)).toBeLessThan(1e-9)
    expectClose(run.at('solution.drainedRate'), run.at('solution.appliedRate'), 0.1)
  })

  test('takes water into clay with n = 1.09 under a pond', () => {
    const run = hard({
      ore: CLAY,
      initial: { head: '-20 m' },
      schedule: [{ for: '20 d', pond: '10 cm' }, { for: '10 d' }],
    })
    expect(Math.max(...run.field('saturation', 19.8 * DAY))).toBeGreaterThan(0.99)
    expect(run.at('solution.ponded')).toBe(0)
  })

  test('sheds irrigation at three times the saturated conductivity', () => {
    const run = hard({
      ore: LOAM,
      initial: { saturation: 0.4 },
      schedule: [{ for: '10 d', irrigation: `${3 * 0.2496} m/d` }],
    })
    expect(run.at('solution.runoff')).toBeGreaterThan(0.4 * run.at('solution.applied'))
    expect(run.outcome.warnings.join()).toMatch(/cannot take the irrigation/)
  })

  test('perches on a tight layer for 5 days and drains for 30', () => {
    const run = hard({
      ore: SAND,
      layers: [{ thickness: '0.8 m' }, { thickness: '0.4 m', ...CLAY }, { thickness: '0.8 m' }],
      initial: { head: '-1 m' },
      schedule: [{ for: '5 d', irrigation: '10 L/h/m2' }, { for: '30 d' }],
      report: { every: '1 d' },
    })
    expect(Math.max(...run.field('head', 5 * DAY))).toBeGreaterThan(0.1)
    expect(Math.max(...run.field('head'))).toBeLessThan(0)
  })
})

test('a column settles where its conductivity equals the irrigation', () => {
  const run = finished(
    heap({ ore: LOAM, initial: { saturation: 0.5 }, schedule: [{ for: '60 d', irrigation: '2 L/h/m2' }] }),
  )
  const se = rootOf((x) => 0.2496 * mualem(x, 1.56) - 0.048, 0, 1)
  for (const saturation of run.field('saturation'))
    expectWithin(saturation, (0.078 + se * 0.352) / 0.43, 1e-6)
})

test("so does one with Brooks and Corey's curves", () => {
  const retention = { law: 'brooks-corey', entryPressure: '15 cm', lambda: 0.8, residualSaturation: 0.1 }
  const ore = { porosity: 0.4, hydraulicConductivity: '2 m/d', retention }
  const run = finished(
    heap({ ore, initial: { saturation: 1 }, schedule: [{ for: '30 d', irrigation: '0.2 m/d' }] }),
  )
  const se = 0.1 ** (1 / (3 + 2 / 0.8))
  for (const saturation of run.field('saturation')) expectWithin(saturation, 0.1 + 0.9 * se, 1e-6)
  for (const head of run.field('head')) expectClose(head, -0.15 * se ** (-1 / 0.8), 1e-5)
})

test('a seepage face holds a capillary fringe at rest, and passes nothing before it is saturated', () => {
  const drained = finished(
    heap({
      geometry: { ...COLUMN, height: '0.5 m' },
      ore: LOAM,
      drain: 'seepage',
      initial: { saturation: 1 },
      schedule: [{ for: '400 d' }],
    }),
  )
  drained.centres(2).forEach((z, cell) => expectWithin(drained.field('head')[cell], -z, 1e-4))
  const moist = finished(
    heap({ ore: LOAM, drain: 'seepage', initial: { saturation: 0.5 }, schedule: [{ for: '10 d' }] }),
  )
  expect(moist.at('solution.drained')).toBe(0)
})

test("flooded layers pass Darcy's flow for resistances in series, under a pond as deep as the berm", () => {
  const run = finished(
    heap({
      geometry: { ...COLUMN, berm: '0.3 m', diameter: '0.5 m' },
      ore: SAND,
      layers: [{ thickness: '1.5 m' }, { thickness: '0.5 m', hydraulicConductivity: '0.1 m/d' }],
      drain: 'seepage',
      initial: { saturation: 0.3 },
      schedule: [{ for: '10 d', irrigation: '2 m/d' }],
    }),
  )
  const area = Math.PI * 0.25 ** 2
  expectClose(run.at('solution.ponded'), 0.3 * area, 1e-12)
  expectClose(run.at('solution.drainedRate') * DAY, (area * 2.3) / (1.5 / 7.128 + 0.5 / 0.1), 1e-6)
})

test('a pond left behind soaks in as a falling-head permeameter does', () => {
  const run = finished(
    heap({
      geometry: { ...COLUMN, height: '1 m', berm: '1 m' },
      ore: LOAM,
      drain: 'seepage',
      initial: { head: '0 m' },
      schedule: [{ for: '1 d', pond: '1 m' }, { for: '2 d' }],
      numerics: { maxStep: '10 min' },
    }),
  )
  expectClose(run.at('solution.ponded') + 1, 2 * Math.exp(-0.2496 * 2), 1e-3)
})

test('trapped air slows infiltration', () => {
  const ponded = { ore: LOAM, initial: { saturation: 0.4 }, schedule: [{ for: '12 h', pond: '2 cm' }] }
  const [passive, moving] = [{}, { air: {} }].map((air) => finished(heap({ ...ponded, ...air })))
  expect(moving.at('solution.applied')).toBeLessThan(0.8 * passive.at('solution.applied'))
  expect(Math.min(...moving.field('airPressure').slice(0, 10))).toBeGreaterThan(200)
})

test('each stage applies only what it states, and reports fall on their times', () => {
  const run = finished(
    heap({
      geometry: SECTION,
      ore: SAND,
      initial: { saturation: 0.3 },
      schedule: [{ for: '7 h', irrigation: 'x * 1[L/h/m3]' }, { for: '4 h' }],
      report: { every: '5 h' },
    }),
  )
  const top = 8 - 4 / Math.tan((37 * Math.PI) / 180)
  expect(run.times).toEqual([0, 5, 10, 11].map((hours) => 3600 * hours))
  expectClose(run.at('solution.applied'), 7 * 4e-3 * top, 1e-12)
  expectClose(run.at('solution.held', 0), (8 + top) * 0.43 * 0.3, 1e-12)
})

test('a probe reads its own layer', () => {
  const run = finished(
    heap({
      ore: SAND,
      layers: [{ thickness: '1 m' }, { thickness: '1 m', ...CLAY }],
      initial: { head: '-1 m' },
      schedule: [{ for: '1 s' }],
      probes: { above: '1.001 m', below: '0.999 m' },
    }),
  )
  const atOneMetre = (residual: number, alpha: number, n: number) =>
    residual + (1 - residual) * (1 + alpha ** n) ** (1 / n - 1)
  expectWithin(run.at('probe.above.saturation', 0), atOneMetre(0.045 / 0.43, 14.5, 2.68), 1e-9)
  expectWithin(run.at('probe.below.saturation', 0), atOneMetre(0.068 / 0.38, 0.8, 1.09), 1e-9)
})

test('one case in two systems of units has one answer', () => {
  const [si, field] = [
    ['1.524 m', '0.0508 m', '9.869232667160128e-13 m2', '1e-3 Pa*s', '0.3048 m/d', '86400 s'],
    ['5 ft', '2 in', '1000 mD', '1 cP', '1 ft/d', '24 h'],
  ].map(([height, cellSize, permeability, viscosity, irrigation, duration]) =>
    finished(
      heap({
        geometry: { shape: 'column', height, cellSize },
        ore: { porosity: 0.4, permeability, retention: LOAM.retention },
        solution: { viscosity },
        initial: { saturation: 0.7 },
        schedule: [{ for: duration, irrigation }],
      }),
    ),
  )
  expectClose(field.at('solution.drained'), si.at('solution.drained'), 1e-6)
})

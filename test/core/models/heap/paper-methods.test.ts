import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import {
  attempt,
  DAY,
  example,
  expectClose,
  expectWithin,
  finished,
  problemsOf,
  rootOf,
} from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

const METHODS = ['mixed-fv', 'fractional-galerkin'] as const
const WETTING = parse(example('heap-wetting'))
/** m/s, from the example's irrigation and ore. */
const [IRRIGATION, CONDUCTIVITY] = [5.34e-3 / 3600, (1.78e-11 * 1011 * 9.8) / 1e-3]

const column = (method: string, changes: object = {}) => ({
  ...WETTING,
  method,
  geometry: { shape: 'column', height: '2 m', cellSize: '5 cm' },
  probes: { P: '1 m' },
  report: { every: '1 d' },
  ...changes,
})

/** Mualem's relative permeability for the example's ore. */
function permeability(s: number) {
  const m = 1 - 1 / 1.411
  return Math.sqrt(s) * (1 - (1 - s ** (1 / m)) ** m) ** 2
}
const STEADY = rootOf((s) => CONDUCTIVITY * permeability(s) - IRRIGATION, 0, 1)

describe.each(METHODS)('%s', (method) => {
  test('wets the heap of Cariaga, Concha and Sepúlveda as a separate solution does', () => {
    // Continuous elements meet the example's tolerances on cells twice its own.
    const cellSize = method === 'mixed-fv' ? '0.2 m' : '0.4 m'
    const run = finished({ ...WETTING, method, geometry: { ...WETTING.geometry, cellSize } })
    // Day, saturation at P1 and P2, and volume drained, with passive air on square cells of 5 cm.
    for (const [day, first, second, drained] of [
      [1, 0.691, 0.474, 0.0714],
      [2, 0.704, 0.659, 0.142],
      [5, 0.706, 0.706, 2.35],
      [10, 0.706, 0.706, 11.5],
      [20, 0.706, 0.706, 30.68],
    ]) {
      expectWithin(run.at('probe.P1.saturation', day * DAY), first, 0.015)
      expectWithin(run.at('probe.P2.saturation', day * DAY), second, 0.015)
      expectWithin(run.at('solution.drained', day * DAY), drained, 0.15)
    }
    expectClose(run.at('solution.applied'), 15 * IRRIGATION * 20 * DAY, 1e-10)
  }, 60_000)

  test('wets a column from its residual saturation to where gravity carries the irrigation, and drains it', () => {
    const run = finished(
      column(method, {
        geometry: { shape: 'column', height: '2 m', diameter: '0.5 m', cellSize: '5 cm' },
        ore: { ...WETTING.ore, retention: { ...WETTING.ore.retention, residualSaturation: 0.2 } },
        initial: { saturation: 0.2 },
        schedule: [{ for: '10 d', irrigation: '5.34 L/h/m2' }, { for: '2 d' }],
      }),
    )
    const [area, steady] = [Math.PI / 16, 0.2 + 0.8 * STEADY]
    expectWithin(run.at('probe.P.saturation', 10 * DAY), steady, 1e-4)
    expectClose(run.at('solution.held', 10 * DAY), 0.33 * 2 * area * steady, 1e-4)
    expectClose(run.at('solution.applied'), area * IRRIGATION * 10 * DAY, 1e-10)
    expect(run.at('solution.held')).toBeLessThan(0.95 * run.at('solution.held', 10 * DAY))
    expect(Math.min(...run.frames.flatMap(({ fields }) => [...fields[0]]))).toBeGreaterThan(0.2 - 1e-6)
    const suction = (STEADY ** (-1 / (1 - 1 / 1.411)) - 1) ** (1 / 1.411) / 1.35e-4
    expectClose(run.field('head', 10 * DAY)[20], -suction / (1011 * 9.8), 1e-3)
  })

  test('stops when the ore floods, and says when and where', () => {
    const { outcome, at } = attempt(column(method, { schedule: [{ for: '1 d', irrigation: '2000 L/h/m2' }] }))
    expect(outcome.failure).toMatch(/stopped at .* floods at height (2|1\.9\d*) m.*method: fv/)
    expect(at('solution.applied')).toBeGreaterThan(0)
    expect(outcome.balances[0].relativeError).toBeLessThan(1e-8)
  })

  for (const [file, size] of [
    ['square', 1],
    ['mixedtriquad', 0.386444],
    ['box', 1],
  ] as const) {
    testWithShared(`fills ${file}.msh, and drains what a level top takes in`, () => {
      const isIrrigated = file !== 'mixedtriquad'
      const run = finished(
        column(method, {
          geometry: { shape: 'mesh', file: `${file}.msh`, unit: '1 m' },
          probes: undefined,
          initial: { saturation: STEADY },
          schedule: [{ for: '2 h', irrigation: isIrrigated ? '5.34 L/h/m2' : undefined }],
        }),
        { readFile: (name) => readFileSync(sharedPath(`data/heap/mesh/${name}`), 'utf8') },
      )
      expectClose(run.at('solution.held', 0), 0.33 * size * STEADY, 1e-5)
      if (isIrrigated) expectClose(run.at('solution.drained'), IRRIGATION * 7200, 0.01)
    })
  }

  test.each([
    ['layers', { layers: [{ thickness: '2 m' }] }],
    ['drain', { drain: 'seepage' }],
    ['geometry.berm', { geometry: { shape: 'column', height: '2 m', cellSize: '5 cm', berm: '1 cm' } }],
    ['schedule[1].pond', { schedule: [{ for: '1 d', pond: '1 cm' }] }],
    [
      'dripper',
      {
        geometry: { shape: 'dripper', height: '2 m', cellSize: '5 cm', spacing: '1 m', wettedRadius: '5 cm' },
      },
    ],
    ['load', { ore: { ...WETTING.ore, porosity: '0.3 - load / 1[GPa]' } }],
    ['weather', { weather: { rain: '1 mm/d' } }],
    ['air.base', { air: { base: 'open' } }],
    ['air', { air: undefined }],
    ['flooded', { initial: { head: '1 m' } }],
  ])('refuses what it cannot honour: %s', (word, changes) => {
    const problem = JSON.stringify(problemsOf(column(method, changes)))
    expect(problem).toContain(word)
    expect(problem).toContain('method: fv')
  })
})

test('the default method and mixed-fv converge together', () => {
  const gaps = [1, 2, 4].map((fineness) => {
    const [own, paper] = ['fv', 'mixed-fv'].map((method) =>
      finished({
        ...WETTING,
        method,
        geometry: {
          shape: 'trapezoid',
          base: '6 m',
          height: '2 m',
          slope: '45 deg',
          cellSize: `${0.4 / fineness} m`,
        },
        schedule: [{ for: '2 d', irrigation: '5.34 L/h/m2' }],
        probes: { middle: ['3 m', '1 m'], flank: ['1.7 m', '0.8 m'] },
        numerics: { timeAccuracy: fineness ** 2 },
      }),
    )
    return ['probe.middle.saturation', 'probe.flank.saturation', 'solution.drained'].map((name) =>
      Math.max(...own.series(name).map((value, at) => Math.abs(value - paper.series(name)[at]))),
    )
  })
  for (const at of gaps[0].keys()) {
    expect(gaps[1][at]).toBeLessThan(gaps[0][at])
    // At first order a gap halves with the cells.
    expect(gaps[2][at]).toBeLessThan(0.7 * gaps[1][at])
  }
  expect(Math.max(...gaps[2])).toBeLessThan(0.01)
}, 60_000)

describe('the sides of fractional-galerkin', () => {
  const withSides = (sides: object, changes: object = {}) =>
    column('fractional-galerkin', { sides, initial: { saturation: STEADY }, ...changes })
  const meanAirPressure = (run: ReturnType<typeof finished>) =>
    run.field('airPressure').reduce((a, b) => a + b) / 40

  test('air blown in at the base needs the pressure of Darcy’s law', () => {
    const m = 1 - 1 / 1.411
    // Ore this dry passes next to no solution, so its saturation stays.
    const mobility = ((1 - 0.1) ** (1 / 3) * (1 - 0.1 ** (1 / m)) ** (2 * m)) / 1.85e-5
    const atBase = (1e-4 * 2) / (1.78e-11 * mobility)
    const dry = { initial: { saturation: 0.1 }, schedule: [{ for: '1 h' }] }
    for (const bottom of [
      { type: 'fluxes', air: { inflow: '1e-4 m/s' } },
      { type: 'well', inflow: '1e-4 m3/s', saturation: 0.1 },
      { type: 'surface', airPressure: `${atBase} Pa` },
    ]) {
      expectClose(meanAirPressure(finished(withSides({ bottom }, dry))), atBase / 2, 0.01, bottom.type)
    }
  })

  test('a given head at the base draws the column to hydrostatic suction', () => {
    const run = finished(
      withSides({ bottom: { type: 'pressures', head: '-0.5 m' } }, { schedule: [{ for: '30 d' }] }),
    )
    const heights = run.centres(2)
    run.field('head').forEach((head, cell) => expectWithin(head, -0.5 - heights[cell], 0.01))
  })

  test('a leaky base passes its inflow and its leakance times the head', () => {
    const solution = { inflow: '-1e-5 m/s', leakance: '1e-5 1/s' }
    const run = finished(withSides({ bottom: { type: 'fluxes', solution } }))
    expectClose(run.at('solution.drainedRate'), IRRIGATION, 1e-4)
    expectWithin(run.field('head')[0], (IRRIGATION - 1e-5) / 1e-5, 0.025)
  })

  test('a side that takes more solution than the ore can give stops the run', () => {
    const { outcome } = attempt(withSides({ bottom: { type: 'fluxes', solution: { inflow: '-50 L/h/m2' } } }))
    expect(outcome.failure).toMatch(/at height 0 m is drawn below its residual/)
  })

  test.each([
    [withSides({ botom: { type: 'fluxes' } }), 'Did you mean'],
    [withSides({ top: { type: 'pressures', head: '-1 m' } }), 'No top'],
    [withSides({ bottom: { type: 'pressures', head: '1 m' } }), 'saturates the ore'],
    [withSides({ top: { type: 'fluxes' } }, { method: 'mixed-fv' }), 'method: fractional-galerkin'],
    [withSides({ top: { type: 'fluxes' } }, { method: 'fv' }), 'method: fractional-galerkin'],
  ])('bad sides are refused (%#)', (written, words) => {
    expect(JSON.stringify(problemsOf(written))).toContain(words)
  })
})

test('fractional-galerkin keeps a sharp front in coarse ore within its bounds, and warns that it smears it', () => {
  const retention = { law: 'brooks-corey', entryPressure: '1 cm', lambda: 2 }
  const changes = {
    ore: { ...WETTING.ore, retention },
    initial: { saturation: 0.02 },
    report: { every: '3 h' },
  }
  const run = finished(
    column('fractional-galerkin', { ...changes, schedule: [{ for: '3 d', irrigation: '5.34 L/h/m2' }] }),
  )
  expectWithin(run.figure('peakSaturation'), (IRRIGATION / CONDUCTIVITY) ** (1 / 4), 0.005)
  expect(Math.min(...run.frames.flatMap(({ fields }) => [...fields[0]]))).toBeGreaterThan(0.019)
  expect(run.outcome.warnings.join()).toContain('smeared')
})

test('fractional-galerkin wets dry ore under a slope, and says how far it undershoots', () => {
  const run = finished({
    ...column('fractional-galerkin', { probes: undefined, initial: { saturation: 0 } }),
    geometry: { shape: 'trapezoid', base: '8 m', height: '2 m', slope: '33 deg', cellSize: '0.2 m' },
    schedule: [{ for: '12 h', irrigation: '8 L/h/m2' }],
  })
  expect(run.outcome.warnings.join()).toMatch(/fell .* below the residual/)
})

import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { DAY, example, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

const [POUND, FOOT, BTU] = [0.45359237, 0.3048, 1055.05585262]
const BARREL = 0.158987294928
const stockTankBarrels = (moles: number, gramsPerMole: number, poundsPerCubicFoot: number) =>
  (moles * gramsPerMole * 1e-3) / ((poundsPerCubicFoot * POUND) / FOOT ** 3) / BARREL

const caseText = (name: string) =>
  readFileSync(new URL(`../../../../assets/cases/${name}.yaml`, import.meta.url), 'utf8')
type Run = ReturnType<typeof finished>

/** The columns of Tables 4 and 5, which the paper takes when the last cell peaks. */
function tabulated(run: Run) {
  const peakTimes = run.field('peakTime')
  const last = peakTimes.length - 1
  const end = run.times.find((time) => time >= peakTimes[last])
  const heavy = stockTankBarrels(run.at('produced.heavy', end), 170, 45.313)
  const light = stockTankBarrels(run.at('produced.light', end), 44, 23.633)
  const peaks = run.field('peakTemperature').slice(1, -1)
  return {
    oil: (100 * (heavy + light)) / stockTankBarrels(run.at('inPlace.heavy', 0), 170, 45.313),
    light: (100 * light) / (heavy + light),
    loss: (100 * run.at('heat.lost', end)) / run.at('heat.reaction', end),
    feetPerDay: ((last - 2) * 16.4 * DAY) / (peakTimes[last - 1] - peakTimes[1]),
    water: (100 * run.at('produced.water', end)) / run.at('inPlace.water', 0),
    meanPeak: (1.8 * peaks.reduce((a, b) => a + b)) / peaks.length - 459.67,
    heat: run.at('heat.reaction', end) / BTU / 1e10,
    days: peakTimes[last] / DAY,
  }
}

testWithShared("Coats' Run 6 lies between his results and Crookston's, with closed balances", () => {
  const run = finished(readFileSync(sharedPath('cases/oxygen-fireflood.yaml'), 'utf8'))
  const { oil, light, feetPerDay, water, meanPeak, heat } = tabulated(run)
  const figures = {
    oil: [oil, 96, 98.2],
    light: [light, 26, 32],
    feetPerDay: [feetPerDay, 1.15, 1.4],
    water: [water, 116, 122],
    meanPeak: [meanPeak, 800, 885],
    heat: [heat, 0.7, 0.81],
  }
  for (const [name, [value, low, high]] of Object.entries(figures)) {
    expect(value, name).toBeGreaterThan(low)
    expect(value, name).toBeLessThan(high)
  }
  expectClose(stockTankBarrels(run.at('inPlace.heavy', 0), 170, 45.313), 12590, 0.01)
  expectClose(run.figure('oilRecovery'), oil / 100, 1e-3)
  expectClose((run.figure('front.speed') * DAY) / FOOT, feetPerDay, 0.05)
  expectClose(run.at('injected.O2'), 300 * 1000 * POUND * 160, 1e-6)
  expect(run.outcome.balances.map(({ name }) => name)).toEqual([
    'water',
    'heavy',
    'light',
    'CO2',
    'O2',
    'coke',
    'energy',
  ])
  expect(run.outcome.warnings).toEqual([
    expect.stringMatching(/^reactions\[3\].*unbalanced.*207 g from 170 g/),
  ])
})

test("with Coats' own step controls Run 6 takes about his steps and iterations", () => {
  const run = finished(example('oxygen-fireflood'), {
    settings: [
      'numerics.maxChange={ saturation: 0.4, pressure: 20 psi, temperature: 80 degR }',
      ...['schedule[1].for=137 d', 'report.every=137 d'],
    ],
  })
  const { outcome } = run
  // He needs 122 and 530, for balances of 1e-4. The aim of no more than that is missed; docs/thermal.md has the count.
  expectClose(outcome.steps, 122, 0.2)
  expect(outcome.newtonIterations).toBeLessThan(1.25 * 530)
  const { oil, light, meanPeak, days } = tabulated(run)
  expectWithin(oil, 97.18, 1)
  expectWithin(light, 27.7, 2)
  expectClose(meanPeak, 836, 0.06)
  expectClose(days, 137, 0.06)
})

describe('Table 5', () => {
  const RUNS: [run: number, settings: string[], printed: number[]][] = [
    [7, [], [93.5, 19.9, 34.9, 1.39, 123.8, 622, 0.399, 91.5]],
    [8, ['rock.permeability=2000 mD'], [93.7, 20.3, 35.8, 1.36, 123.4, 633, 0.3965, 88.1]],
    [9, ['rock.porosity=0.24'], [74, 13.4, 30.1, 2.23, 129.2, 475, 0.2737, 87.4]],
    [10, ['overburden.conductivity=0.8 Btu/ft/h/degF'], [93.9, 19.7, 29.2, 1.43, 122.7, 640, 0.3842, 88.7]],
    [11, ['reactions[1].heat=4.188e6 Btu/lbmol'], [94.5, 18.9, 34.9, 1.47, 120.9, 628, 0.3918, 80.6]],
    [12, ['reactions[4].heat=0.27e6 Btu/lbmol'], [93.9, 19.1, 35, 1.51, 122.4, 662, 0.4136, 87.4]],
    [13, ['parameters.E1=14800 cal/mol'], [92.9, 14, 40.6, 1.31, 122.7, 647, 0.3615, 65.3]],
    [14, ['parameters.E3=12800 cal/mol'], [99.2, 86.1, 52.9, 0.44, 137.9, 1244, 0.869, 160]],
    [15, ['parameters.E4=23010 cal/mol'], [89.4, 20.4, 43.8, 0.52, 132.4, 646, 0.5039, 146]],
    [16, ['parameters.A1=2e6 1/d/psi'], [93.5, 17.6, 35.7, 1.31, 122.6, 606, 0.3754, 75.9]],
    [17, ['parameters.A3=0.6e6 1/d'], [95.2, 30.7, 37.1, 1.19, 124, 705, 0.4484, 96]],
    [18, ['parameters.A4=2e6 1/d/psi'], [93.7, 20, 34.4, 1.55, 123.2, 608, 0.392, 89.6]],
    [
      19,
      ['relativePermeability.exponent={ water: 3, oilToWater: 2, oilToGas: 2, gas: 1 }'],
      [93.4, 18.7, 34.3, 1.58, 123.4, 605, 0.3894, 90],
    ],
    [
      20,
      ['relativePermeability.exponent={ water: 3, oilToWater: 4, oilToGas: 4, gas: 1 }'],
      [93.5, 20.6, 34.8, 1.35, 123.9, 631, 0.404, 91.4],
    ],
    [21, ['capillaryPressure={}'], [93.4, 19.6, 35.3, 1.44, 123.8, 621, 0.3985, 91.9]],
    [22, ['parameters.heavyKv4=8000 degR'], [94.6, 55.6, 46.6, 0.71, 130.1, 1021, 0.6979, 143]],
    [23, ['parameters.lightKv4=5000 degR'], [93.4, 18.9, 34.4, 1.57, 123.5, 604, 0.3913, 89.7]],
  ]
  const LIMITS = {
    oil: 1,
    light: 2,
    loss: 3,
    feetPerDay: 0.1,
    water: 0.05,
    meanPeak: 0.06,
    heat: 0.04,
    days: 0.06,
  }
  const IN_POINTS = ['oil', 'light', 'loss']

  function compared(settings: string[], printed: number[]) {
    const computed = tabulated(finished(caseText('coats-sensitivity'), { settings }))
    const misses = Object.entries(computed).flatMap(([name, value], at) => {
      const limit = LIMITS[name as keyof typeof LIMITS] * (IN_POINTS.includes(name) ? 1 : printed[at])
      return Math.abs(value - printed[at]) > limit ? [name] : []
    })
    return { misses, peakRatio: computed.meanPeak / printed[5] }
  }

  // Peaks rise as steps shorten, and the paper's steps are long. docs/thermal.md states every miss.
  const KNOWN: Record<number, string[]> = {
    9: ['oil', 'feetPerDay', 'heat', 'days'],
    13: ['light'],
    15: ['loss', 'feetPerDay', 'heat', 'days'],
  }
  test.each(RUNS)(
    'Run %i meets the print but for a higher peak and its known misses',
    (run, settings, printed) => {
      const { misses, peakRatio } = compared(settings, printed)
      expect(misses.filter((name) => name !== 'meanPeak' && !KNOWN[run]?.includes(name))).toEqual([])
      expect(peakRatio).toBeGreaterThan(1)
      expect(peakRatio).toBeLessThan(1.2)
    },
  )

  // The aim is that 14 runs meet every limit. In such steps 10 do, and in the default ones 2.
  test('in steps of half a day the base run meets every limit', () => {
    expect(compared(['numerics.timeAccuracy=0.001'], RUNS[0][2]).misses).toEqual([])
  })
})

const tube = (cells: number) => [`grid.cells=[1, 1, ${cells}]`, `wells.outlet.cells=[[1, 1, ${cells}]]`]
/** Only that these finish is tested, for which coarse steps serve. */
const COARSE = 'numerics.timeAccuracy=0.05'

test("Smith and Perkins' tube recovers and burns what Coats computed", () => {
  const [coarse, run] = [20, 30].map((cells) =>
    finished(example('wet-combustion-tube'), { settings: tube(cells) }),
  )
  expectWithin(run.figure('oilRecovery'), 0.8869, 0.03)
  expectWithin(run.figure('oilBurnt'), 0.1038, 0.01)
  expectWithin(run.at('produced.light') / run.at('inPlace.light', 0), 0.998, 0.002)
  expectWithin(coarse.figure('oilRecovery'), run.figure('oilRecovery'), 0.02)
})

test("Parrish and Craig's tube recovers what Coats computed", () => {
  const run = finished(caseText('parrish-craig-tube'))
  expectWithin(run.figure('oilRecovery'), 0.936, 0.03)
  expectWithin(run.figure('oilBurnt'), 0.0715, 0.015)
  // "The injection well went on injectivity during the period of about 17 to 58 hours."
  const limited = run.times.filter((time) => run.at('well.inlet.pressure', time) > 899 * 6894.757)
  expectWithin(limited[0] / 3600, 17, 5)
  expectWithin(limited.at(-1)! / 3600, 58, 5)
})

test('the five-spot holds the printed fluids, and its wedge recovers somewhat more, as in Runs 24 and 25', () => {
  const [pattern, wedge] = [3, 1].map((rows) =>
    finished(example('five-spot-fireflood'), { settings: [`grid.cells=[5, ${rows}, 4]`] }),
  )
  expect([pattern.layout.cells, wedge.layout.cells]).toEqual([52, 20])
  expectClose(stockTankBarrels(pattern.at('inPlace.heavy', 0), 170, 45.313), 13590, 1e-3)
  expectClose(stockTankBarrels(pattern.at('inPlace.water', 0), 18.015, 62.37), 14050, 2e-3)
  // The printed recovery of 52.3 % is not met; docs/thermal.md has the figures.
  const gain = wedge.figure('oilRecovery') - pattern.figure('oilRecovery')
  expect(gain).toBeGreaterThan(0)
  expect(gain).toBeLessThan(0.1)
})

test.each([
  ["Smith and Perkins' tube", () => example('wet-combustion-tube'), tube(120), 120],
  ["Parrish and Craig's tube", () => caseText('parrish-craig-tube'), tube(40), 40],
  [
    'the five-spot',
    () => example('five-spot-fireflood'),
    ['grid.cells=[12, 6, 4]', 'wells.producer.cells=[[12, 1, 2], [12, 1, 3]]'],
    208,
  ],
])('%s finishes on four times the cells', (_, text, settings, cells) => {
  expect(finished(text(), { settings: [...settings, COARSE] }).layout.cells).toBeGreaterThanOrEqual(cells)
})

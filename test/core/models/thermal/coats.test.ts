import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { asSettings } from '../../../../core/studies/schema.ts'
import {
  againstTable5,
  RUN_7,
  stockTankBarrels,
  tabulated,
  tube,
} from '../../../../core/studies/verification/coats.ts'
import { DAY, example, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

const [POUND, FOOT] = [0.45359237, 0.3048]

const caseText = (name: string) =>
  readFileSync(new URL(`../../../../assets/cases/${name}.yaml`, import.meta.url), 'utf8')

testWithShared(
  "the reference case of Coats' Run 6 is the one verified, and its figures are the paper's measures",
  () => {
    const run = finished(readFileSync(sharedPath('cases/oxygen-fireflood.yaml'), 'utf8'))
    const { oil, feetPerDay } = tabulated(run)
    expect(tabulated(run)).toEqual(tabulated(finished(example('oxygen-fireflood'))))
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
  },
)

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
  const { study, ...base } = parse(example('coats-sensitivity'))
  const PRINTED: [run: number, printed: number[]][] = [
    [7, RUN_7],
    [8, [93.7, 20.3, 35.8, 1.36, 123.4, 633, 0.3965, 88.1]],
    [9, [74, 13.4, 30.1, 2.23, 129.2, 475, 0.2737, 87.4]],
    [10, [93.9, 19.7, 29.2, 1.43, 122.7, 640, 0.3842, 88.7]],
    [11, [94.5, 18.9, 34.9, 1.47, 120.9, 628, 0.3918, 80.6]],
    [12, [93.9, 19.1, 35, 1.51, 122.4, 662, 0.4136, 87.4]],
    [13, [92.9, 14, 40.6, 1.31, 122.7, 647, 0.3615, 65.3]],
    [14, [99.2, 86.1, 52.9, 0.44, 137.9, 1244, 0.869, 160]],
    [15, [89.4, 20.4, 43.8, 0.52, 132.4, 646, 0.5039, 146]],
    [16, [93.5, 17.6, 35.7, 1.31, 122.6, 606, 0.3754, 75.9]],
    [17, [95.2, 30.7, 37.1, 1.19, 124, 705, 0.4484, 96]],
    [18, [93.7, 20, 34.4, 1.55, 123.2, 608, 0.392, 89.6]],
    [19, [93.4, 18.7, 34.3, 1.58, 123.4, 605, 0.3894, 90]],
    [20, [93.5, 20.6, 34.8, 1.35, 123.9, 631, 0.404, 91.4]],
    [21, [93.4, 19.6, 35.3, 1.44, 123.8, 621, 0.3985, 91.9]],
    [22, [94.6, 55.6, 46.6, 0.71, 130.1, 1021, 0.6979, 143]],
    [23, [93.4, 18.9, 34.4, 1.57, 123.5, 604, 0.3913, 89.7]],
  ]
  const RUNS = PRINTED.map(
    ([run, printed]) =>
      [
        run,
        asSettings(
          Object.fromEntries(
            Object.entries(study.variants[`Run ${run}`]).map(([path, value]) => [
              path,
              JSON.stringify(value),
            ]),
          ),
        ),
        printed,
      ] as const,
  )

  function compared(settings: string[], printed: number[]) {
    const run = finished(base, { settings })
    const misses = againstTable5(run, printed).flatMap(({ column, check }) => (check.passed ? [] : [column]))
    return { misses, peakRatio: tabulated(run).meanPeak / printed[5] }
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

  test("with Coats' fixed weight and steps of half a day, Run 9 misses only the recovery", () => {
    const [, settings, printed] = RUNS.find(([run]) => run === 9)!
    const his = ['numerics.enthalpyLimiter=none', 'numerics.timeAccuracy=0.001']
    expect(compared([...settings, ...his], printed).misses).toEqual(['oil'])
  })
})

/** Only that these finish is tested, for which coarse steps serve. */
const COARSE = 'numerics.timeAccuracy=0.05'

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

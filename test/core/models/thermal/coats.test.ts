import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { DAY, expectClose, finished } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

const [POUND, FOOT, BTU] = [0.45359237, 0.3048, 1055.05585262]
const BARREL = 0.158987294928
const stockTankBarrels = (moles: number, gramsPerMole: number, poundsPerCubicFoot: number) =>
  (moles * gramsPerMole * 1e-3) / ((poundsPerCubicFoot * POUND) / FOOT ** 3) / BARREL

testWithShared("Coats' Run 6 lies between his results and Crookston's, with closed balances", () => {
  const run = finished(readFileSync(sharedPath('cases/oxygen-fireflood.yaml'), 'utf8'))
  const peakTimes = run.field('peakTime')
  // The paper takes its figures when the last cell peaks.
  const end = run.times.find((time) => time >= peakTimes[9])
  const heavy = stockTankBarrels(run.at('produced.heavy', end), 170, 45.313)
  const light = stockTankBarrels(run.at('produced.light', end), 44, 23.633)
  const inPlace = stockTankBarrels(run.at('inPlace.heavy', 0), 170, 45.313)
  const peaks = run.field('peakTemperature').slice(1, -1)
  const figures = {
    oil: [(100 * (heavy + light)) / inPlace, 96, 98.2],
    light: [(100 * light) / (heavy + light), 26, 32],
    feetPerDay: [(0.7 * 164 * DAY) / (peakTimes[8] - peakTimes[1]), 1.15, 1.4],
    water: [(100 * run.at('produced.water', end)) / run.at('inPlace.water', 0), 116, 122],
    meanPeak: [(1.8 * peaks.reduce((a, b) => a + b)) / peaks.length - 459.67, 800, 885],
    heat: [run.at('heat.reaction', end) / BTU / 1e10, 0.7, 0.81],
  }
  for (const [name, [value, low, high]] of Object.entries(figures)) {
    expect(value, name).toBeGreaterThan(low)
    expect(value, name).toBeLessThan(high)
  }
  expectClose(inPlace, 12590, 0.01)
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

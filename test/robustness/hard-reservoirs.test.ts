import { expect, test } from 'vitest'
import {
  BRINE,
  CAPACITY,
  endWells,
  flood,
  OUT,
  ROCK,
  row,
  thermal,
  WET,
} from '../core/models/thermal/cases.ts'
import { DAY, expectClose, expectWithin, finished } from '../run-case.ts'

test('a centred enthalpy settles where thousands of pore volumes have made all cells as hot as the feed', () => {
  const run = finished(
    thermal({
      grid: { cells: [5, 5, 1], size: ['30 m', '30 m', '3 m'] },
      rock: { ...ROCK, permeability: '3e-11 m2', conductivity: '2 W/m/K' },
      overburden: { heatCapacity: '2e6 J/m3/K', conductivity: '2 W/m/K' },
      components: { water: { fluid: 'water' } },
      initial: WET,
      wells: { in: { column: [1, 1] }, out: { column: [5, 5] } },
      schedule: [
        { for: '50 d', in: { inject: { water: 1 }, temperature: '475 K', pressure: '180 bar' }, out: OUT },
      ],
      numerics: { enthalpyWeight: 0.5 },
    }),
  )
  for (const T of run.field('temperature')) expectWithin(T, 475, 1.5)
  expect(run.outcome.cuts).toBeLessThan(5)
})

test('the peak of a passing slug of heat does not depend on when results are saved', () => {
  // Each cell is a stirred tank, so the second peaks at 1/e of the first one's excess.
  const run = finished(
    thermal({
      ...{ grid: row(2, 2), components: BRINE, wells: endWells(2) },
      initial: { ...WET, temperature: 'if(x < 1[m], 600[K], 300[K])' },
      schedule: [{ for: '1000 d', in: flood('1 m3/d'), out: OUT }],
      report: { every: '1000 d' },
    }),
  )
  expectClose(run.field('peakTemperature')[1] - 300, 300 / Math.E, 0.03)
  expectClose(run.field('peakTime')[1], (DAY * CAPACITY) / 4e6, 0.1)
})

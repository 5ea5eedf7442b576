import { describe, expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished, problemsOf, simulationOf } from '../../../run-case.ts'
import {
  BRINE,
  CAPACITY,
  endWells,
  flood,
  gas,
  liquid,
  OUT,
  ROCK,
  row,
  solid,
  steadyFlow,
  thermal,
  WATER,
  WET,
} from './cases.ts'

const LIQUIDS = { ...BRINE, crude: liquid('oil') }
const tableOf = (of: string, ...table: number[][]) => ({ of, table })
const STRAIGHT = {
  water: tableOf('sw', [0.2, 0], [0.7, 0.5]),
  oilToWater: tableOf('sw', [0.2, 0.8], [0.7, 0]),
}

/** One cell of oil, flushed until no more comes. */
const flushed = (relativePermeability: object, temperature = '300 K') =>
  thermal({
    ...{ components: LIQUIDS, relativePermeability, wells: endWells(1) },
    initial: { ...WET, saturation: { water: 0.2, oil: 0.8 } },
    schedule: [{ for: '20 d', in: flood('1 m3/d', { temperature }), out: OUT }],
  })

describe('relative permeability', () => {
  test('from tables gives the fractional flow that they hold', () => {
    const run = finished({
      ...flushed({ law: 'table-stone', curves: STRAIGHT }),
      schedule: [{ for: '0.1 d', in: flood('1 m3/d'), out: OUT }],
    })
    const share = (run.field('saturation.water')[0] - 0.2) / 0.5
    expectClose(run.at('rate.water') / run.at('rate.oil'), (0.5 * share) / (0.8 * (1 - share)), 1e-5)
  })

  test.each([
    { law: 'corey-stone', exponent: { oilToWater: 1 } },
    { law: 'table-stone', curves: STRAIGHT },
  ])('of $law leaves the residual oil of the temperature', (law) => {
    const residual = { water: 0.2, oilToWater: '0.3 - 0.002[1/K] * (T - 300[K])' }
    const [cold, hot] = ['300 K', '400 K'].map(
      (T) => finished(flushed({ ...law, residual }, T)).field('saturation.oil')[0],
    )
    expectWithin(cold, 0.3, 1e-3)
    expectWithin(hot, 0.1, 1e-3)
  })

  test.each([0.3, 0.8])('traps a share of a gas saturation of %f', (most) => {
    const run = finished(
      thermal({
        components: { ...BRINE, N2: gas() },
        relativePermeability: {
          law: 'corey-stone',
          residual: { water: 0.2, gas: 0.02 },
          exponent: { gas: 1 },
          trappedGas: 0.3,
        },
        initial: { ...WET, saturation: { water: 1 - most, gas: most } },
        wells: endWells(1),
        schedule: [{ for: '10 d', in: flood('1 m3/d'), out: OUT }],
      }),
    )
    // Coats (1980), eq. A-28.
    expectWithin(run.field('saturation.gas')[0], (0.3 * most) / 0.8, 1e-3)
  })

  test.each([
    [{ water: STRAIGHT.water }, /"oilToWater" is missing/],
    [{ ...STRAIGHT, water: tableOf('sw', [0.2, 0.1], [0.7, 0.5]) }, /would flow where there is none/],
    [{ ...STRAIGHT, water: tableOf('sw', [0.2, 0], [0.5, 0.5], [0.7, 0.4]) }, /turns back near 0.50/],
    [{ ...STRAIGHT, water: tableOf('sw', [0.75, 0], [0.8, 1]) }, /leave nothing that can flow/],
  ])('refuses curves that cannot be right (%#)', (curves, cause) => {
    expect(problemsOf(flushed({ law: 'table-stone', curves }))[0].cause).toMatch(cause)
  })

  test('is plotted hot as well as cold, with the capillary pressure', () => {
    const written = flushed({
      law: 'corey-stone',
      residual: { oilToWater: '0.3 - 0.001[1/K] * (T - 300[K])' },
    })
    const [permeability, capillary] = simulationOf({
      ...written,
      capillaryPressure: { oilWater: '5[kPa] * (1 - sw)' },
    }).curves()
    const lastOil = ({ points }: (typeof permeability.lines)[number]) =>
      points.find(([, kr]) => kr < 1e-12)?.[0]
    expect([permeability.lines[1], permeability.lines[3]].map(lastOil)).toEqual([
      expect.closeTo(0.7),
      expect.closeTo(0.95),
    ])
    expect(capillary.lines[0].points[0]).toEqual([0, 5000])
  })
})

test('coke lowers the permeability by its factor', () => {
  const run = finished(
    steadyFlow({
      grid: row(5, 5),
      rock: { ...ROCK, permeabilityFactor: '1 - 5 * ss' },
      components: { ...BRINE, coke: solid() },
      initial: { ...WET, solid: { coke: '50 kg/m3' } },
      wells: endWells(5),
    }),
  )
  const pressures = run.field('pressure')
  expectClose(pressures[0] - pressures[4], (1e5 * 4) / (1 - 5 * 0.1), 1e-4)
})

test("cracking stops at Crookston's limit on coke, which is the fuel laid down", () => {
  const run = finished(
    thermal({
      components: { crude: liquid('oil'), N2: gas(), coke: solid() },
      reactions: [{ equation: 'crude -> coke', rate: '1[1/d] * oil.crude * (1 - (ss / 0.05)^5)' }],
      initial: { ...WET, saturation: { oil: 0.5, gas: 0.5 } },
      schedule: [{ for: '5 d' }],
    }),
  )
  expectClose(run.figure('fuel.laid'), 0.05 * 0.25 * 2000, 1e-5)
  expectClose(run.field('fuel.laid')[0], 25, 1e-5)
})

test('radiation evens out small differences as a conductivity of 4 a T³ would', () => {
  const run = finished(
    thermal({
      ...{ grid: row(40, 1), rock: { ...ROCK, radiation: '1e-9 W/m/K4' }, components: BRINE },
      initial: { ...WET, temperature: '800[K] + 0.5[K] * cos(pi * x / 1[m])' },
      schedule: [{ for: '1 d' }],
      numerics: { maxStep: '5 min' },
    }),
  )
  const [first, last] = [0, 39].map((cell) => run.field('temperature')[cell])
  expectClose(
    first - last,
    Math.cos(Math.PI / 80) * Math.exp((-(Math.PI ** 2) * 4e-9 * 800 ** 3 * DAY) / CAPACITY),
    3e-3,
  )
})

test('grains store the integral of their heat capacity', () => {
  const run = finished(
    thermal({
      rock: { ...ROCK, heatCapacity: '2e6[J/m3/K] * (1 + 0.01[1/K] * (T - 300[K]))' },
      ...{ components: BRINE, initial: WET, wells: { rod: { cells: [[1, 1, 1]] } } },
      schedule: [{ for: '325000 s', rod: { heater: { power: '1 kW' } } }],
    }),
  )
  // 2.5e6 × 100 + 0.75 × 2e6 × 0.005 × 100² joules.
  expectClose(run.field('temperature')[0], 400, 1e-6)
  expectClose(run.at('heat.heaters'), 3.25e8, 1e-9)
})

test('a transition zone is as high as the capillary pressure holds water', () => {
  const run = finished(
    thermal({
      grid: { cells: [1, 1, 20], size: ['1 m', '1 m', '20 m'] },
      gravity: '10 m/s2',
      components: { ...BRINE, crude: liquid('oil', { density: '800 kg/m3' }) },
      relativePermeability: { law: 'corey-stone', residual: { water: 0.2 } },
      capillaryPressure: { oilWater: '25[kPa] * (1 - sw)' },
      initial: { pressure: '100 bar', datum: '18 m', temperature: '300 K', contacts: { water: '15 m' } },
      schedule: [{ for: '1 d' }],
    }),
  )
  run.centres(2).forEach((z, cell) => {
    expectWithin(
      run.field('saturation.water', 0)[cell],
      Math.min(1, Math.max(0.2, 1 - (2000 * (15 + z)) / 25e3)),
      1e-4,
    )
  })
  expectWithin(run.field('pressure', 0)[19], 1e7 + 1.5e4, 1)
})

test('oil below a gas cap keeps the gas that is listed in it', () => {
  const methane = gas({
    k: { oil: 'p / 400[bar]' },
    density: '400 kg/m3',
    viscosity: { gas: '0.02 cP', oil: '0.1 cP' },
  })
  const run = finished(
    thermal({
      grid: { cells: [1, 1, 4], size: ['1 m', '1 m', '4 m'] },
      components: { crude: liquid('oil'), methane },
      initial: {
        ...{ pressure: '100 bar', datum: '2 m', temperature: '300 K', contacts: { gas: '2 m' } },
        ...{ oil: { crude: 0.8, methane: 0.2 }, gas: { methane: 1 } },
      },
      schedule: [{ for: '1 d' }],
    }),
  )
  expect(run.field('saturation.gas')).toEqual([1, 1, 0, 0].map((share) => expect.closeTo(share, 6)))
  expectClose(run.field('fraction.oil.methane')[3], 0.2, 1e-6)
})

describe('a component in another phase', () => {
  test('a salt dissolves up to its solubility until it is gone', () => {
    const run = finished(
      thermal({
        components: { ...BRINE, salt: solid({ k: { water: 0.02 }, viscosity: '1 cP' }) },
        initial: { ...WET, solid: { salt: '50 kg/m3' } },
        wells: endWells(1),
        schedule: [{ for: '10 d', in: flood('1 m3/d'), out: OUT }],
        report: { every: '1 d' },
      }),
    )
    expectClose(run.at('produced.salt', 2 * DAY) / run.at('produced.brine', 2 * DAY), 0.02 / 0.98, 1e-6)
    expectClose(run.at('produced.salt'), run.at('inPlace.salt', 0), 1e-4)
    expect(run.field('solid.salt')[0]).toBeLessThan(1e-6)
  })

  test('a tracer that enters the solid is retarded by what that holds', () => {
    const run = finished(
      thermal({
        grid: row(10, 1),
        components: { ...BRINE, tracer: liquid('water', { k: { solid: 4 } }), coal: solid() },
        initial: { ...WET, water: { brine: 1 }, solid: { coal: '100 kg/m3' } },
        wells: endWells(10),
        schedule: [
          { for: '5 d', in: flood('1 m3/d', { inject: { brine: 0.9999, tracer: 1e-4 } }), out: OUT },
        ],
      }),
    )
    // 2000 mol of water in the open pores, and 1000 mol of coal at four times its mole fraction.
    expectClose(run.at('inPlace.tracer'), 1e-4 * (2000 + 4 * 1000), 1e-3)
  })

  test('built-in water dissolves in oil', () => {
    const run = finished(
      thermal({
        components: { water: { ...WATER.water, k: { oil: 0.1 } }, crude: liquid('oil') },
        relativePermeability: { law: 'corey-stone', residual: { water: 0.6 } },
        initial: { ...WET, saturation: { water: 0.5, oil: 0.5 } },
        wells: { out: { cells: [[1, 1, 1]] } },
        schedule: [{ for: '1 d', out: { pressure: '50 bar' } }],
      }),
    )
    expectClose(run.at('produced.water') / run.at('produced.crude'), 0.1 / 0.9, 1e-6)
  })
})

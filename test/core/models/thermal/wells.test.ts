import { describe, expect, test } from 'vitest'
import {
  DAY,
  example,
  expectClose,
  expectWithin,
  finished,
  problemsOf,
  simulationOf,
} from '../../../run-case.ts'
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
  WET,
} from './cases.ts'

test.each([
  { more: { skin: 3 }, reach: Math.sqrt(4 * 1) * 2, across: [4, 10, 1, 6], skin: 3 },
  { more: { fraction: 0.25 }, reach: 0.25 * Math.sqrt(4 * 1) * 2, across: [4, 10, 1, 6], skin: 0 },
  { more: { direction: 'x' }, reach: Math.sqrt(1 * 0.25) * 10, across: [1, 6, 0.25, 2], skin: 0 },
])("a well with $more has Peaceman's anisotropic index", ({ more, reach, across: [ka, a, kb, b], skin }) => {
  const run = finished(
    steadyFlow({
      grid: { cells: [1, 1, 1], size: ['10 m', '6 m', '2 m'] },
      rock: { ...ROCK, permeability: { x: '4e-12 m2', y: '1e-12 m2', z: '0.25e-12 m2' } },
      wells: { ...endWells(1), in: { column: [1, 1], radius: '0.1 m', ...more } },
    }),
  )
  const equivalent =
    (0.28 * Math.hypot((kb / ka) ** 0.25 * a, (ka / kb) ** 0.25 * b)) /
    ((kb / ka) ** 0.25 + (ka / kb) ** 0.25)
  const loss = (1e5 * (Math.log(equivalent / 0.1) + skin)) / (2 * Math.PI * reach)
  expectClose(run.at('well.in.pressure') - run.field('pressure')[0], loss, 1e-4)
})

test('a producer of water in two separate layers draws each by its pressure less the head in the well', () => {
  const layer = (k: number) => ({ cells: [[1, 1, k]] })
  const feed = (pressure: string) => ({ inject: { brine: 1 }, pressure, temperature: '300 K' })
  const run = finished(
    thermal({
      ...{ grid: { cells: [1, 1, 2], size: ['10 m', '10 m', '100 m'] }, gravity: '10 m/s2' },
      rock: { ...ROCK, permeability: { x: '1e-12 m2', y: '1e-12 m2', z: '0 m2' } },
      ...{ components: BRINE, initial: WET },
      wells: { upper: layer(1), lower: layer(2), out: { column: [1, 1], index: '1e-13 m3' } },
      schedule: [{ for: '1 d', upper: feed('102 bar'), lower: feed('108 bar'), out: OUT }],
    }),
  )
  expectClose(run.at('well.upper.injected.water.rate'), (1e-13 * 2e5) / 1e-3, 1e-3)
  expectClose(run.at('well.lower.injected.water.rate'), (1e-13 * 3e5) / 1e-3, 1e-3)
  expectClose(run.at('well.out.produced.water'), run.at('surface.water'), 1e-12)
})

test('a heater gives its power until its thermostat holds the temperature, and only in its stage', () => {
  const run = finished(
    thermal({
      ...{ components: BRINE, initial: WET, wells: { rod: { cells: [[1, 1, 1]] } } },
      schedule: [{ for: '1 d' }, { for: '9 d', rod: { heater: { power: '1 kW', temperature: '380 K' } } }],
      report: { every: '1 d' },
    }),
  )
  expect(run.at('heat.heaters', DAY)).toBe(0)
  expectClose(run.at('well.rod.temperature', 2 * DAY), 300 + (1e3 * DAY) / CAPACITY, 1e-6)
  expectWithin(run.at('well.rod.temperature'), 380, 0.01)
  expectClose(run.at('well.rod.heat'), 80 * CAPACITY, 1e-4)
})

test('cycles repeat their stages between those that run once', () => {
  const stage = (rate: string) => ({ for: '1 d', in: flood(rate), out: OUT })
  const run = finished(
    steadyFlow({
      wells: endWells(1),
      schedule: ['1 m3/d', '2 m3/d', '3 m3/d', '4 m3/d'].map(stage),
      cycles: { count: 2, from: 2, to: 3 },
    }),
  )
  const rates = run.series('well.in.injected.water.rate').map((rate) => rate * DAY)
  expect(rates).toEqual([0, 1, 2, 3, 2, 3, 4].map((rate) => expect.closeTo(rate, 5)))
})

test.each([
  [{ wells: { ...endWells(1), in: { column: [1, 1], skin: 2 } } }, /only with a radius/],
  [{ wells: { ...endWells(1), in: { column: [1, 1], radius: '0.1 m', skin: -3 } } }, /too wide for its cell/],
  [{ wells: endWells(1), cycles: { count: 2, to: 2 } }, /stage 1 to 2, and the schedule has 1/],
  [
    {
      wells: endWells(1),
      numerics: { maxChange: { saturation: 0.2, pressure: '1 bar', temperature: '20 degC' } },
    },
    /out of range/,
  ],
  [
    { wells: endWells(1), grid: { cells: [2, 1, 1], size: [['1 m'], '1 m', '1 m'] } },
    /1 widths, and grid.cells has 2/,
  ],
])('a case that cannot mean what it says is refused (%#)', (parts, cause) => {
  expect(problemsOf(steadyFlow(parts))[0].cause).toMatch(cause)
})

describe('outputs', () => {
  test('follow a hot front, and the heat and temperature of each well', () => {
    const run = finished(
      thermal({
        ...{ grid: row(100, 20), components: BRINE, initial: WET, wells: endWells(100) },
        schedule: [{ for: '8 d', in: flood('1 m3/d', { temperature: '400 K' }), out: OUT }],
        report: { every: '4 d' },
      }),
    )
    const speed = 4e6 / CAPACITY / DAY
    expectClose(run.figure('front.speed'), speed, 0.01)
    // Distances count from the centre of the injector's cell.
    expectWithin(run.at('front.position', 4 * DAY), speed * 4 * DAY - 0.1, 0.2)
    expectClose(run.at('well.in.temperature'), 400, 1e-9)
    expectWithin(run.at('well.out.temperature', 4 * DAY), 300, 0.1)
    // The liquid's enthalpy holds its pressure times its volume too.
    expectClose(run.at('well.in.heat'), 8 * (4e6 * 100 + 1e7), 1e-3)
    expectClose(run.at('well.out.heat', 4 * DAY), -4 * 1e7, 0.02)
  })

  test('follow a fire that eats a known fuel: its speed, its gas, and the oxygen that follows it', () => {
    const fuel = solid({ molarMass: '12 g/mol' })
    const run = finished(
      thermal({
        grid: row(40, 4),
        rock: { ...ROCK, conductivity: '1 W/m/K' },
        components: {
          N2: gas(),
          O2: gas({ molarMass: '32 g/mol' }),
          CO2: gas({ molarMass: '44 g/mol' }),
          coke: fuel,
        },
        reactions: [
          { equation: 'coke + O2 -> CO2', rate: '0.05[1/d/kPa] * solid.coke * pp.O2', heat: '394 kJ/mol' },
        ],
        initial: {
          ...WET,
          pressure: '10 bar',
          saturation: { gas: 1 },
          gas: { N2: 1 },
          solid: { coke: '1000 mol/m3' },
        },
        wells: endWells(40),
        schedule: [
          {
            for: '25 d',
            in: { inject: { N2: 0.8, O2: 0.2 }, rate: '1000 mol/d', temperature: '300 K' },
            out: { pressure: '10 bar' },
          },
        ],
        numerics: { timeAccuracy: 0.3 },
        report: { every: '5 d' },
      }),
    )
    // 200 mol of oxygen a day meet 1000 mol of coke, and stay behind as 20 mol in the pores, per metre.
    const metresPerDay = 200 / 1016
    expectClose(run.figure('front.speed') * DAY, metresPerDay, 0.04)
    expectWithin(run.at('front.position', 10 * DAY), 10 * metresPerDay, 0.1)
    expectClose(run.at('effluent.CO2', 10 * DAY), 0.2, 1e-3)
    expect(run.at('well.out.oxygen', 15 * DAY)).toBeLessThan(1e-4)
    expectClose(run.figure('oxygenBreakthrough') / DAY, 4 / metresPerDay, 0.04)
    expectClose(run.figure('fuel.burnt'), 48, 1e-4)
    expectClose(run.figure('oxygenUnused'), (5000 - 4000 - run.at('inPlace.O2')) / 5000, 1e-3)
  })

  test('give the gas injected per oil produced', () => {
    const run = finished(
      thermal({
        ...{ grid: row(5, 5), components: { crude: liquid('oil'), N2: gas() }, wells: endWells(5) },
        initial: { ...WET, saturation: { oil: 1 } },
        schedule: [
          { for: '0.05 d', in: { inject: { N2: 1 }, rate: '4000 mol/d', temperature: '300 K' }, out: OUT },
        ],
      }),
    )
    // Before the gas breaks through it displaces its own volume, and an ideal gas has p/RT moles in that.
    expectClose(run.figure('airOilRatio'), 1e7 / (8.314462618 * 300), 0.01)
  })

  test('show reverse combustion going upstream, and using all its oxygen', () => {
    const run = finished(example('reverse-combustion'))
    const travelled = run.at('front.position', 3 * 3600) - run.at('front.position', 3600)
    expect(travelled).toBeLessThan(-0.2)
    expectClose(run.figure('front.speed'), travelled / 7200, 0.1)
    expect(run.at('effluent.O2', 2 * 3600)).toBeLessThan(1e-4)
  })
})

test('midpoint enthalpy does not cool the rock below the water that is injected', () => {
  const run = finished(
    thermal({
      ...{ grid: row(10, 10), components: BRINE, wells: endWells(10), numerics: { enthalpyWeight: 0.5 } },
      initial: { ...WET, temperature: 'if(x < 1[m], 300[K], 500[K])' },
      schedule: [{ for: '5 d', in: flood('1 m3/d'), out: OUT }],
    }),
  )
  const temperatures = run.frames.flatMap(({ time }) => run.field('temperature', time))
  // Friction warms the liquid by a trace.
  expect(Math.min(...temperatures)).toBeGreaterThan(299.99)
  expect(Math.max(...temperatures)).toBeLessThan(500.1)
})

test('a limiter that has no weight to act on draws a warning', () => {
  const { warnings } = simulationOf(example('steamflood'), { settings: ['numerics.enthalpyLimiter=none'] })
  expect(warnings.join()).toMatch(/enthalpyLimiter: It has no effect/)
})

test.each(['cyclic-steam', 'steamflood', 'geothermal-boiling'])(
  'the example %s makes steam in the rock',
  (name) => {
    const run = finished(example(name))
    expect(Math.max(...run.frames.flatMap(({ time }) => run.field('saturation.gas', time)))).toBeGreaterThan(
      0.3,
    )
    expect(run.outcome.warnings.filter((warning) => !warning.includes('pressure limit'))).toEqual([])
  },
)

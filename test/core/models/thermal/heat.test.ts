import { expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { CAPACITY, endWells, gas, liquid, R, ROCK, row, solid, thermal, WATER, WET } from './cases.ts'

test('a cosine of temperature decays by conduction at its known rate', () => {
  const run = finished(
    thermal({
      grid: row(50, 1),
      rock: { ...ROCK, conductivity: '2.5 W/m/K' },
      components: { brine: liquid('water') },
      initial: { ...WET, temperature: '350[K] + 50[K] * cos(pi * x / 1[m])' },
      schedule: [{ for: '1 d' }],
      report: { every: '2 min' },
    }),
  )
  const amplitude = 50 * Math.exp((-(Math.PI ** 2) * 2.5 * DAY) / CAPACITY)
  run
    .centres(0)
    .forEach((x, cell) =>
      expectWithin(run.field('temperature')[cell], 350 + amplitude * Math.cos(Math.PI * x), 0.03),
    )
})

test('a hot front lags the water by the ratio of heat capacities', () => {
  const run = finished(
    thermal({
      grid: row(200, 20),
      components: { brine: liquid('water') },
      initial: WET,
      wells: endWells(200),
      schedule: [
        {
          for: '5 d',
          in: { inject: { brine: 1 }, rate: '1 m3/d', temperature: '400 K' },
          out: { pressure: '100 bar' },
        },
      ],
    }),
  )
  const front = run.centres(0)[run.field('temperature').findIndex((T) => T < 350)]
  expectWithin(front, (5 * 4e6) / CAPACITY, 0.15)
})

test('a layer held hot loses what two half spaces take by conduction', () => {
  const run = finished(
    thermal({
      overburden: { heatCapacity: '2e6 J/m3/K', conductivity: '2 W/m/K' },
      components: { brine: liquid('water') },
      initial: WET,
      wells: endWells(1),
      schedule: [
        {
          for: '400 d',
          in: { inject: { brine: 1 }, rate: '500 m3/d', temperature: '400 K' },
          out: { pressure: '100 bar' },
        },
      ],
    }),
  )
  for (const time of [100 * DAY, 400 * DAY]) {
    const exact = 2 * 2 * 100 * Math.sqrt((2 * 2e6 * time) / Math.PI)
    expectClose(run.at('heat.lost', time), exact, 0.01)
  }
})

test('a first-order reaction decays exponentially and heats the cell by its heat', () => {
  const run = finished(
    thermal({
      components: { N2: gas(), fuel: solid(), ash: solid() },
      reactions: [{ equation: '2 fuel -> 2 ash', rate: '1[1/d] * solid.fuel', heat: '300 kJ/mol' }],
      initial: {
        pressure: '1 bar',
        temperature: '300 K',
        saturation: { gas: 1 },
        solid: { fuel: '50 kg/m3' },
      },
      schedule: [{ for: '2 d' }],
      report: { every: '2 min' },
    }),
  )
  const burnt = 500 - run.at('inPlace.fuel')
  const moles = (0.225 * 1e5) / (R * 300)
  const rise = (burnt * 3e5) / (0.75 * 2e6 + 50 * 1000 + moles * (0.028 * 1040 - R))
  expectClose(run.at('inPlace.fuel'), 500 * Math.exp(-2), 2e-3)
  expectClose(run.at('heat.reaction'), burnt * 3e5, 1e-7)
  expectClose(run.field('temperature')[0], 300 + rise, 1e-6)
  expectClose(run.field('pressure')[0], 1e5 * (1 + rise / 300), 1e-6)
})

test('water boils along its saturation line, dries out, and returns when it is quenched', () => {
  const run = finished(
    thermal({
      rock: { ...ROCK, porosity: 0.02, heatCapacity: '1e10 J/m3/K' },
      components: WATER,
      initial: { pressure: '5 MPa', temperature: '500 K', saturation: { water: 1 } },
      wells: { well: { cells: [[1, 1, 1]], radius: '1 cm' } },
      schedule: [
        { for: '20 h', well: { rate: '1 kg/h', pressure: '1 MPa' } },
        {
          for: '20 h',
          well: { inject: { water: 1 }, rate: '1 kg/h', pressure: '5 MPa', temperature: '300 K' },
        },
      ],
      report: { every: '1 h' },
    }),
  )
  const state = (hours: number) =>
    ['pressure', 'saturation.water'].map((name) => run.field(name, 3600 * hours)[0])
  // IAPWS-IF97: water boils at 2.63889776 MPa at 500 K.
  expectClose(state(5)[0], 2.63889776e6, 1e-4)
  expect(state(5)[1]).toBeGreaterThan(0.5)
  expect(state(5)[1]).toBeLessThan(0.8)
  expect(state(20)).toEqual([expect.closeTo(1e6, -1), expect.closeTo(0, 9)])
  expect(state(40)).toEqual([expect.closeTo(5e6, -1), expect.closeTo(1, 9)])
})

test('steam brings the heat that the steam tables give, and drives out oil', () => {
  const run = finished(
    thermal({
      grid: row(20, 10),
      components: {
        ...WATER,
        crude: liquid('oil', { viscosity: '100[cP] * exp(4500[K] * (1 / T - 1 / 323[K]))' }),
      },
      relativePermeability: { law: 'corey-stone', residual: { water: 0.2, oilToWater: 0.3, oilToGas: 0.05 } },
      initial: { pressure: '10 bar', temperature: '50 degC', saturation: { water: 0.2, oil: 0.8 } },
      wells: endWells(20),
      schedule: [
        {
          for: '40 d',
          in: { inject: { water: 1 }, rate: '100 kg/d', temperature: '200 degC', quality: 0.8 },
          out: { pressure: '10 bar' },
        },
      ],
    }),
  )
  // kJ/kg: 852.3 and 2792.0 saturated at 200 °C, and 209.4 for the liquid at 50 °C.
  expectClose(run.at('heat.injected'), 4000 * 1e3 * (0.2 * 852.3 + 0.8 * 2792 - 209.4), 1e-3)
  expect(Math.min(...run.field('saturation.gas'))).toBeGreaterThan(0.1)
  expect(run.figure('oilRecovery')).toBeGreaterThan(1 - 0.3 / 0.8)
})

test('a dissolved gas comes out of oil at its bubble point, and goes back in above it', () => {
  const methane = gas({
    k: { oil: 'p / 200[bar]' },
    density: '400 kg/m3',
    viscosity: { gas: '0.02 cP', oil: '0.1 cP' },
  })
  const run = finished(
    thermal({
      components: { crude: liquid('oil'), methane },
      initial: {
        pressure: '100 bar',
        temperature: '300 K',
        saturation: { oil: 1 },
        oil: { crude: 0.75, methane: 0.25 },
      },
      wells: { well: { cells: [[1, 1, 1]], radius: '1 cm' } },
      schedule: [
        { for: '1 d', well: { pressure: '51 bar' } },
        { for: '1 d', well: { pressure: '48 bar' } },
        { for: '1 d', well: { inject: { crude: 1 }, pressure: '100 bar', temperature: '300 K' } },
      ],
      report: { every: '1 d' },
    }),
  )
  const gasShares = [1, 2, 3].map((day) => run.field('saturation.gas', day * DAY)[0])
  expect(gasShares[0]).toBeLessThan(1e-9)
  expect(gasShares[1]).toBeGreaterThan(0.01)
  expect(gasShares[2]).toBeLessThan(1e-9)
  expectClose(run.field('fraction.oil.methane', 2 * DAY)[0], 48 / 200, 1e-5)
})

test('a formula that leaves its range during the run is reported', () => {
  const run = finished(
    thermal({
      components: {
        brine: liquid('water'),
        tracer: liquid('water', { heatCapacity: '100[J/kg/K2] * (350[K] - T)' }),
      },
      initial: { ...WET, water: { brine: 1 } },
      wells: endWells(1),
      schedule: [
        {
          for: '5 d',
          in: { inject: { brine: 1 }, rate: '1 m3/d', temperature: '400 K' },
          out: { pressure: '100 bar' },
        },
      ],
    }),
  )
  expect(run.outcome.warnings.join()).toMatch(
    /components.tracer.heatCapacity has left its range, first in cell \[1, 1, 1\]/,
  )
})

import { expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { closed, column, GRAVEL, heap, OXYGEN, SECTION, SPECIES, STEADY } from './cases.ts'

const R = 8.31446261815324
/** Releases `watts` in each cubic metre for as long as a test runs. */
const heater = (watts: number) => ({
  minerals: { fuel: { molarMass: '160 g/mol', grade: 0.1 } },
  reactions: [{ equation: 'fuel ->', rate: '1e-10 1/s', heat: `${watts / 1e-7} J/mol` }],
})
const INSULATED = { conductivity: '0 W/m/K', surfaceTransfer: '0 W/m2/K' }

test('solution carries off a steady source: 10 W/m³ in 6 m warm 10 kg/m²/h by 5.167 K', () => {
  const run = finished(
    heap({
      geometry: column(6, 30),
      heat: INSULATED,
      ...heater(10),
      schedule: [{ for: '150 d', irrigation: STEADY.irrigation }],
    }),
  )
  expectClose(run.at('temperature.outflow') - 293.15, 5.167, 1e-3)
  expectClose(run.at('heat.reaction'), 60 * 150 * DAY, 1e-4)
})

test.each([
  [0.4, 'down'],
  [0.6, 'up'],
])('at 40 °C and %d kg of air a kg of solution, heat moves %s: the two balance near 0.5', (ratio, way) => {
  const run = finished(
    heap({
      geometry: column(6, 60),
      air: {},
      heat: INSULATED,
      weather: { humidity: 1 },
      minerals: { fuel: { molarMass: '160 g/mol', grade: 'if(abs(z - 3[m]) < 0.2[m], 0.1, 0)' } },
      reactions: [{ equation: 'fuel ->', rate: '1 1/h', heat: '2 kJ/mol' }],
      initial: { saturation: STEADY.saturation, temperature: '40 degC' },
      schedule: [
        { for: '6 d', irrigation: STEADY.irrigation, aeration: `${(10 * ratio) / 0.028965} mol/m2/h` },
      ],
    }),
  )
  const warmth = run.field('temperature').map((T) => T - 313.15)
  const middle =
    run.centres(2).reduce((sum, z, cell) => sum + z * warmth[cell], 0) / warmth.reduce((a, b) => a + b)
  // The warm band moves at (Ga dh/dT − Gl cl) / C. Of humid air's 8.34 kJ/kg/K, which would balance at 0.50,
  // 0.47 is heat that its water held already as solution.
  const shift = (((ratio * (8.34 - 0.47)) / 4.18 - 1) * 10 * 4180 * 24 * 6) / (1600 * 900 + 100 * 4180)
  expect(Math.sign(middle - 3)).toBe(way === 'up' ? 1 : -1)
  expectWithin(middle - 3, shift, 0.04)
})

test('dry air cools the ore to its wet-bulb temperature, and takes water as it does', () => {
  const run = finished(
    closed(
      {
        geometry: column(0.1, 4),
        ore: {
          ...GRAVEL,
          retention: { ...GRAVEL.retention, residualSaturation: 0.2 },
          hydraulicConductivity: '1e-4 m/s',
        },
        drain: 'seepage',
        air: {},
        heat: INSULATED,
        weather: { humidity: 0.5, temperature: '30 degC' },
        schedule: [{ for: '2 d', aeration: '10 Nm3/m2/h' }],
      },
      { saturation: 0.6 },
    ),
  )
  // Psychrometric tables: 22.0 °C at 30 °C and 50 %, where air gains 3.3 g of water a kg.
  expectWithin(run.field('temperature').at(-1), 295.15, 0.15)
  const lastDay = run.at('solution.evaporated') - run.at('solution.evaporated', DAY)
  expectClose(1000 * lastDay, 240 * 1.2923 * 3.35e-3, 0.04)
})

test('the surface settles where sun and air balance', () => {
  const run = finished(
    closed({
      heat: { surfaceTransfer: '20 W/m2/K' },
      weather: { temperature: '5 degC', sun: '200 W/m2' },
      schedule: [{ for: '300 d' }],
    }),
  )
  for (const T of run.field('temperature')) expectWithin(T, 288.15, 1e-3)
})

const DRY = {
  ore: { ...GRAVEL, hydraulicConductivity: undefined, permeability: '1e-12 m2' },
  initial: { saturation: 0 },
  air: {},
}

test('blown air is compressible: the square of its pressure falls evenly', () => {
  const run = finished(
    heap({
      ...DRY,
      geometry: column(10, 100),
      weather: { altitude: '4000 m' },
      schedule: [{ for: '1 d', aeration: '1 Nm3/m2/h' }],
    }),
  )
  // The standard atmosphere has 61,640 Pa at 4000 m.
  const mass = (0.028965 * 101325) / (R * 273.15) / 3600
  const squares = (2 * mass * 1.8e-5 * 101325 * 9.95) / (1.2 * 1e-12)
  expectClose(run.field('airPressure')[0], Math.sqrt(61640 ** 2 + squares) - 61640, 5e-3)
})

test("blowers at a set pressure pass Darcy's flow", () => {
  const run = finished(
    heap({ ...DRY, geometry: column(2, 20), schedule: [{ for: '1 d', aeration: '100 Pa' }] }),
  )
  expectClose(
    run.outcome.balances.find(({ name }) => name === 'air').gained,
    ((1.2 * 1e-12 * 100) / (1.8e-5 * 2)) * DAY,
    5e-3,
  )
})

test('warm ore over an open base draws air like a chimney', () => {
  const run = finished(
    heap({
      ...DRY,
      geometry: column(5, 20),
      air: { base: 'open' },
      heat: INSULATED,
      weather: { temperature: '0 degC', humidity: 0 },
      initial: { saturation: 0, temperature: '40 degC' },
      schedule: [{ for: '10 d' }],
    }),
  )
  const [cold, warm] = [273.15, 313.15].map((T) => (1.2 * 293.15) / T)
  const draught = ((warm * 1e-12) / 1.8e-5) * (cold - warm) * 9.80665
  expectClose(run.outcome.balances.find(({ name }) => name === 'air').gained, draught * 10 * DAY, 0.01)
})

test('a warm heap draws air in at its toes', () => {
  const warm = (temperature: string) =>
    finished(
      heap({
        geometry: SECTION,
        ore: { ...GRAVEL, hydraulicConductivity: '0.01 m/s' },
        air: {},
        heat: {},
        weather: { humidity: 1, temperature: '20 degC' },
        initial: { saturation: 0.05, temperature },
        schedule: [{ for: '1 d' }],
      }),
    )
  expect(warm('60 degC').field('airPressure')[24]).toBeLessThan(-0.1)
  expectWithin(warm('20 degC').field('airPressure')[24], 0, 0.01)
})

test('air limits a sulphide: a normal cubic metre holds 0.299 kg of oxygen, and a kg of copper takes 0.2518', () => {
  const run = finished(
    heap({
      geometry: column(4, 20),
      air: {},
      species: { ...SPECIES, O2: { ...OXYGEN, diffusivity: '0 m2/s' } },
      minerals: { chalcocite: { metal: 'Cu', metalAtoms: 2, grade: '2 %' } },
      reactions: [
        {
          equation: 'chalcocite + O2 + 2 acid -> 2 Cu',
          rate: '1e-3[1/d/Pa] * pp.O2 * c.acid / (c.acid + 1[mol/m3])',
          order: 1,
        },
      ],
      initial: { saturation: STEADY.saturation, solution: { acid: '50 g/L' } },
      schedule: [
        { for: '10 d', irrigation: STEADY.irrigation, feed: { acid: '50 g/L' }, aeration: '0.2 Nm3/m2/h' },
      ],
    }),
  )
  const dissolved = (day: number) => run.at('dissolved.Cu', day * DAY) * 128
  const inPores = (day: number) => run.at('air.O2', day * DAY) * 4 * 0.3 * 1.2 * (32 / 28.965)
  expectClose(dissolved(10) - dissolved(5), (0.2 * 120 * 0.299 - inPores(10) + inPores(5)) / 0.2518, 3e-3)
  expectClose(run.at('use.acid') / run.at('use.O2'), 1.543 / 0.2518, 1e-3)
})

test('without moving air, oxygen diffuses in as far as a first-order sink lets it', () => {
  const run = finished(
    closed({
      geometry: column(4, 80),
      species: { O2: OXYGEN },
      reactions: [{ equation: 'O2 ->', rate: '1e-9[mol/m3/s/Pa] * pp.O2' }],
      schedule: [{ for: '30 d' }],
    }),
  )
  const reach = Math.sqrt((2e-5 * (0.3 ** (10 / 3) / 0.16) * (1.2 / 0.028965)) / (1e-9 * 101325))
  run
    .centres(2)
    .forEach((z, cell) =>
      expectWithin(run.field('air.O2')[cell], (0.2095 * Math.cosh(z / reach)) / Math.cosh(4 / reach), 1e-3),
    )
})

test('pipes bring the same air in at separate places', () => {
  const run = finished(
    heap({
      ...DRY,
      geometry: { shape: 'rectangle', width: '6 m', height: '2 m', cellSize: '0.2 m' },
      air: { pipes: { height: '0.5 m', spacing: '2 m' } },
      schedule: [{ for: '1 d', aeration: '0.01 mol/m2/h' }],
    }),
  )
  expectClose(run.outcome.balances.find(({ name }) => name === 'air').gained, 6 * 0.24 * 0.028965, 1e-6)
  const pressures = run.field('airPressure')
  const highest = pressures.indexOf(Math.max(...pressures))
  expectWithin(run.centres(2)[highest], 0.5, 1e-9)
  expect(pressures[highest]).toBeGreaterThan(1.2 * Math.min(...pressures.slice(60, 90)))
})

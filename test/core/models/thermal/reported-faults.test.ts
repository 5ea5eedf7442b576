import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { attempt, DAY, example, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { readSharedCsv, sharedPath, testWithShared } from '../../../shared-data.ts'
import { BRINE, endWells, flood, gas, liquid, ROCK, row, thermal, WATER, WET } from './cases.ts'

/** Situations in which users report that thermal simulators stall, chatter or go on without a word. */

test('steam into water just below its boiling point, and then cold water, boils and condenses', () => {
  const injecting = (more: object) => ({
    in: { inject: { water: 1 }, rate: '200 kg/d', ...more },
    out: { pressure: '10 bar' },
  })
  const run = finished(
    thermal({
      grid: row(20, 10),
      rock: { ...ROCK, conductivity: '2 W/m/K' },
      components: WATER,
      relativePermeability: { law: 'corey-stone', residual: { water: 0.2 } },
      initial: { ...WET, pressure: '10 bar', temperature: '175 degC' },
      wells: endWells(20),
      schedule: [
        { for: '10 d', ...injecting({ temperature: '185 degC', quality: 0.8 }) },
        { for: '60 d', ...injecting({ temperature: '20 degC' }) },
      ],
      report: { every: '10 d' },
    }),
  )
  expect(Math.min(...run.field('saturation.gas', 10 * DAY))).toBeGreaterThan(0.2)
  // IAPWS-IF97: water boils at 453.035632 K at 10 bar.
  expectWithin(run.field('temperature', 10 * DAY)[19], 453.035632, 0.01)
  expect(Math.max(...run.field('saturation.gas'))).toBeLessThan(1e-9)
  expectWithin(run.field('temperature')[0], 293.15, 0.1)
  expect(run.outcome.steps).toBeLessThan(400)
  expect(run.outcome.cuts).toBeLessThan(40)
})

test.each([
  { name: 'sharp contacts', capillaryPressure: undefined },
  { name: 'transition zones', capillaryPressure: { oilWater: '20[kPa] * (1 - sw)', gasOil: '30[kPa] * sg' } },
])('gas, oil and water at rest with $name stay so, with no step cut', ({ capillaryPressure }) => {
  const run = finished(
    thermal({
      grid: { cells: [3, 2, 15], size: ['90 m', '60 m', '60 m'] },
      rock: { ...ROCK, conductivity: '2 W/m/K', compressibility: '1e-9 1/Pa' },
      overburden: { heatCapacity: '2e6 J/m3/K', conductivity: '2 W/m/K' },
      components: {
        ...WATER,
        crude: liquid('oil', { density: '800[kg/m3] * exp(1e-9[1/Pa] * (p - 100[bar]))' }),
        N2: gas(),
      },
      relativePermeability: { law: 'corey-stone', residual: { water: 0.2, oilToWater: 0.2 } },
      capillaryPressure,
      initial: {
        pressure: '100 bar',
        datum: '30 m',
        temperature: '350 K',
        contacts: { gas: '15 m', water: '45 m' },
      },
      schedule: [{ for: '10 yr' }],
      report: { every: '10 yr' },
    }),
  )
  expect(run.outcome.cuts).toBe(0)
  expect(run.outcome.steps).toBeLessThan(15)
  const drift = (name: string) =>
    Math.max(...run.field(name).map((value, cell) => Math.abs(value - run.field(name, 0)[cell])))
  expect(drift('pressure')).toBeLessThan(20)
  expect(drift('temperature')).toBeLessThan(1e-3)
  for (const phase of ['water', 'oil', 'gas']) {
    expect(drift(`saturation.${phase}`)).toBeLessThan(2e-4)
    expect(Math.max(...run.field(`saturation.${phase}`))).toBeGreaterThan(0.79)
  }
})

test("a producer set above the reservoir's pressure stops, and resumes when that has risen", () => {
  const run = finished(
    thermal({
      grid: row(5, 50),
      rock: { ...ROCK, compressibility: '1e-8 1/Pa' },
      ...{ components: BRINE, initial: WET, wells: endWells(5) },
      schedule: [{ for: '10 d', in: flood('0.05 m3/d'), out: { rate: '1 m3/d', pressure: '120 bar' } }],
      report: { every: '1 d' },
    }),
  )
  // 12.5 m³ of pores take 0.2525 m³ before they reach 120 bar, which is after five days.
  expect(run.at('produced.brine', 4 * DAY)).toBe(0)
  expectClose(run.at('injected.brine') * 1e-4, 0.5, 1e-6)
  expectClose(run.at('rate.water') * DAY, 0.05, 1e-3)
  expectClose(run.at('surface.water'), 0.5 - 0.2525, 0.02)
})

test.each(['injector', 'producer'])(
  "an %s's rate that needs exactly its pressure limit does not chatter",
  (which) => {
    // 1e-4 m³/s of 1 cP through two wells of 1e-12 m³ and 40 m of rock of 1e-12 m² needs 42 bar.
    const incompressible = liquid('water', { density: '1000 kg/m3' })
    const stage = {
      injector: { in: flood('1e-4 m3/s', { pressure: '142 bar' }), out: { pressure: '100 bar' } },
      producer: {
        in: { ...flood(''), rate: undefined, pressure: '142 bar' },
        out: { rate: '1e-4 m3/s', pressure: '100 bar' },
      },
    }[which]
    const run = finished(
      thermal({
        ...{ grid: row(5, 50), components: { brine: incompressible }, initial: WET },
        wells: {
          in: { cells: [[1, 1, 1]], index: '1e-12 m3' },
          out: { cells: [[5, 1, 1]], index: '1e-12 m3' },
        },
        schedule: [{ for: '100 d', ...stage }],
      }),
    )
    for (const rate of run.series('rate.water').slice(1)) expectClose(rate, 1e-4, 1e-5)
    for (const pressure of run.series('well.in.pressure').slice(1)) expectClose(pressure, 142e5, 1e-5)
    expect(run.outcome.cutsByPlace?.filter(({ place }) => place.startsWith('well'))).toEqual([])
    expect(run.outcome.newtonIterations).toBeLessThan(2 * run.outcome.steps)
    expect(run.outcome.warnings).toEqual([])
  },
)

test('a layer of zero porosity passes heat but no fluid', () => {
  const run = finished(
    thermal({
      grid: { cells: [1, 1, 3], size: ['1 m', '1 m', '3 m'] },
      rock: { ...ROCK, porosity: 'if(abs(z - 1.5[m]) < 0.5[m], 0, 0.25)', conductivity: '2 W/m/K' },
      components: WATER,
      initial: { ...WET, temperature: '300 K' },
      wells: Object.fromEntries(
        [1, 3].flatMap((layer) => ['in', 'out'].map((name) => [name + layer, { cells: [[1, 1, layer]] }])),
      ),
      schedule: [
        {
          for: '200 d',
          in1: { inject: { water: 1 }, rate: '0.1 kg/s', temperature: '500 K' },
          out1: { pressure: '150 bar' },
          in3: { inject: { water: 1 }, rate: '0.1 kg/s', temperature: '300 K' },
          out3: { pressure: '50 bar' },
        },
      ],
      report: { every: '100 d' },
    }),
  )
  const [upper, middle, lower] = run.field('temperature')
  expectWithin(middle, (upper + lower) / 2, 0.01)
  const gained = (name: string) => run.at(name) - run.at(name, 100 * DAY)
  const conducted = ((2 * (upper - lower)) / 2) * 100 * DAY
  expectClose(-gained('well.out3.heat') - gained('well.in3.heat'), conducted, 1e-3)
  expectClose(gained('well.out3.produced.water'), gained('well.in3.injected.water'), 1e-6)
  expect(run.field('saturation.water')[1]).toBe(0)
  expect(run.outcome.warnings).toEqual([])
})

test.each([
  { name: 'water', components: { brine: WATER.water } },
  { name: 'an incompressible liquid', components: { brine: liquid('water', { density: '1000 kg/m3' }) } },
])('injecting $name into a closed cell stops promptly and says why', ({ components }) => {
  const { outcome } = attempt(
    thermal({
      components,
      initial: WET,
      wells: { in: { cells: [[1, 1, 1]] } },
      schedule: [{ for: '100 d', in: flood('1 m3/d') }],
    }),
  )
  expect(outcome.failure).toMatch(
    /pressure of well "in" has reached 100000 kPa, because what it injects has nowhere to go/,
  )
  expect(outcome.time).toBeLessThan(0.02 * DAY)
  expect(outcome.steps + outcome.cuts).toBeLessThan(100)
})

test('heating a closed cell of water stops and says why', () => {
  const { outcome } = attempt(
    thermal({
      components: {
        brine: liquid('water', { density: '1000[kg/m3] * exp(5e-10[1/Pa] * p - 1e-3[1/K] * (T - 300[K]))' }),
      },
      ...{
        initial: WET,
        wells: { rod: { cells: [[1, 1, 1]] } },
        schedule: [{ for: '10 d', rod: { heater: { power: '1 kW' } } }],
      },
    }),
  )
  expect(outcome.failure).toMatch(
    /pressure in cell \[1, 1, 1\] has passed 100000 kPa, because its fluids expand/,
  )
})

testWithShared('hot water at a fixed rate, for which OPM Flow cuts 241 steps, needs at most 10 cuts', () => {
  const folder = mkdtempSync(join(tmpdir(), 'porefront-'))
  execFileSync(process.execPath, [sharedPath('peers/opm-decks.mjs'), 'hotrate', '10x10x3', folder])
  const permeability = readFileSync(join(folder, 'HOTRATE_PERM.GRDECL'), 'utf8')
  rmSync(folder, { recursive: true })
  const settings = [
    ...[
      'grid.cells=[10, 10, 3]',
      'wells.producer.column=[10, 10]',
      'report.every=50 d',
      'schedule[1].for=1000 d',
    ],
    ...['schedule[1].injector.rate=50 m3/d', 'schedule[1].injector.pressure=900 bar'],
  ]
  const [run, fine] = [settings, [...settings, 'numerics.maxStep=1 d']].map((all) =>
    finished(readFileSync(sharedPath('peers/hot-water.yaml'), 'utf8'), {
      readFile: () => permeability,
      settings: all,
    }),
  )
  const flow = readSharedCsv('peers/opm-hotrate-10x10x3.csv').at(-1)!
  expect(run.outcome.cuts).toBeLessThanOrEqual(10)
  expectClose(run.at('surface.oil'), flow.oil_produced_m3, 0.015)
  expectClose(run.at('surface.water'), flow.water_produced_m3, 0.03)
  // Flow's steps average a day, and the pressure needs as short ones to agree.
  expectWithin(fine.at('well.injector.pressure') / 1e5, flow.injector_bhp_bar, 0.5)
})

test('the outcome says which cells cut the step, and why', () => {
  const { outcome } = finished(example('oxygen-fireflood'), {
    settings: ['schedule[1].for=45 d', 'report.every=45 d'],
  })
  const culprits = outcome.cutsByPlace ?? []
  expect(culprits.reduce((all, { count }) => all + count, 0)).toBe(outcome.cuts)
  // By day 45 only the first two cells have caught fire.
  expect(culprits[0].place).toMatch(/^cell \[[123], 1, 1\]$/)
  expect(culprits.map(({ count }) => count)).toEqual(culprits.map(({ count }) => count).sort((a, b) => b - a))
})

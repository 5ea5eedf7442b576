import { expect, test } from 'vitest'
import { resultJson } from '../../../../main/formats/result-json.ts'
import { DAY, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { closed, column, GRAVEL, heap, LOAM, SECTION, SPECIES, STEADY } from './cases.ts'

const { irrigation } = STEADY
const OXIDE = {
  species: SPECIES,
  minerals: { oxide: { metal: 'Cu', grade: '0.5 %' } },
  reactions: [{ equation: 'oxide + acid -> Cu', rate: '2e-3[m3/mol/d] * c.acid', order: 1 }],
}
const ACID = { acid: '20 g/L' }

test('drain-down keeps its flow until t₀ and then falls as a power of time', () => {
  const run = finished(
    heap({
      geometry: column(6, 600),
      schedule: [{ for: '10 d' }],
      report: { every: '0.125 d' },
      numerics: { timeAccuracy: 20 },
    }),
  )
  const start = (6 * 0.4 * 0.25) / (4 * 0.24)
  expectClose(run.at('solution.drainedRate', 0.375 * DAY) * DAY, 0.24, 0.01)
  for (const day of [2.5, 10])
    expectClose(run.at('solution.drainedRate', day * DAY) * DAY, 0.24 * (start / day) ** (4 / 3), 0.01)
})

test('a mixed pond of fixed volume follows its inflow exponentially', () => {
  const run = finished(
    heap({
      species: { Cu: SPECIES.Cu },
      ponds: { pond: { capacity: '1.2 m3', volume: '1.2 m3', contents: { Cu: '5 g/L' } } },
      initial: { saturation: STEADY.saturation, solution: { Cu: '1 g/L' } },
      schedule: [{ for: '5 d', irrigation, feed: { Cu: '1 g/L' } }],
    }),
  )
  expectClose(run.at('pond.pond.grade.Cu'), 1 + 4 * Math.exp(-1), 0.01)
  expectClose(run.at('circuit.overflow'), 1.2, 1e-6)
  expect(run.outcome.warnings.join()).toMatch(/Pond "pond" overflows, and the solution is lost/)
})

test('a loop that extracts nothing keeps its metal, and evens it out', () => {
  const run = finished(
    heap({
      species: { Cu: SPECIES.Cu },
      ponds: {
        first: { capacity: '2 m3', volume: '0.4 m3', contents: { Cu: '5 g/L' } },
        second: { capacity: '2 m3', volume: '0.5 m3' },
      },
      plant: { from: 'first', to: 'second', extract: { Cu: 0 } },
      schedule: [{ for: '60 d', irrigation, from: 'second', plantFlow: '10 L/h' }],
    }),
  )
  for (const series of ['pond.first.grade.Cu', 'pond.second.grade.Cu', 'grade.Cu'])
    expectClose(run.at(series), 2, 1e-6)
})

test('a plant takes its share, gives acid back, and make-up supplies the rest', () => {
  const run = finished(
    heap({
      ...OXIDE,
      ponds: {
        pregnant: { capacity: '1 m3', volume: '0.2 m3' },
        raffinate: { capacity: '1 m3', volume: '0.3 m3', keepAbove: '0.3 m3' },
      },
      plant: {
        from: 'pregnant',
        to: 'raffinate',
        extract: { Cu: '90 %' },
        returns: { acid: 1 },
        bleed: '5 %',
      },
      schedule: [{ for: '80 d', irrigation, from: 'raffinate', feed: ACID, plantFlow: '10 L/h' }],
    }),
  )
  // Each pass takes 0.9, bleeds 0.05 of the rest and sends the rest round again.
  const produced = 0.9 / (1 - 0.1 * 0.95)
  expectClose(run.at('production.Cu'), produced, 1e-5)
  expectClose(run.at('ledger.Cu.lost'), 8 * (1 - produced), 1e-3)
  expectClose(run.at('recovery.Cu'), 1, 1e-5)
  expectClose(run.at('netUse.acid'), 0.005 * 1.5434 * (1 - produced), 2e-3)
  expectClose(run.at('circuit.makeUp'), 0.05 * 0.24 * 80, 1e-6)
  expectClose(run.at('fed.acid') * 0.09808, 20 * 0.24 * 80, 1e-6)
})

test('pumping stops when its pond is empty', () => {
  const run = finished(
    heap({
      ponds: { collected: { capacity: '5 m3' }, supply: { capacity: '1 m3', volume: '1 m3' } },
      schedule: [{ for: '10 d', irrigation, from: 'supply' }],
    }),
  )
  expectClose(run.at('solution.applied'), 0.99, 1e-9)
  expectClose(run.at('solution.applied', 2 * DAY), 0.48, 1e-9)
  expectClose(run.at('pond.collected.volume'), run.at('solution.drained'), 1e-9)
  expect(run.outcome.warnings.join()).toMatch(/From 4\.\d+ d: Pond "supply" has run dry/)
})

test('a storm between two reports is counted whole, each year, and overflows from pond to pond', () => {
  const run = finished(
    closed({
      weather: {
        period: '365 d',
        rain: {
          of: 't',
          table: [
            ['100 d', '0 mm/d'],
            ['100.5 d', '200 mm/d'],
            ['101 d', '0 mm/d'],
          ],
        },
      },
      ponds: {
        small: { capacity: '1 m3', area: '20 m2', overflowTo: 'large' },
        large: { capacity: '10 m3' },
      },
      schedule: [{ for: '730 d' }],
      report: { every: '365 d' },
    }),
  )
  expectClose(run.at('solution.rain'), 0.2, 1e-9)
  expectClose(run.at('pond.large.volume'), 4 + run.at('solution.runoff') - 1, 1e-9)
  expectClose(run.at('solution.runoff'), 0.2, 1e-4)
})

test('evaporation concentrates a pond, and stops when it is dry', () => {
  const run = finished(
    closed(
      {
        species: { Cu: SPECIES.Cu },
        weather: { evaporation: '10 mm/d' },
        ponds: { pond: { capacity: '1 m3', area: '2 m2', volume: '1 m3', contents: { Cu: '1 g/L' } } },
        schedule: [{ for: '100 d' }],
      },
      { saturation: 0 },
    ),
  )
  expectClose(run.at('pond.pond.grade.Cu', 25 * DAY), 2, 1e-6)
  expect(run.at('pond.pond.volume')).toBe(0)
})

test('feed that runs off reaches the pond without leaching', () => {
  const run = finished(
    closed({
      ...OXIDE,
      ponds: {
        pond: { capacity: '10 m3' },
        supply: { capacity: '10 m3', volume: '5 m3', contents: { acid: '5 g/L' } },
      },
      schedule: [
        { for: '5 d', irrigation, feed: ACID },
        { for: '5 d', irrigation, feed: { acid: '10 g/L' }, from: 'supply' },
      ],
    }),
  )
  expectClose(run.at('pond.pond.grade.acid'), 15, 1e-6)
  expect(run.at('dissolved.Cu')).toBeLessThan(1e-6)
})

const stacked = (geometry: object, ore: object = GRAVEL) =>
  finished(
    heap({
      ...OXIDE,
      geometry,
      ore,
      schedule: [
        { for: '10 d', irrigation, feed: ACID },
        { for: '10 d', lift: 2, irrigation, feed: ACID },
      ],
    }),
  )

test('a lift comes fresh, and the one below it leaches as it would alone until then', () => {
  const run = stacked(column(2, 20, { lifts: ['1 m', '1 m'] }))
  const alone = finished(
    heap({ ...OXIDE, geometry: column(1, 10), schedule: [{ for: '10 d', irrigation, feed: ACID }] }),
  )
  expectClose(run.at('recovery.Cu', 10 * DAY), alone.at('recovery.Cu'), 5e-3)
  expectClose(run.at('solution.held', 10 * DAY), 0.1, 1e-6)
  expect([run.at('ledger.Cu.placed', 10 * DAY), run.at('ledger.Cu.placed')]).toEqual([
    expect.closeTo(8, 9),
    expect.closeTo(16, 9),
  ])
  expect(
    run
      .field('conversion.oxide')
      .slice(0, 10)
      .every((X, cell) => X > run.field('conversion.oxide', 10 * DAY)[cell]),
  ).toBe(true)
  expect(run.outcome.balances[0]).toMatchObject({
    initial: expect.closeTo(0.1, 9),
    gained: expect.closeTo(4.9, 9),
  })
})

test('a lift has no values in any field until it is stacked', () => {
  const run = stacked(column(2, 20, { lifts: ['1 m', '1 m'] }))
  for (const { name } of run.layout.fields) {
    const missing = (day: number) => run.field(name, day * DAY).map((value) => Number.isNaN(value))
    for (const day of [0, 10]) expect(missing(day), name).toEqual(run.centres(2).map((height) => height > 1))
    expect(missing(10.2), name).not.toContain(true)
  }
  const json = resultJson(run.layout, run.frames, run.outcome, run.frames[0].fields)
  const { fields } = JSON.parse(json) as { fields: Record<string, (number | null)[]> }
  expect(fields.saturation.slice(9, 11)).toEqual([0.25, null])
})

test('over a liner each lift drains on its own', () => {
  const run = stacked(column(2, 20, { lifts: ['1 m', '1 m'], interlift: 'liner' }))
  const [old, fresh] = [run.field('saturation').slice(0, 10), run.field('saturation').slice(10)]
  expect(Math.max(...old)).toBeLessThan(0.1)
  for (const saturation of fresh) expectWithin(saturation, 0.25, 1e-6)
  expectClose(run.field('conversion.oxide')[15], run.field('conversion.oxide', 10 * DAY)[5], 5e-3)
})

test('a lower lift compacts under the next, and holds more solution for it', () => {
  const ore = {
    ...GRAVEL,
    hydraulicConductivity: '61.44[m/d] * exp(-load / 20[kPa])',
    porosity: '0.4 - load / 1[MPa]',
  }
  const run = stacked(column(2, 20, { lifts: ['1 m', '1 m'] }), ore)
  for (const [day, depth] of [
    [10, 0.95],
    [20, 1.95],
  ]) {
    const load = 1600 * 9.80665 * depth
    expectClose(
      run.field('waterContent', day * DAY)[0],
      (0.4 - load / 1e6) * 0.25 * Math.exp(load / 2e4 / 4),
      1e-6,
    )
  }
})

test("a section's lifts narrow as they rise", () => {
  const run = stacked({ ...SECTION, lifts: ['1 m', '1 m'] }, LOAM)
  const top = (height: number) => 10 - (2 * height) / Math.tan((37 * Math.PI) / 180)
  expectClose(run.at('solution.applied'), 2.4 * (top(1) + top(2)), 1e-12)
  expectClose(run.figure('oreMass'), 1500 * (10 + top(2)), 1e-12)
})

test('flooding draws a warning before any runoff', () => {
  const run = finished(
    heap({
      geometry: column(2, 40),
      ore: GRAVEL,
      layers: [{ thickness: '1.5 m' }, { thickness: '0.5 m', hydraulicConductivity: '0.1 m/d' }],
      schedule: [{ for: '2 d', irrigation }],
    }),
  )
  expect(run.at('solution.runoff')).toBe(0)
  expect(run.outcome.warnings).toEqual([
    expect.stringMatching(/The ore floods, first in the cell at height 0\.[45]/),
  ])
})

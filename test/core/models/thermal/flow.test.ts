import { expect, test } from 'vitest'
import { attempt, DAY, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { endWells, flood, gas, liquid, R, ROCK, row, thermal, WET } from './cases.ts'

test('a waterflood recovers what Buckley and Leverett predict', () => {
  const run = finished(
    thermal({
      grid: row(200, 100),
      components: { brine: liquid('water'), crude: liquid('oil', { viscosity: '4 cP' }) },
      initial: { ...WET, saturation: { oil: 1 } },
      wells: endWells(200),
      schedule: [{ for: '25 d', in: flood('1 m3/d'), out: { pressure: '100 bar' } }],
    }),
  )
  // Welge: after one pore volume the outlet has f'(s) = 1, and the mean saturation is s + 1 - f.
  const share = (s: number) => s ** 2 / (s ** 2 + (1 - s) ** 2 / 4)
  const welge = Math.min(
    ...Array.from({ length: 500 }, (_, at) => 0.45 + at / 1000).map((s) => s + 1 - share(s)),
  )
  expectClose(run.figure('oilRecovery'), welge, 0.01)
  expectClose(run.at('surface.oil', 5 * DAY), 5, 2e-3)
})

test("steady flow loses Darcy's pressure in the rock and Peaceman's at the well", () => {
  const run = finished(
    thermal({
      grid: { cells: [5, 1, 1], size: ['50 m', '10 m', '2 m'] },
      components: { brine: liquid('water') },
      initial: WET,
      wells: { in: { cells: [[1, 1, 1]], radius: '0.1 m' }, out: { column: [5, 1], index: '1e-11 m3' } },
      schedule: [{ for: '1 d', in: flood('1e-4 m3/s'), out: { pressure: '100 bar' } }],
    }),
  )
  const resistances = [
    Math.log((0.14 * Math.hypot(10, 10)) / 0.1) / (2 * Math.PI * 2e-12),
    40 / 20e-12,
    1 / 1e-11,
  ]
  expectClose(run.at('well.in.pressure') - 1e7, 1e-7 * resistances.reduce((a, b) => a + b), 1e-4)
})

test('a rate gives way to its pressure limit, and a well that a stage leaves out is shut', () => {
  const run = finished(
    thermal({
      components: { N2: gas() },
      initial: { pressure: '1 bar', temperature: '300 K', saturation: { gas: 1 } },
      rock: { ...ROCK, heatCapacity: '1e12 J/m3/K' },
      wells: { well: { cells: [[1, 1, 1]], radius: '1 cm' } },
      schedule: [
        {
          for: '100 s',
          well: { inject: { N2: 1 }, rate: '1 mol/s', pressure: '5 bar', temperature: '300 K' },
        },
        { for: '100 s' },
        { for: '100 s', well: { pressure: '8 bar' } },
        { for: '100 s', well: { rate: '2.8 g/s' } },
      ],
      report: { every: '10 s' },
    }),
  )
  const molesPerBar = (0.25 * 1e5) / (R * 300)
  expectClose(run.at('injected.N2', 10), 10, 1e-6)
  expectClose(run.at('injected.N2', 100), 4 * molesPerBar, 1e-4)
  expectClose(run.at('well.well.pressure', 200), 5e5, 1e-4)
  expect(run.at('produced.N2', 300)).toBe(0)
  expectClose(run.at('produced.N2'), 10, 1e-6)
  expect(run.outcome.warnings.join()).toMatch(/pressure limit holds well "well" below its rate/)
})

test('a column that starts hydrostatic stays at rest, beside a well of the same fluid', () => {
  const run = finished(
    thermal({
      grid: { cells: [2, 1, 10], size: ['20 m', '10 m', '100 m'] },
      gravity: '10 m/s2',
      components: { brine: liquid('water') },
      initial: { ...WET, datum: '5 m' },
      wells: { out: { column: [1, 1], radius: '0.1 m' } },
      schedule: [{ for: '10 d', out: { pressure: '100 bar' } }],
    }),
  )
  run.centres(2).forEach((z, cell) => expectWithin(run.field('pressure')[cell], 1e7 + 1e4 * (-z - 5), 100))
  expect(run.at('surface.water')).toBeLessThan(1e-3)
  expect(run.at('rate.water', 0)).toBe(0)
})

test('gas rises through water until they have changed places', () => {
  const run = finished(
    thermal({
      grid: { cells: [1, 1, 20], size: ['1 m', '1 m', '2 m'] },
      components: { brine: liquid('water'), N2: gas() },
      relativePermeability: { law: 'corey-stone', exponent: { water: 1, gas: 1 } },
      initial: { ...WET, saturation: { water: 'if(z < 1[m], 1, 0)', gas: 'if(z < 1[m], 0, 1)' } },
      schedule: [{ for: '100 d' }],
    }),
  )
  const gasShares = run.field('saturation.gas')
  expect(Math.min(...gasShares.slice(0, 9))).toBeGreaterThan(0.999)
  expect(Math.max(...gasShares.slice(11))).toBeLessThan(0.001)
})

test('capillary pressure evens out a saturation', () => {
  const run = finished(
    thermal({
      grid: row(10, 1),
      components: { brine: liquid('water'), crude: liquid('oil') },
      capillaryPressure: {
        oilWater: {
          of: 'sw',
          table: [
            [0, '50 kPa'],
            [1, '0 kPa'],
          ],
        },
      },
      initial: { ...WET, saturation: { water: 'x / 1[m]', oil: '1 - x / 1[m]' } },
      schedule: [{ for: '30 d' }],
    }),
  )
  for (const share of run.field('saturation.water')) expectWithin(share, 0.5, 1e-3)
})

test('the iterative solver gives what the direct one does, on permeabilities from a file', () => {
  const values = Array.from({ length: 75 }, (_, cell) => 100 + ((cell * 37) % 11) * 200).join(' ')
  const file = `-- mD\nPERMX\n${values} /\nCOPY\n PERMX PERMY /\n PERMX PERMZ /\n/\nMULTIPLY\n PERMZ 0.1 /\n/\n`
  const [direct, iterative] = ['direct', 'iterative'].map((linearSolver) =>
    finished(
      thermal({
        grid: { cells: [5, 5, 3], size: ['50 m', '50 m', '9 m'] },
        rock: { ...ROCK, permeability: { file: 'rock.grdecl', unit: 'mD' } },
        components: { brine: liquid('water'), crude: liquid('oil', { viscosity: '20 cP' }) },
        initial: { ...WET, datum: '0 m', saturation: { oil: 1 } },
        wells: { in: { column: [1, 1], radius: '0.1 m' }, out: { column: [5, 5], radius: '0.1 m' } },
        schedule: [
          { for: '50 d', in: flood('60 m3/d', { temperature: '400 K' }), out: { pressure: '90 bar' } },
        ],
        numerics: { linearSolver },
      }),
      { readFile: () => file },
    ),
  )
  expectClose(iterative.at('surface.oil'), direct.at('surface.oil'), 1e-4)
  expect(iterative.outcome.linearIterations).toBeGreaterThan(direct.outcome.linearIterations)
})

test('a run that cannot go on says when, where and why, and keeps what it has', () => {
  const { outcome, times, at } = attempt(
    thermal({
      components: { N2: gas(), CO: gas() },
      reactions: [{ equation: 'N2 -> CO', rate: '1 mol/m3/s' }],
      initial: { pressure: '1 bar', temperature: '300 K', saturation: { gas: 1 }, gas: { N2: 1 } },
      schedule: [{ for: '20 s' }],
      display: 'si',
    }),
  )
  const moles = (0.25 * 1e5) / (R * 300)
  expect(outcome.status).toBe('failed')
  expect(outcome.failure).toMatch(/stopped at 10.02 s.*did not converge.*in cell \[1, 1, 1\]/)
  expectClose(times.at(-1), moles, 1e-4)
  expectClose(at('inPlace.CO'), moles, 1e-4)
  expect(outcome.warnings[0]).toMatch(/does not depend on N2/)
})

import { expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished } from '../../../run-case.ts'
import { closed, column, GRAVEL, heap, SPECIES, STEADY } from './cases.ts'

/** So little mineral that the acid stays at 1000 mol/m³: 0.06 mol in a cubic metre of bed, 0.1 in one of particles. */
const TRACE = { metal: 'Cu', grade: (0.06 * 0.063546) / 1600 }
const batch = (reaction: object, days: number, more: object = {}, initial: object = {}) =>
  finished(
    closed(
      {
        species: SPECIES,
        minerals: { oxide: TRACE },
        reactions: [{ equation: 'oxide + acid -> Cu', ...reaction }],
        schedule: [{ for: `${days} d` }],
        ...more,
      },
      { solution: { acid: '1000 mol/m3' }, ...initial },
    ),
  )

/** One class of radius 1 cm: the pan under a 4 cm sieve. */
const ONE_SIZE = {
  sieve: [
    { opening: '4 cm', retained: 0 },
    { opening: '0 cm', retained: 1 },
  ],
}
/** Each makes its own time of full conversion ten days. */
const CORE = {
  filmTransfer: `${(0.1 * 0.01) / (3 * 1000 * 10)} m/d`,
  diffusivity: `${(0.1 * 1e-4) / (6 * 1000 * 10)} m2/d`,
  surfaceRate: `${(0.1 * 0.01) / (1000 * 10)} m/d`,
}

test.each([
  ['filmTransfer', 5, 0.5],
  ['diffusivity', 5, 0.875],
  ['surfaceRate', 5, 0.875],
  ['diffusivity', 1.10118, 0.5],
  ['surfaceRate', 2.06299, 0.5],
  ['diffusivity', 12, 1],
  ['filmTransfer', 12, 1],
])(
  'a shrinking core held back by %s alone has, after %d of its 10 days, a conversion of %d',
  (key, days, conversion) => {
    const run = batch({ core: { reagent: 'acid', [key]: CORE[key] } }, days, ONE_SIZE)
    expectClose(run.at('conversion.oxide'), conversion, 1e-3)
  },
)

test('the three resistances of a core add up', () => {
  const run = batch({ core: { reagent: 'acid', ...CORE } }, 5 + 1.10118 + 2.06299, ONE_SIZE)
  expectClose(run.at('conversion.oxide'), 0.5, 1e-3)
})

test('gangue that takes the same reagent slows the core', () => {
  const core = { reagent: 'acid', diffusivity: CORE.diffusivity }
  const run = batch({}, 3 * 1.10118, {
    ...ONE_SIZE,
    minerals: { oxide: TRACE, gangue: { molarMass: '63.546 g/mol', grade: TRACE.grade } },
    reactions: [
      { equation: 'oxide + acid -> Cu', core },
      { equation: 'gangue + 2 acid ->', core },
    ],
  })
  expectClose(run.at('conversion.oxide'), 0.5, 2e-3)
})

test('size classes leach each at its own pace, to its own limit and with its own grade', () => {
  const sieve = [
    { opening: '16 cm', retained: 0 },
    { opening: '4 cm', retained: 0.75 },
    { opening: '0 cm', retained: 0.25 },
  ]
  const minerals = { oxide: { ...TRACE, leachable: [0, 0.5, 0.9], enrichment: [0, 1, 3] } }
  const run = batch({ rate: '1[cm/d] / radius', order: 1 }, 1, { sieve, minerals })
  const left = [1 - 0.9 * (1 - Math.exp(-1)), 1 - 0.5 * (1 - Math.exp(-0.25))]
  expectClose(run.at('conversion.oxide'), 1 - (left[0] + left[1]) / 2, 1e-6)
  const { points } = run.outcome.plots.find(({ title }) => title.includes('by size')).lines[0]
  expectClose(points[0][1], 2 * TRACE.grade * left[0], 1e-6)
  expectClose(points[1][1], (2 / 3) * TRACE.grade * left[1], 1e-6)
})

test.each([
  [2 / 3, 1, 0.703704],
  [1, 1, 0.632121],
  [2, 1, 0.5],
  [2 / 3, 4, 1],
  [0, 2, 1],
])('the generic law of order %d has, at K t = %d, a conversion of %d', (order, days, conversion) => {
  const rate = '1e-3[m3/mol/d] * c.acid'
  expectClose(batch({ rate, order }, days).at('conversion.oxide'), conversion, 1e-3)
  expectClose(batch({ rate: `${rate} * (1 - X)^${order}` }, days).at('conversion.oxide'), conversion, 0.01)
})

test('60 kJ/mol makes a reaction 2.2526 times faster at 30 °C than at 20 °C', () => {
  const reaction = { rate: '0.1 1/d', order: 0, activation: { energy: '60 kJ/mol' } }
  expectClose(batch(reaction, 1, {}, { temperature: '30 degC' }).at('conversion.oxide'), 0.22526, 1e-4)
})

test.each([{ order: 1 }, {}])(
  'the second stage of chalcocite uses only what the first has made: %j',
  (law) => {
    const rate = (k: number) => ({ rate: `${k}[1/d]${'order' in law ? '' : ' * (1 - X)'}`, ...law })
    const run = batch({}, 20, {
      minerals: { chalcocite: { ...TRACE, metalAtoms: 2 }, second: { metal: 'Cu', metalAtoms: 6, grade: 0 } },
      reactions: [
        { equation: '5 chalcocite -> 4 Cu + second', ...rate(0.3) },
        { equation: 'second -> 6 Cu', ...rate(0.05) },
      ],
    })
    for (const t of [5, 20]) {
      const second = 1 - (0.05 * Math.exp(-0.3 * t) - 0.3 * Math.exp(-0.05 * t)) / (0.05 - 0.3)
      expectWithin(run.at('dissolved.Cu', t * DAY), 0.4 * (1 - Math.exp(-0.3 * t)) + 0.6 * second, 0.01)
    }
  },
)

test('two reactions of one mineral share it in the ratio of their rates', () => {
  const run = batch({}, 5, {
    species: { ...SPECIES, mark: SPECIES.Cu },
    reactions: [
      { equation: 'oxide -> Cu + mark', rate: '1 1/d' },
      { equation: 'oxide -> Cu', rate: '3 1/d' },
    ],
  })
  expectClose(run.at('conversion.oxide'), 1, 1e-9)
  expectClose(run.field('grade.mark')[0], run.field('grade.Cu')[0] / 4, 1e-6)
})

test('bacteria grow logistically', () => {
  const run = batch({}, 10, {
    minerals: { cells: { molarMass: '16 g/mol', grade: 1e-8 } },
    reactions: [
      {
        equation: '0.001 acid -> 0.001 cells',
        rate: '1[1/d] * solid.cells * (1 - solid.cells / 1[mol/m3]) * c.acid / (c.acid + 1e-3[mol/m3])',
      },
    ],
    numerics: { timeAccuracy: 100 },
  })
  expectClose(run.field('solid.cells', 7 * DAY)[0], 1 / (1 + 999 * Math.exp(-7)), 0.05)
})

test('a cure leaves its metal in the moisture, and counts towards the recovery', () => {
  const run = finished(
    heap({
      species: SPECIES,
      minerals: { oxide: { metal: 'Cu', grade: '0.5 %', leachable: 0.8 } },
      reactions: [{ equation: 'oxide + acid -> Cu', rate: '1[m3/mol/d] * c.acid', order: 1 }],
      initial: { saturation: STEADY.saturation, converted: { oxide: '30 %' } },
      schedule: [{ for: '10 d', irrigation: STEADY.irrigation }],
    }),
  )
  expectClose(run.at('ledger.Cu.placed'), 8, 1e-9)
  expectClose(run.at('recovery.Cu'), 0.3, 1e-6)
  expectClose(run.at('conversion.oxide'), 0.3, 1e-9)
})

const acidFront = (more: object) =>
  finished(
    heap({
      geometry: column(6, 60),
      species: { acid: SPECIES.acid },
      minerals: { lime: { molarMass: '98.08 g/mol', grade: '20 kg/t' } },
      reactions: [{ equation: 'lime + acid ->', rate: '1e4[m3/mol/d] * c.acid * (1 - X)' }],
      schedule: [{ for: '100 d', irrigation: STEADY.irrigation, feed: { acid: '10 g/L' } }],
      ...more,
    }),
  )

test('an acid front that is used at once crosses 6 m in 82.5 days', () => {
  const run = acidFront({ report: { every: '0.25 d' } })
  expectClose(run.times[run.series('grade.acid').findIndex((grade) => grade > 5)], 82.5 * DAY, 0.01)
  expectClose(run.at('use.acid'), 0.02, 1e-6)
})

test('very fast acid use in steps of a day leaves no negative acid, and uses no more than was fed', () => {
  const run = acidFront({ report: { every: '1 d' }, numerics: { timeAccuracy: 0.001 } })
  expect(run.outcome.steps).toBeLessThan(150)
  for (const time of run.times) {
    expect(Math.min(...run.field('grade.acid', time))).toBeGreaterThanOrEqual(0)
    expect(run.at('use.acid', time) * 6 * 1600).toBeLessThanOrEqual(
      run.at('fed.acid', time) * 0.09808 * (1 + 1e-9),
    )
  }
})

test('a rate in the root of a reagent survives its running out', () => {
  const run = acidFront({
    ore: { ...GRAVEL, dispersivity: '5 cm' },
    reactions: [{ equation: 'lime + acid ->', rate: '0.2[1/d] * sqrt(c.acid / 1[mol/m3])', order: 2 / 3 }],
  })
  expectClose(run.at('conversion.lime', 50 * DAY), 50 / 82.5, 0.01)
})

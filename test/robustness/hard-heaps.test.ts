import { expect, test } from 'vitest'
import { closed, column, heap, SPECIES } from '../core/models/heap/cases.ts'
import { attempt, expectClose, finished, simulationOf } from '../run-case.ts'

const CLAY = {
  porosity: 0.3,
  hydraulicConductivity: '1e-7 m/s',
  dryDensity: '1800 kg/m3',
  retention: { law: 'van-genuchten', alpha: '1 1/m', n: 1.2 },
}
const TWO_LIFTS = column(4, 8, { lifts: ['2 m', '2 m'], interlift: 'liner' })

test.each([[{}], [{ air: {} }]])('a pond that a new lift covers runs off, with %j', (parts) => {
  const run = finished(
    heap({
      ...{ geometry: TWO_LIFTS, ore: CLAY, initial: { saturation: 0.9 }, ...parts },
      schedule: [
        { for: '5 d', pond: '0.1 m' },
        { for: '1 d', lift: 2 },
      ],
    }),
  )
  expectClose(run.at('solution.runoff'), 0.1, 1e-6)
})

test('flooded ore with moving air gives up what a new lift squeezes out of it', () => {
  const run = finished(
    heap({
      ...{ geometry: TWO_LIFTS, air: {}, initial: { saturation: 1 }, drain: 'seepage' },
      ore: {
        ...CLAY,
        porosity: '0.3 - 0.01 * load / (1800[kg/m3] * 9.80665[m/s2] * 2[m])',
        retention: { law: 'brooks-corey', entryPressure: '5 m', lambda: 0.3 },
      },
      schedule: [{ for: '1 d' }, { for: '1 d', lift: 2 }],
    }),
  )
  // Suction holds all the rest: the lower 2 m lose 0.01 of their volume.
  expectClose(run.at('solution.drained'), 0.02, 0.005)
})

test('a warm pond falls to the berm at once, in steps so short that only rounding is left', () => {
  const run = finished(
    heap({
      geometry: column(0.9, 36, { berm: '0.15 m' }),
      ore: {
        ...{ ...CLAY, hydraulicConductivity: '2e-6 m/s' },
        retention: { law: 'brooks-corey', entryPressure: '0.24 m', lambda: 0.5 },
      },
      heat: {},
      initial: { saturation: 1, temperature: '14 degC' },
      schedule: [{ for: '0.5 d', pond: '0.5 m', temperature: '17 degC' }, { for: '0.2 d' }],
    }),
  )
  expectClose(run.at('solution.runoff'), 0.35, 1e-4)
})

test("a metal that Freundlich's isotherm takes up from its first trace is all accounted for", () => {
  const run = finished(
    closed({
      species: { Cu: { ...SPECIES.Cu, sorption: { kd: '1[L/kg] * (c.Cu / 1[mol/m3])^-0.6' } } },
      minerals: { salt: { metal: 'Cu', grade: '1 %' } },
      reactions: [{ equation: 'salt -> Cu', rate: '1e-4 1/d' }],
      schedule: [{ for: '1 d' }],
    }),
  )
  const c = run.field('grade.Cu')[0] / 0.063546
  expectClose(0.1 * c + 1.6 * c ** 0.4, (1e-4 * 16) / 0.063546, 1e-6)
})

test('a brief reaction is as exact in a long run with one report', () => {
  const run = finished(
    closed(
      {
        species: SPECIES,
        minerals: { oxide: { metal: 'Cu', grade: '1 %' } },
        reactions: [
          { equation: 'oxide -> Cu', rate: '0.1[m3/mol/d] * c.acid', order: 1 },
          { equation: 'acid ->', rate: '1[1/d] * water.acid * c.acid / 10[mol/m3] + 1[1/d] * water.acid' },
        ],
        schedule: [{ for: '3000 d' }],
        report: { every: '3000 d' },
      },
      { solution: { acid: '10 mol/m3' } },
    ),
  )
  // Logistic decay gives ∫c dt = 10 ln 2 mol·d/m³, so half is left.
  expectClose(run.at('conversion.oxide'), 0.5, 0.01)
})

test('a run whose steps could never reach its end stops, and says where and why', () => {
  const { outcome } = attempt(
    heap({
      ...{ heat: {}, weather: { temperature: '20[degC] + 10[K] * sin(t / 30[s])' } },
      ...{ geometry: column(0.004, 2), schedule: [{ for: '30 yr' }] },
    }),
  )
  expect(outcome.failure).toMatch(
    /would need .* more iterations, because the state changed too fast .* height 0.003 m/,
  )
  expect(outcome.newtonIterations).toBeLessThan(35_000)
})

test('steps that the case itself keeps short are no crawl', () => {
  const steps: string[] = []
  const simulation = simulationOf(heap({ schedule: [{ for: '30 yr' }], numerics: { maxStep: '1 s' } }))
  for (const event of simulation.run()) if (steps.push(event.type) > 40_000) break
  expect(steps).not.toContain('end')
})

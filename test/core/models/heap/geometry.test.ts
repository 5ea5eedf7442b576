import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { formatPath } from '../../../../core/models/schema/input-error.ts'
import {
  DAY,
  example,
  expectClose,
  expectWithin,
  finished,
  problemsOf,
  simulationOf,
} from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'
import { column, heap, LOAM, SECTION, STEADY } from './cases.ts'

const WETTING = {
  ore: LOAM,
  initial: { saturation: 0.5 },
  schedule: [{ for: '2 d', irrigation: '10 L/h/m2' }],
}

test('a pad has the volume of its frustum, is symmetric, and in its middle is a section', () => {
  const geometry = { shape: 'pad', base: ['10 m', '20 m'], height: '2 m', slope: '45 deg', cellSize: '0.5 m' }
  const probes = {
    middle: ['2 m', '10 m', '1 m'],
    opposite: ['8 m', '10 m', '1 m'],
    end: ['5 m', '2 m', '1 m'],
    other: ['5 m', '18 m', '1 m'],
  }
  const pad = finished(heap({ ...WETTING, geometry, probes }))
  expectClose(pad.at('solution.held', 0), (0.43 * 0.5 * 2 * (200 + 4 * 8 * 18 + 6 * 16)) / 6, 1e-12)
  expectClose(pad.at('solution.applied'), 0.48 * 6 * 16, 1e-12)
  expectWithin(pad.at('probe.middle.saturation'), pad.at('probe.opposite.saturation'), 1e-6)
  expectWithin(pad.at('probe.end.saturation'), pad.at('probe.other.saturation'), 1e-6)
  const section = finished(
    heap({
      ...WETTING,
      geometry: { ...SECTION, slope: '45 deg', cellSize: '0.5 m' },
      probes: { middle: ['2 m', '1 m'] },
    }),
  )
  expectWithin(pad.at('probe.middle.saturation'), section.at('probe.middle.saturation'), 1e-3)
})

test('one dripper wets a bulb that evens out with depth to what a column holds', () => {
  const schedule = [{ for: '30 d', irrigation: '0.5 L/h/m2' }]
  const geometry = {
    shape: 'dripper',
    spacing: '0.5 m',
    wettedRadius: '6 cm',
    height: '2 m',
    cellSize: '3 cm',
  }
  const probes = { spot: ['0 m', '2 m'], beside: ['0.28 m', '2 m'], deep: ['0 m', '0.2 m'] }
  const dripper = finished(heap({ ...WETTING, initial: { saturation: 0.7 }, schedule, geometry, probes }))
  const even = finished(
    heap({
      ...WETTING,
      initial: { saturation: 0.7 },
      schedule,
      geometry: column(2, 67),
      probes: { deep: '0.2 m' },
    }),
  )
  expectClose(dripper.at('solution.applied'), 0.25 * even.at('solution.applied'), 1e-12)
  expectClose(dripper.at('solution.held', 0), 0.25 * even.at('solution.held', 0), 1e-12)
  expectWithin(dripper.at('probe.deep.saturation'), even.at('probe.deep.saturation'), 2e-3)
  expect(dripper.at('probe.spot.saturation')).toBeGreaterThan(dripper.at('probe.beside.saturation') + 0.1)
})

for (const file of ['square.msh', 'internal.msh', 'box.msh']) {
  testWithShared(`a heap on ${file} drains as a column does`, () => {
    const geometry = { shape: 'mesh', file, unit: '1 m' }
    // In box.msh the group named top does not face up, so its names are left out.
    const text = readFileSync(sharedPath(`data/heap/mesh/${file}`), 'utf8')
    const readFile = () => (file === 'box.msh' ? text.replace('"top"', '"side"') : text)
    const [meshed, even] = [geometry, column(1, 50)].map((shape) =>
      finished(heap({ ...WETTING, geometry: shape }), { readFile }),
    )
    expectClose(meshed.at('solution.applied'), 0.48, 1e-9)
    expectClose(meshed.at('solution.held'), even.at('solution.held'), 1e-3)
    expectWithin(meshed.at('solution.drained', 0.8 * DAY), even.at('solution.drained', 0.8 * DAY), 0.01)
  })
}

test.each(['copper-column', 'three-lift-heap', 'sulphide-heap', 'gold-heap', 'leach-pad'])(
  'the example %s runs, with its ledgers closed',
  (name) => {
    expect(simulationOf(example(name)).warnings).toEqual([])
    const run = finished(example(name), {
      settings: name.endsWith('-heap') && name !== 'gold-heap' ? ['geometry.cellSize=1.3 m'] : [],
    })
    const recovery = run.outcome.figures[0]
    expect(recovery.name).toMatch(/^recovery\./)
    expect(recovery.value).toBeGreaterThan(0.3)
    if (name === 'sulphide-heap') expect(run.figure('peakTemperature')).toBeGreaterThan(293.15 + 10)
  },
)

test.each([
  [
    'copper-column',
    'reactions[1].equation=oxide + acid -> 2 Cu',
    'reactions[1].equation',
    /makes 1 mol of the metal Cu/,
  ],
  ['copper-column', 'reactions[2].rate=c.acid', 'reactions[2].rate', /where frequency/],
  ['copper-column', 'reactions[2].rate=1[1/d] * X', 'reactions[2].rate', /cannot depend on X/],
  ['copper-column', 'reactions[1].core.reagent=Cu', 'reactions[1].core.reagent', /does not use "Cu"/],
  ['copper-column', 'reactions[2].equation=calcite + oxide ->', 'reactions[2].equation', /one mineral/],
  ['copper-column', 'schedule[1].feed={ acd: 1 g/L }', 'schedule[1].feed.acd', /not a known species/],
  ['copper-column', 'schedule[1].feed.acid=1 %', 'schedule[1].feed.acid', /no unit/],
  ['copper-column', 'schedule[1].aeration=1 Nm3/m2/h', 'schedule[1].aeration', /passive/],
  ['copper-column', 'sieve[4].retained=100 %', 'sieve', /165 %/],
  ['copper-column', 'sieve[2].opening=20 mm', 'sieve[2].opening', /do not fall/],
  ['copper-column', 'minerals.oxide.leachable=[1, 1]', 'minerals.oxide.leachable', /2 entries for 4/],
  ['copper-column', 'minerals.oxide.metal=Zn', 'minerals.oxide.metal', /not a known species/],
  ['copper-column', 'initial.converted.oxide=99 %', 'initial.converted.oxide', /is leachable/],
  ['three-lift-heap', 'schedule[3].lift=1', 'schedule[3].lift', /Lift 2 already stands/],
  ['three-lift-heap', 'schedule[1].from=barren', 'schedule[1].from', /not a pond/],
  ['three-lift-heap', 'ponds.storm.overflowTo=pregnant', 'ponds.storm.overflowTo', /never up/],
  ['three-lift-heap', 'geometry.lifts=[5 m, 5 m]', 'geometry.lifts', /add up to 10 m/],
  ['sulphide-heap', 'schedule[1].feed.O2=8 mg/L', 'schedule[1].feed.O2', /is a gas/],
  ['sulphide-heap', 'weather.humidity=t / 100[d]', 'weather.humidity', /out of range/],
])('%s with %s is refused', (name, setting, path, cause) => {
  const [problem] = problemsOf(example(name), { settings: [setting] })
  expect([formatPath(problem.path), problem.cause]).toEqual([path, expect.stringMatching(cause)])
})

test('keys that a case gives no use for draw warnings', () => {
  const { warnings } = simulationOf(
    heap({
      ore: { ...LOAM, dispersivity: '1 cm' },
      weather: { sun: '100 W/m2', altitude: '1 km' },
      initial: { saturation: STEADY.saturation, temperature: '5 degC' },
      schedule: [{ for: '1 d' }],
    }),
  )
  expect(warnings.map((warning) => warning.split(':')[0]).sort()).toEqual([
    'initial.temperature',
    'ore.dispersivity',
    'weather.altitude',
    'weather.sun',
  ])
})

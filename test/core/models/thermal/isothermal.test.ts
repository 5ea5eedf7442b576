import { expect, test } from 'vitest'
import { DAY, expectClose, finished, problemsOf, simulationOf } from '../../../run-case.ts'
import { endWells, flood, liquid, OUT, ROCK, row, thermal, WATER, WET } from './cases.ts'

const brine = liquid('water', { heatCapacity: undefined })
const isothermal = (parts: object = {}, well: object = {}) =>
  thermal({
    ...{ energy: 'isothermal', grid: row(2, 2), wells: endWells(2), components: { brine }, initial: WET },
    rock: { porosity: 0.25, permeability: '1e-12 m2' },
    schedule: [{ for: '1 d', in: flood('1 m3/d', well), out: OUT }],
    ...parts,
  })

test("an isothermal waterflood produces Welge's oil, with no balance of energy", () => {
  const run = finished(
    isothermal({
      ...{ grid: row(200, 4), wells: endWells(200) },
      components: { brine, crude: { ...brine, phase: 'oil' } },
      initial: { ...WET, saturation: { oil: 1 } },
    }),
  )
  // With square curves and equal viscosities, water breaks through after 0.83 pore volumes. At one, f' = 1.
  const flowing = (s: number) => s ** 2 / (s ** 2 + (1 - s) ** 2)
  const outlet = (1 + Math.sqrt(Math.sqrt(5) - 2)) / 2
  expectClose(run.at('surface.oil', DAY), outlet + 1 - flowing(outlet), 0.015)
  expect(run.outcome.balances.map(({ name }) => name)).toEqual(['brine', 'crude'])
  expect(run.outcome.warnings.join()).not.toMatch(/no effect/)
})

test('each cell keeps its own temperature, and the viscosity that goes with it', () => {
  const run = finished(
    isothermal({
      ...{ grid: row(3, 3), wells: endWells(3) },
      components: { brine: { ...brine, viscosity: '1[cP] * (300[K] / T)' } },
      initial: { ...WET, temperature: 'if(x < 1[m], 300[K], 600[K])' },
    }),
  )
  const [first, second, third] = run.field('pressure')
  expectClose(first - second, 1e9 / DAY, 1e-3)
  expectClose(second - third, 0.5e9 / DAY, 1e-3)
})

test.each([
  [isothermal({}, { temperature: '310 K' }), /rock at the well is at 26.85/],
  [isothermal({}, { heater: { power: '1 kW' } }), /cannot have a heater/],
  [isothermal({ components: { brine, ...WATER } }), /cannot have a liquid that can evaporate/],
  [isothermal({ reactions: [{ equation: 'brine -> brine', rate: '0 mol/m3/s' }] }), /cannot have reactions/],
  [isothermal({ overburden: { heatCapacity: '2e6 J/m3/K', conductivity: '2 W/m/K' } }), /loss of heat/],
  [isothermal({ method: 'streamline' }), /streamlines carry/],
  [isothermal({ energy: 'conserved' }), /"conductivity" is missing/],
])('what does not fit the choice of energy is refused: %#', (written, cause) => {
  expect(problemsOf(written)[0].cause).toMatch(cause)
})

test('thermal properties that an isothermal case gives draw warnings', () => {
  const { warnings } = simulationOf(isothermal({ rock: ROCK, components: { brine: liquid('water') } }))
  expect(warnings.filter((warning) => warning.includes('because the case is isothermal'))).toHaveLength(3)
})

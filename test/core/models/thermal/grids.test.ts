import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { DAY, expectClose, expectWithin, finished, problemsOf, simulationOf } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'
import { BRINE, endWells, flood, liquid, ROCK, steadyFlow, thermal, WET } from './cases.ts'

/** Pa·m³/m: the rate of `steadyFlow` times the viscosity, over the permeability. */
const DRAG = (1e-4 * 1e-3) / 1e-12
const overpressure = (run: ReturnType<typeof finished>) => run.at('well.in.pressure') - 1e7
const poreVolume = (run: ReturnType<typeof finished>) => run.at('inPlace.brine', 0) * 1e-4

/** A row of upright pillars `width` apart, one metre deep in y, with `depth(i, side, k)` at the corners. */
function cornerPoints(
  nx: number,
  nz: number,
  depth: (i: number, side: number, k: number) => number,
  width = 10,
) {
  const range = (count: number) => [...Array(count).keys()]
  const coord = [0, 1].flatMap((y) => range(nx + 1).flatMap((i) => [width * i, y, 0, width * i, y, 1]))
  const zcorn = range(2 * nz).flatMap((level) =>
    [0, 1].flatMap(() => range(2 * nx).map((at) => depth(at >> 1, at & 1, (level + 1) >> 1))),
  )
  return `SPECGRID\n${nx} 1 ${nz} 1 F /\nCOORD\n${coord.join(' ')} /\nZCORN\n${zcorn.join(' ')} /\n`
}
const FROM_FILE = { cornerPoint: { file: 'grid.grdecl', unit: 'm' } }

test('uneven cells put their resistances in series', () => {
  const run = finished(
    steadyFlow({
      grid: { cells: [3, 1, 1], size: [['2 m', '10 m', '6 m'], '1 m', '1 m'] },
      rock: { ...ROCK, permeability: 'if(abs(x - 7[m]) < 1[m], 1e-13[m2], 1e-12[m2])' },
      wells: endWells(3),
    }),
  )
  const [first, , last] = run.field('pressure')
  expectClose(first - last, DRAG * (1 + 100 + 3), 2e-3)
})

test.each([
  { sectors: 1, angle: 360 },
  { sectors: 1, angle: 30 },
  { sectors: 4, angle: 360 },
])(
  'radial flow loses the logarithm of the radius in $sectors sectors of $angle degrees',
  ({ sectors, angle }) => {
    const rim = Array.from({ length: sectors }, (_, sector) => [6, sector + 1, 1])
    const run = finished(
      steadyFlow({
        grid: {
          cells: [6, sectors, 1],
          radial: { inner: '0.1 m', outer: '100 m', angle: `${angle} deg`, thickness: '5 m' },
        },
        wells: { in: { column: [1, 1], radius: '0.1 m', skin: 2 }, out: { cells: rim } },
      }),
    )
    const sweep = (angle * Math.PI) / 180
    // The last ring's pressure is that half a ring inside the rim, on the scale of logarithms.
    expectClose(overpressure(run), (DRAG * ((5.5 / 6) * Math.log(1000) + 2)) / (sweep * 5), 1e-4)
    expectClose(poreVolume(run), 0.25 * 5 * (sweep / 2) * (100 ** 2 - 0.1 ** 2), 1e-8)
  },
)

test.each([
  { element: 'five-spot-eighth', area: 1 / 4, cells: [5, 3, 1], active: 13 },
  { element: 'five-spot-eighth', area: 1 / 4, cells: [5, 1, 1], active: 5 },
  { element: 'seven-spot-twelfth', area: Math.sqrt(3) / 8, cells: [3, 1, 1], active: 3 },
])('a $element in $cells cells holds its triangle', ({ element, area, cells, active }) => {
  const run = finished(
    steadyFlow({
      grid: { cells, pattern: { element, distance: '100 m', thickness: '2 m' } },
      wells: endWells(cells[0]),
    }),
  )
  expect(run.layout.cells).toBe(active)
  expectClose(poreVolume(run), 0.25 * 2 * area * 100 ** 2, 1e-8)
})

test("pressure falls along an eighth of a five-spot as in Muskat's solution", () => {
  const grid = {
    cells: [39, 20, 1],
    pattern: { element: 'five-spot-eighth', distance: '100 m', thickness: '1 m' },
  }
  const pressures = finished(steadyFlow({ grid, wells: endWells(39) })).field('pressure')
  // A square lattice of sources and sinks, summed in rows; the line between the wells is its diagonal.
  const side = 100 * Math.SQRT2
  function potential(along: number) {
    const x = (2 * Math.PI * along) / Math.SQRT2 / side
    let total = 0
    for (let row = -6; row <= 6; row++) {
      const [source, sink] = [x - 2 * Math.PI * row, x - 2 * Math.PI * row - Math.PI]
      total += Math.log((Math.cosh(sink) + Math.cos(x)) / (Math.cosh(source) - Math.cos(x)))
    }
    // Rows of sinks lie half a row to one side, which leaves a uniform flow that the pattern does not have.
    return (
      (8 * DRAG * (total + (Math.abs(x - 13 * Math.PI) - Math.abs(x + 13 * Math.PI)) / -2)) / (4 * Math.PI)
    )
  }
  expectClose(pressures[9] - pressures[29], potential(25) - potential(75), 0.005)
})

test('nothing passes an inactive cell, and the view leaves it out', () => {
  const grid = {
    cells: [3, 2, 1],
    size: ['3 m', '2 m', '1 m'],
    active: 'if(abs(x - 1.5[m]) + y < 1[m], 0, 1)',
  }
  const run = finished(steadyFlow({ grid, wells: endWells(3) }))
  expect(run.centres(0)).toEqual([0.5, 2.5, 0.5, 1.5, 2.5])
  const [first, last] = run.field('pressure')
  expectClose(first - last, 4 * DRAG, 1e-4)
  const [problem] = problemsOf(steadyFlow({ grid, wells: endWells(2) }))
  expect(problem.cause).toBe('[2, 1, 1] is not an active cell.')
})

describe('the nine-point stencil', () => {
  test('drives the same flow along a channel of uneven cells', () => {
    const end = (i: number) => ({ cells: [1, 2, 3].map((j) => [i, j, 1]) })
    const grid = { cells: [4, 3, 1], size: [['1 m', '3 m', '2 m', '1 m'], ['1 m', '2 m', '0.5 m'], '1 m'] }
    const run = finished(
      steadyFlow({ grid: { ...grid, stencil: 'nine-point' }, wells: { in: end(1), out: end(4) } }),
    )
    expectClose(overpressure(run), (DRAG * 6) / 3.5, 1e-3)
  })

  test('keeps an unstable flood rounder than five points do', () => {
    const rim = Array.from({ length: 31 * 31 }, (_, at) => [
      1 + (at % 31),
      1 + Math.floor(at / 31),
      1,
    ]).filter(([i, j]) => Math.hypot(i - 16, j - 16) > 14.5)
    const [five, nine] = ['five-point', 'nine-point'].map((stencil) => {
      const run = finished(
        thermal({
          grid: { cells: [31, 31, 1], size: ['31 m', '31 m', '1 m'], stencil },
          components: { ...BRINE, crude: liquid('oil', { viscosity: '50 cP' }) },
          relativePermeability: { law: 'corey-stone', exponent: { water: 3, oilToWater: 1 } },
          initial: { ...WET, saturation: { oil: 1 } },
          wells: { in: { cells: [[16, 16, 1]] }, out: { cells: rim } },
          schedule: [{ for: '20 d', in: flood('1 m3/d'), out: { pressure: '100 bar' } }],
          numerics: { timeAccuracy: 0.1 },
          report: { every: '20 d' },
        }),
      )
      const water = run.field('saturation.water')
      const reach = (step: number) =>
        Array.from({ length: 15 }, (_, at) => water[480 + (at + 1) * step]).reduce(
          (a, b) => a + b,
          water[480] / 2,
        )
      return Math.abs(reach(1) / (Math.SQRT2 * reach(32)) - 1)
    })
    expect(nine).toBeLessThan(five / 2)
  })
})

describe('corner points', () => {
  testWithShared("give SPE10's box the flow that the box itself has", () => {
    const file = 'spe10-model1-cornerpoint.grdecl'
    const [box, corners] = [
      { cells: [100, 1, 20], size: ['2500 ft', '25 ft', '50 ft'] },
      { cornerPoint: { file, unit: 'ft' } },
    ].map((grid) =>
      finished(
        steadyFlow({
          ...{ grid, gravity: '9.8 m/s2', initial: { ...WET, datum: '0 m' } },
          rock: { ...ROCK, permeability: { file: 'spe10-model1-perm.grdecl', unit: 'mD' } },
          wells: { in: { column: [1, 1], radius: '0.5 ft' }, out: { column: [100, 1], radius: '0.5 ft' } },
        }),
        { readFile: (name) => readFileSync(sharedPath(`data/thermal/${name}`), 'utf8') },
      ),
    )
    expectClose(overpressure(corners), overpressure(box), 1e-6)
    expect(corners.outcome.warnings).toEqual([])
  })

  test('join cells across a fault by the area that they share', () => {
    const text = cornerPoints(2, 2, (i, _, k) => 1000 + 4 * k + 5 * i)
    const wells = { in: { cells: [[1, 1, 2]] }, out: { cells: [[2, 1, 1]] } }
    const run = finished(steadyFlow({ grid: FROM_FILE, wells }), { readFile: () => text })
    const [, , from] = run.field('pressure')
    expectClose(from - run.field('pressure')[1], (DRAG * 10) / 3, 1e-4)
    expect(run.centres(2)).toEqual([-1002, -1007, -1006, -1011])
  })

  test('join the cells above and below one that has pinched out', () => {
    const text = cornerPoints(1, 3, (_, __, k) => [0, 2, 2, 6][k])
    const wells = { in: { cells: [[1, 1, 1]] }, out: { cells: [[1, 1, 3]] } }
    const run = finished(steadyFlow({ grid: FROM_FILE, wells }), { readFile: () => text })
    const [upper, lower] = run.field('pressure')
    expectClose(upper - lower, (DRAG * 3) / 10, 1e-4)
  })

  test('hold a dipping, thickening reservoir with a water leg at rest', () => {
    const text = `${cornerPoints(8, 3, (i, side, k) => 1000 + 2 * (i + side) + k * (1 + (i + side) / 8))}ACTNUM\n23*1 0 /`
    const run = finished(
      thermal({
        grid: FROM_FILE,
        components: {
          ...BRINE,
          crude: liquid('oil', { density: '800[kg/m3] * exp(1e-9[1/Pa] * (p - 100[bar]))' }),
        },
        relativePermeability: { law: 'corey-stone', residual: { water: 0.2 } },
        initial: {
          pressure: '100 bar',
          datum: '1000 m',
          temperature: '300 K',
          contacts: { water: '1010 m' },
        },
        schedule: [{ for: '1000 d' }],
      }),
      { readFile: () => text },
    )
    const pores = 0.25 * (80 * 3 * 1.5 - 10 * (1 + 7.5 / 8))
    expectClose(run.at('inPlace.brine', 0) * 1e-4 + run.at('inPlace.crude', 0) * 1.25e-4, pores, 1e-4)
    run.centres(2).forEach((z, cell) => {
      const weight = 800 * Math.min(-z - 1000, 10) + 1000 * Math.max(-z - 1010, 0)
      expectWithin(run.field('pressure', 1000 * DAY)[cell], 1e7 + 9.80665 * weight, 10)
      expectWithin(run.field('saturation.water')[cell], -z < 1010 ? 0.2 : 1, 1e-6)
    })
  })

  const plain = cornerPoints(2, 1, (_, __, k) => k)
  const reading = (text: string, grid: object = FROM_FILE) =>
    [steadyFlow({ grid, wells: endWells(2) }), { readFile: () => text }] as const

  test.each([
    [plain, { cornerPoint: { file: 'grid.grdecl' } }, /does not say what its lengths are in/],
    [`GRIDUNIT\n'FEET  ' /\n${plain}`, FROM_FILE, /has its lengths in FEET/],
    [cornerPoints(2, 1, (_, __, k) => -k), FROM_FILE, /bottom of cell \[1, 1, 1\] lies above its top/],
    [plain, { ...FROM_FILE, cells: [3, 1, 1] }, /for 2 by 1 by 1 cells, and the grid has 3 by 1 by 1/],
    ['DIMENS\n2 1 1 /\nDX\n2*10 /', FROM_FILE, /lacks COORD or ZCORN/],
  ])('are refused when they cannot be trusted (%#)', (text, grid, cause) => {
    expect(problemsOf(...reading(text, grid))[0].cause).toMatch(cause)
  })

  test('draw a warning for arrays that would change the answer elsewhere', () => {
    const { warnings } = simulationOf(...reading(`${plain}NTG\n2*0.5 /\nMULTX\n2*0 /`))
    expect(warnings).toEqual(['grid.cornerPoint.file: Nothing in the case uses NTG, MULTX of grid.grdecl.'])
  })
})

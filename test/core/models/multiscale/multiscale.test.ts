import { describe, expect, test } from 'vitest'
import { readMultiscaleCase } from '../../../../core/models/multiscale/multiscale-case.ts'
import { multiscaleSchema } from '../../../../core/models/multiscale/schema.ts'
import { libraryOf } from '../../../../core/models/multiscale/solver.ts'
import { Arena } from '../../../../core/kernels/arena.ts'
import { Scope } from '../../../../core/models/schema/scope.ts'
import { nodeThreads } from '../../../../main/threads/node-threads.ts'
import { attempt, expectClose, expectWithin, finished, problemsOf, simulationOf } from '../../../run-case.ts'

const WAVY = '1[m2/s] / (2 + cos(2 * pi * cell.x))'
const [NONE, ONE] = ['0 mol/m3', '1 mol/m3']

/** A bar whose effective diffusivity along x is 1/2, in one to three dimensions. */
function bar(method: string, dimension: number, rest: Record<string, object> = {}) {
  const along = <T>(first: T, others: T) => [first, others, others].slice(0, dimension)
  return {
    ...{ model: 'multiscale', method, ...rest },
    geometry: { size: along('1 m', '0.1 m'), cells: along(32, 2), ...rest.geometry },
    cell: {
      period: along('0.01 m', '0.01 m'),
      ...(method !== 'resolved' && { cells: along(32, 2) }),
      ...rest.cell,
    },
    medium: { diffusivity: WAVY, ...rest.medium },
    field: { type: 'concentration', sides: { left: NONE, right: NONE }, ...rest.field },
    probes: { middle: along('0.5025 m', '0.05 m'), ...rest.probes },
  }
}

const DECAYING = {
  field: { initial: '1[mol/m3] * sin(pi * x / 1[m])' },
  schedule: [{ for: '0.2 s', step: '0.001 s' }],
  report: { every: '0.1 s' },
}

describe('every method', () => {
  const cases: [string, number, Record<string, object>][] = [
    ...['implicit', 'midpoint', 'radau', 'chebyshev'].map(
      (stepping): [string, number, Record<string, object>] => ['hmm', 2, { numerics: { stepping } }],
    ),
    ['hmm', 3, { numerics: { elements: 'simplex' } }],
    ['two-scale', 1, { numerics: { coarseField: 'quadratic' } }],
    ['two-scale-fv', 3, {}],
    ['hmm-drift', 2, { medium: { velocity: ['0 m/s', '0 m/s'] } }],
    ['hmm-space-time', 1, { cell: { box: ['0.02 m'], window: '0.01 s', steps: 200 } }],
    ['dg-hmm-transient', 3, {}],
    ['resolved', 1, { geometry: { cells: [3200] } }],
  ]
  test.each(cases)(
    '%s in %i dimensions, with %j, lets a sine decay at the effective rate',
    (method, dimension, rest) => {
      const run = finished(bar(method, dimension, { ...DECAYING, ...rest }))
      const left = Math.exp(-0.5 * Math.PI ** 2 * 0.2)
      expectClose(run.at('probe.middle'), left, 0.01)
      expectClose(run.at('gained.left'), -(1 - left) / Math.PI, 0.01)
    },
  )

  test.each([1, 2, 3])(
    'dg-hmm in %i dimensions has the exponential profile of a flow between held sides',
    (dimension) => {
      const velocity = ['1[m/s] / (2 + cos(2 * pi * cell.x))', '0 m/s', '0 m/s'].slice(0, dimension)
      const run = finished(
        bar('dg-hmm', dimension, {
          medium: { velocity },
          field: { sides: { left: ONE, right: '2 mol/m3' } },
        }),
      )
      expectClose(run.figure('probe.middle'), 1 + Math.expm1(0.5025) / Math.expm1(1), 1e-3)
      expectClose(run.figure('gained.flow'), -0.5, 5e-3)
    },
  )

  test('two-scale-fv carries and decays a steady inflow as the closed form does', () => {
    const medium = {
      diffusivity: '0.1 m2/s',
      velocity: ['1 m/s'],
      decay: '2[1/s] * (1 + sin(2 * pi * cell.x))',
    }
    const run = finished(
      bar('two-scale-fv', 1, {
        geometry: { cells: [64] },
        medium,
        field: { initial: NONE, sides: { left: ONE, right: NONE } },
        schedule: [{ for: '20 s' }],
      }),
    )
    const [slow, fast] = [-1, 1].map((sign) => (1 + sign * Math.sqrt(1.8)) / 0.2)
    expectClose(
      run.at('probe.middle'),
      (Math.exp(slow * 0.5025 + fast) - Math.exp(fast * 0.5025 + slow)) / (Math.exp(fast) - Math.exp(slow)),
      1e-3,
    )
  })

  test('a diffusivity of the temperature gives the profile of Kirchhoff, from one cell problem', () => {
    const field = { type: 'temperature', sides: { left: '300 K', right: '600 K' } }
    const run = finished(bar('hmm', 1, { medium: { diffusivity: `${WAVY} * T / 300[K]` }, field }))
    expectClose(run.figure('probe.middle'), Math.sqrt(300 ** 2 + 0.5025 * (600 ** 2 - 300 ** 2)), 1e-4)
    expect(run.figure('cellProblems')).toBe(1)
  })

  test.each(['two-scale', 'dg-hmm-transient'])(
    '%s does not ring after a sudden change of a side',
    (method) => {
      const rest = {
        field: { initial: NONE, sides: { left: ONE, right: ONE } },
        schedule: [{ for: '5 s', step: '0.25 s' }],
        report: { every: '5 s' },
      }
      for (const value of finished(bar(method, 1, rest)).field('concentration')) expectWithin(value, 1, 1e-3)
    },
  )

  test('a capacity slows the decay by its mean', () => {
    const run = finished(bar('hmm', 1, { ...DECAYING, medium: { capacity: '2 + sin(2 * pi * cell.x)' } }))
    expectClose(run.at('probe.middle'), Math.exp(-0.25 * Math.PI ** 2 * 0.2), 0.005)
  })
})

describe('the fine field', () => {
  const STEADY = { field: { sides: { left: NONE, right: ONE } } }
  const exact = (x: number) => x + (0.01 * Math.sin((2 * Math.PI * x) / 0.01)) / (4 * Math.PI)

  test.each(['hmm', 'dg-hmm'])('of %s is the exact one, at a probe and in a window', (method) => {
    const written = bar(method, 2, STEADY)
    const run = finished(written)
    expectWithin(run.figure('probe.middle.fine'), exact(0.5025), 1e-5)
    const { mesh, values } = simulationOf(written).detail!(run.frames[0], {
      low: [0.3, 0, -1],
      high: [0.35, 0, 0.05],
    })!
    expect(
      Math.max(...values.map((value, cell) => Math.abs(value - exact(mesh.centres[3 * cell])))),
    ).toBeLessThan(1e-5)
    expect(simulationOf(written).detail!(run.frames[0], { low: [2, 0, 0], high: [3, 0, 1] })).toBeUndefined()
  })

  test('near the boundary comes from the strip, which meets the held value that the correctors miss', () => {
    const rest = {
      ...DECAYING,
      medium: { diffusivity: '1[m2/s] / (2 + sin(2 * pi * cell.x))' },
      probes: { wall: ['0 m'] },
    }
    const [plain, stripped] = [{}, { strip: 'resolved' }].map((numerics) =>
      finished(bar('two-scale', 1, { ...rest, numerics })),
    )
    expectClose(plain.at('probe.wall.fine'), (-0.01 / 4) * Math.exp(-0.1 * Math.PI ** 2), 0.02)
    expect(stripped.at('probe.wall.fine')).toBe(0)
    expect(stripped.at('probe.middle.fine')).toBe(plain.at('probe.middle.fine'))
  })
})

describe('cell problems', () => {
  const varying = (diffusivity: string, cells = [8, 4]) =>
    bar('hmm', 2, {
      geometry: { cells },
      cell: { cells: [32, 32] },
      medium: { diffusivity },
      field: { sides: { left: NONE, right: ONE } },
    })

  test('are solved once for each distinct medium, whatever the period', () => {
    expect(finished(varying('1[m2/s] * (2 + x / 1[m] * sin(2 * pi * cell.y))')).figure('cellProblems')).toBe(
      16,
    )
    expect(finished(varying(`if(x < 0.5[m], ${WAVY}, 1[m2/s])`)).figure('cellProblems')).toBe(2)
    const [coarse, fine] = ['0.01 m', '1e-7 m'].map((period) =>
      finished(bar('hmm', 1, { ...DECAYING, cell: { period: [period] } })),
    )
    expectClose(fine.at('probe.middle'), coarse.at('probe.middle'), 1e-9)
  })

  test('that other threads solve have their closed forms too', () => {
    const input = multiscaleSchema.parse({
      porefront: 1,
      ...varying('1[m2/s] / (2 + x / 1[m] + cos(2 * pi * cell.x))'),
    })
    const library = libraryOf(
      new Arena(),
      readMultiscaleCase(input, new Scope(input, () => '')),
      nodeThreads(2),
    )!
    try {
      for (let round = 0; library.crew.delegated === 0; round++) {
        expect(round).toBeLessThan(100)
        const xs = Float64Array.from({ length: 250 }, (_, at) => (at + round / 100) / 250)
        const found = library.source([xs, xs]).at(0).a[0][0] as Float64Array
        xs.forEach((x, at) => expectClose(found[at], 1 / (2 + x), 1e-3))
      }
    } finally {
      library.crew.dismiss()
    }
  })
})

describe('limits', () => {
  test.each([
    [bar('hmm', 1, { medium: { velocity: ['1 m/s'] } }), 'medium.velocity', 'hmm does not take it'],
    [bar('hmm-drift', 1, DECAYING), 'medium.velocity', 'needs'],
    [bar('dg-hmm', 1, DECAYING), 'schedule', 'does not take it'],
    [bar('hmm', 1, { field: { sides: {} } }), 'field', 'no one steady state'],
    [bar('hmm', 1, { field: { sides: { top: ONE } } }), 'field.sides.top', 'no such side'],
    [bar('hmm', 2, { cell: { period: ['1 cm'] } }), 'cell.period', '1 entries'],
    [bar('hmm', 1, { probes: { far: ['2 m'] } }), 'probes.far', 'outside'],
    [
      bar('hmm', 1, { medium: { diffusivity: '1[m2/s] * T / 300[K]' } }),
      'medium.diffusivity',
      'cannot depend on T',
    ],
    [
      bar('two-scale', 1, { ...DECAYING, medium: { diffusivity: '1[m2/s] + 1[m/s] * x' } }),
      'medium',
      'same in every period',
    ],
    [bar('two-scale', 1, { ...DECAYING, cell: { cycle: '1 s' } }), 'cell.cycle', 'Nothing varies'],
  ])('case %# is refused', (written, path, cause) => {
    const [problem] = problemsOf(written)
    expect(problem.path.join('.')).toBe(path)
    expect(problem.cause).toContain(cause)
  })

  test.each([
    [bar('resolved', 1), 'elements across'],
    [bar('dg-hmm', 1, { medium: { velocity: ['1e4 m/s'] } }), 'leaves out the dispersion'],
    [bar('hmm-drift', 1, { ...DECAYING, medium: { velocity: ['1 m/s'] } }), 'reaches the sides'],
    [
      bar('hmm-drift', 1, { ...DECAYING, medium: { velocity: ['1[m/s] * sin(2 * pi * cell.x)'] } }),
      'sources or sinks',
    ],
    [
      bar('hmm-space-time', 1, { ...DECAYING, cell: { box: ['0.02 m'], window: '1e-6 s' } }),
      'window is shorter',
    ],
  ])('case %# runs with a warning', (written, warning) => {
    expect(finished(written).outcome.warnings.join()).toContain(warning)
  })

  test('a cell that cannot be solved ends the run with a frame that holds no numbers', () => {
    const { outcome, field } = attempt(
      bar('hmm', 1, {
        cell: { cells: [4000] },
        medium: { diffusivity: 'if(cell.x < 0.0002, -1[m2/s], 1[m2/s])' },
      }),
    )
    expect(outcome.failure).toContain('not positive')
    expect(field('concentration').every(Number.isNaN)).toBe(true)
  })

  test('a diffusivity that turns negative late stops the run, with its results so far', () => {
    const { outcome, times } = attempt(
      bar('hmm', 1, { ...DECAYING, medium: { diffusivity: `${WAVY} * if(t < 0.19999[s], 1, -1)` } }),
    )
    expect(outcome.failure).toContain('not positive')
    expect(times.at(-1)).toBeCloseTo(0.199, 9)
  })
})

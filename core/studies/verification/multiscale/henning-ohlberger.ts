import { ZERO } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { largest } from '../../../maths/extremes.ts'
import { placesOf } from '../../../models/unit-cell/lattice-view.ts'
import { addScaled, inner } from '../../../schemes/lattice/values.ts'
import { asPrinted, atMost, between, convergence, within, withinShare } from '../checks.ts'
import { PI, X, Y } from '../exact-fields.ts'
import { runCase } from '../run-case.ts'
import { together, type Depth, type Findings, type Verification } from '../verification.ts'
import { cellOf, marched, solverOf, spaceOf, withUnit, type PaperCase } from './paper-case.ts'

/** The paper prints 0.3, but its steps and its figures fit a tenth of that. */
const END = 0.03
/** On the square from −1 to 1, moved to start at the origin. With ε = 0.01 the velocity is 100 b. */
const BASE = { method: 'hmm-drift', size: 2, period: 0.01, cells: [4, 4], initial: ZERO } as const
const [CX, CY] = [f`${X} - 1`, f`${Y} - 1`]
const PROBLEM_1 = {
  ...{ ...BASE, a: '1 + T / 2 * S1 * C2', b: ['100 * (0.1 - S1 * C2)', '100 * (C1 * S2 - 0.1)'] },
  initial: f`if(max(abs(${CX}), abs(${CY})) < 0.2, 5 * sin(${5 * PI} * ${CX}) * sin(${5 * PI} * ${CY}), 0)`,
}

function cells(): Findings {
  const [levels, taylor] = [[16, 32, 64], 1 + 100 / (8 * PI ** 2)]
  const shear = levels.map((micro) => cellOf({ ...BASE, micro, a: '1', b: ['100 * (1 + 10 * S2)', '0'] }).a)
  const study = convergence(
    'Shear cell',
    '1/h',
    levels,
    shear.map((a) => ({ along: Math.abs(a[0][0] - taylor) })),
  )
  const { a, b } = cellOf({ ...PROBLEM_1, micro: 64 })
  return {
    tables: [study.table],
    checks: [
      withinShare('Shear cell: A along the flow', shear[2][0][0], taylor, 0.005),
      within('Shear cell: order in h', study.finestOrder('along'), 2, 0.2),
      within('Shear cell: A across', shear[2][1][1], 1, 1e-8),
      ...[0.1, -0.1].map((mean, k) => within(`Problem 1: mean of b${k + 1}`, b[k] / 100, mean, 1e-10)),
      ...[0, 1].map((k) => within(`Problem 1: A${k + 1}${k + 1}`, a[k][k], 1.003161, 5e-5)),
    ],
  }
}

/**
 * The homogenised solution, as a sine series on the square. With `steps` each mode is damped as backward Euler
 * damps it, which leaves only the error in space.
 */
function homogenised(points: readonly Float64Array[], steps?: number): Float64Array {
  const waves = Array.from({ length: 20 }, (_, at) => (at + 1) * PI)
  // The integral of sin 5πx sin kx from −0.2 to 0.2.
  const shares = waves.map((k) =>
    Math.abs(k - 5 * PI) < 1e-9 ? 0.2 : (10 * PI * Math.sin(0.2 * k)) / (25 * PI ** 2 - k ** 2),
  )
  const [across, up] = points.map((along) => waves.map((k) => along.map((x) => Math.sin(k * (x - 1)))))
  const u = new Float64Array(points[0].length)
  waves.forEach((k, m) =>
    waves.forEach((l, n) => {
      const rate = 1.003161 * (k ** 2 + l ** 2) * END
      const size = 5 * shares[m] * shares[n] * (steps ? (1 + rate / steps) ** -steps : Math.exp(-rate))
      for (let at = 0; at < u.length && Math.abs(size) > 1e-12; at++)
        u[at] += size * across[m][at] * up[n][at]
    }),
  )
  return u
}

function problem1(count: number, micro: number, steps: number, isOnlySpace = false): { L2: number } {
  const solver = marched(solverOf({ ...PROBLEM_1, cells: [count, count], micro }), END, END / steps)
  const space = spaceOf(solver)
  const wanted = homogenised(space.points, isOnlySpace ? steps : undefined)
  const error = addScaled(space.atPoints(solver.evolution.u), -1, wanted)
  return {
    L2: Math.sqrt(
      space.integral(error.map((one) => one ** 2)) / space.integral(wanted.map((one) => one ** 2)),
    ),
  }
}

function orders(depth: Depth): Findings {
  const [counts, steps, fine] =
    depth === 'full' ? [[20, 40, 80, 160], [5, 10, 20, 40], 320] : [[20, 40], [3, 6], 80]
  const space = convergence(
    'Problem 1, without its time error',
    '2/H',
    counts,
    counts.map((count) => problem1(count, 16, 20, true)),
  )
  const time = convergence(
    'Problem 1 on a fine mesh',
    'steps',
    steps,
    steps.map((count) => problem1(fine, 16, count)),
  )
  const [rough, smooth] = [16, 32].map((micro) => problem1(64, micro, 20).L2)
  return {
    tables: [space.table, time.table],
    checks: [
      within('Problem 1: order in H', space.finestOrder('L2'), 2, 0.25),
      within('Problem 1: order in Δt', time.finestOrder('L2'), 1, 0.2),
      asPrinted(between('Problem 1 at T = 0.03 (printed: 0.3): final error', smooth, 0.08, 0.15), 0.112),
      atMost('Problem 1: its change with h', Math.abs(smooth - rough), 1e-3),
    ],
  }
}

/** The box holds two periods, since one ring has a period of 2ε. */
function problem2(): PaperCase {
  const wave = (name: string, halves: number, axis: string) => `${name}(${2 * halves} * pi * cell.${axis})`
  const [s1, s2, c1, c2] = [
    wave('sin', 2, 'x'),
    wave('sin', 2, 'y'),
    wave('cos', 2, 'x'),
    wave('cos', 2, 'y'),
  ]
  const rings = [
    ...[
      `${s1} * ${s2} / 2`,
      `${wave('sin', 4, 'x')} * (${c2} - 1) / 5`,
      `(${c1} - 1) * (${wave('cos', 4, 'y')} - 1) / 10`,
    ],
    ...[
      `0.3 * ${s1}^2 * (${wave('cos', 8, 'y')} - 1)`,
      `${wave('sin', 4, 'x')} * ${s2} / 2`,
      `${wave('sin', 1, 'x')} * (${c2} - 1) / 5`,
    ],
    ...[`(${wave('cos', 4, 'x')} - 1) * (${c2} - 1) / 10`, `0.3 * ${s1}^2 * (${c2} - 1)`],
  ]
  const extra = rings.reduceRight(
    (outer, ring, at) => `if(max(abs(X - 1), abs(Y - 1)) < ${(at + 1) / 10}, ${ring}, ${outer})`,
    '0',
  )
  return {
    ...{
      ...BASE,
      cells: [64, 64],
      period: 0.02,
      micro: 48,
      a: `1 + ${s1}^2 / 5 + ${extra}`,
      b: [`150 * ${s1} * ${s2}`, `150 * ${c1} * ${c2}`],
    },
    initial: f`if(max(abs(${CX} - 0.25), abs(${CY} - 0.25)) < 0.25, 10 * sin(${2 * PI} * ${CX}) * sin(${2 * PI} * ${CY}), 0)`,
  }
}

function pulse(): Partial<Findings> {
  const [size, counts] = [
    [2, 2],
    [40, 40],
  ]
  const run = runCase({
    ...{
      model: 'multiscale',
      method: 'hmm-drift',
      schedule: [{ for: '0.003 s', step: '0.0005 s' }],
      report: { every: '0.003 s' },
    },
    geometry: { size: ['2 m', '2 m'], cells: counts },
    cell: { period: ['0.01 m', '0.01 m'], cells: [16, 16] },
    medium: { diffusivity: '1 m2/s', velocity: [withUnit('70 + 100 * S2', 'm/s'), '-40 m/s'] },
    field: {
      type: 'concentration',
      initial: withUnit('exp(-((X - 0.9)^2 + (Y - 1.05)^2) / 0.01)', 'mol/m3'),
    },
  })
  const [start, end] = [run.field('concentration', 0), run.field('concentration')]
  const moved = placesOf({ size, counts }, 'centres').map(
    (along) => inner(end, along) / inner(end, 1) - inner(start, along) / inner(start, 1),
  )
  return {
    checks: [
      within('Pulse: mass at the end over that at the start', inner(end, 1) / inner(start, 1), 1, 1e-6),
      ...[70, -40].map((speed, k) =>
        within(`Pulse: travel along axis ${k + 1}`, moved[k], 0.003 * speed, 0.005),
      ),
    ],
  }
}

export const henningOhlberger: Verification = {
  name: 'hmm-drift',
  title: 'Advection and diffusion with a large drift',
  source: 'Henning and Ohlberger',
  run(depth) {
    const peak = largest(marched(solverOf(problem2()), END, END / 20).evolution.u)
    return together(
      cells(),
      orders(depth),
      { checks: [asPrinted(withinShare('Problem 2: final maximum', peak, 2.148, 0.06))] },
      pulse(),
    )
  },
}

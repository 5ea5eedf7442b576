import { constant, ONE, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { largest, largestGap } from '../../../maths/extremes.ts'
import { isotropic } from '../../../schemes/cells/medium.ts'
import { REGIMES } from '../../../schemes/cells/time-periodic.ts'
import { interpolation } from '../../../schemes/lattice/interpolation.ts'
import { LatticeSpace } from '../../../schemes/lattice/lattice-space.ts'
import { reinterpolated } from '../../../schemes/multiscale/recovery.ts'
import { MultiscaleSolver } from '../../../models/multiscale/solver.ts'
import { asPrinted, atLeast, atMost, convergence, within, withinShare } from '../checks.ts'
import { atTime, PI, slopesOf, sourceFor, T, X, Y } from '../exact-fields.ts'
import { together, type Depth, type Findings, type Verification } from '../verification.ts'
import { sampled } from './norms.ts'
import { cellOf, marched, paperCase, solverOf, spaceOf } from './paper-case.ts'
import { rebuiltErrors } from './rebuilt-errors.ts'

const BASE = { method: 'two-scale', initial: ZERO } as const
const LAYER = 'if(abs(cell.x - 0.5) < 1 / 6, 2, 200)'
const CYCLING = `${LAYER} * (1 + St / 2)`
const [SINE, COSINE] = [f`2 + sin(${2 * PI} * ${T})`, f`2 + cos(${2 * PI} * ${T})`]

function cells(): Partial<Findings> {
  const line = { ...BASE, cells: [4], period: 1 }
  const checks = REGIMES.flatMap((regime, at) => {
    const { a, box, correctors } = cellOf({ ...line, micro: 36, a: CYCLING, cell: { cycle: '1 s', regime } })
    const wanted = box.space.points[0].map((y) => (Math.abs(y - 0.5) < 1 / 6 ? 33 / 17 : -33 / 34))
    const wave = cellOf({
      ...line,
      micro: 64,
      a: '0.1 * (2 + sin(2 * pi * (cell.x - cell.t)))',
      cell: { cycle: '1 s', regime, steps: 256 },
    })
    return [
      within(`k = ${at + 1}: A of the layered cell`, a[0][0], 100 / 17, 1e-8),
      atMost(
        `k = ${at + 1}: error of the slope of N`,
        Math.max(...correctors.map(({ first }) => largestGap(box.space.atPoints(first[0], 0), wanted))),
        1e-8,
      ),
      withinShare(
        `k = ${at + 1}: A of a travelling wave`,
        wave.a[0][0],
        [0.1 * Math.sqrt(3), 0.184914, 0.2][at],
        0.003,
      ),
    ]
  })
  return { checks }
}

/** Table 6 is met with backward Euler and with norms over time, though the paper's text says otherwise. */
function example52(k: 1 | 2 | 3, source: Expr, fineStep: number, until = 0.1) {
  const cycle = `${0.01 ** k} s`
  const coarse = {
    ...BASE,
    cells: [600],
    period: 0.01,
    micro: 36,
    a: CYCLING,
    source,
    cell: { cycle, regime: REGIMES[k - 1] },
    numerics: { stepping: 'implicit' },
  }
  const fine = k === 3 ? { cells: [1200], a: LAYER, cell: {} } : { cells: [1200], cell: { cycle } }
  return rebuiltErrors({ coarse, fine, until, step: 1e-3, fineStep, over: 'approximation' })
}

function table6(depth: Depth): Partial<Findings> {
  const printed = (name: string, found: ReturnType<typeof example52>, row: number[]) =>
    (['L2', 'H1'] as const).flatMap((norm, half) =>
      ['u0', 'U1', 'U2'].map((field, order) =>
        asPrinted(
          withinShare(
            `${name}: ${norm} error of ${field}`,
            found[order][norm],
            row[3 * half + order],
            order < 2 ? 0.03 : 0.1,
          ),
        ),
      ),
    )
  const averaged = example52(3, f`100 * ${SINE}`, 1e-4)
  return {
    checks: [
      ...printed(
        'Case 5',
        example52(1, f`100 * ${SINE} * ${X}`, 1e-4),
        [0.039857, 0.0393782, 0.0393853, 1.32722, 0.0652034, 0.0650771],
      ),
      ...(depth === 'full'
        ? printed(
            'Case 6',
            example52(2, f`100 * ${COSINE} * ${X}^2`, 1e-5),
            [0.0101555, 0.00779333, 0.00782594, 1.32668, 0.0115531, 0.0102391],
          )
        : []),
      asPrinted(within('Case 7: H1 error of u0', averaged[0].H1, 1.314, 0.01), 1.31402),
      asPrinted(atMost('Case 7: H1 error of U1', averaged[1].H1, 0.008), 0.00715503),
      asPrinted(atMost('Case 7: H1 error of U2', averaged[2].H1, 0.008), 0.00606501),
    ],
  }
}

/** The paper's ellipsoids are lost with their figure, so this is its Case 1 with spheres. */
function spheres(depth: Depth): Partial<Findings> {
  const a =
    'if((cell.x - 0.5)^2 + (cell.y - 0.5)^2 + (cell.z - 0.5)^2 < 0.09, 2, 200) * (1 + sin(2 * pi * T) / 2)'
  const [micro, step] = depth === 'full' ? [12, 0.1] : [8, 1]
  const coarse = {
    ...BASE,
    cells: [16, 16, 16],
    period: 0.25,
    micro,
    a,
    source: constant(100),
    numerics: { stepping: 'implicit' },
  }
  const [u0, u1, u2] = rebuiltErrors({
    coarse,
    fine: { cells: [4 * micro, 4 * micro, 4 * micro] },
    until: 1,
    step,
    fineStep: step,
    over: 'approximation',
  })
  return {
    checks: [
      asPrinted(
        atMost('Case 1: share of the H1 error that U1 removes', 1 - u1.H1 / u0.H1, 0.1),
        1 - 3.03234 / 3.12531,
      ),
      asPrinted(atLeast('Case 1: gain of U2 in L2', u0.L2 / u2.L2, 4), 0.356047 / 0.0259064),
      asPrinted(atLeast('Case 1: gain of U2 in H1', u0.H1 / u2.H1, 4), 3.12531 / 0.191436),
    ],
  }
}

function interiorErrors(count: number): { linear: number; quadratic: number } {
  const u = f`exp(-${T}) * sin(${PI} * ${X}) * sin(${PI} * ${Y})`
  const paper = {
    ...BASE,
    cells: [count, count],
    period: 0.1,
    micro: 2,
    a: '0.1',
    initial: atTime(u, 0),
    source: sourceFor(u, isotropic(2, constant(0.1))),
  }
  const solver = marched(solverOf(paper), 1, 1 / count)
  const inside = new LatticeSpace({
    size: [0.5, 0.5],
    counts: [count / 2, count / 2],
    element: 'simplex',
    rule: 'fine',
  })
  const points = inside.points.map((along) => along.map((x) => x + 0.25))
  const wanted = sampled(slopesOf(u, 2), points)(1)
  const errorIn = (space: LatticeSpace) =>
    Math.hypot(
      ...wanted.map((slopes, axis) =>
        Math.sqrt(
          inside.integral(
            interpolation(
              space,
              points,
              axis,
            )(solver.evolution.u).map((slope, at) => (slope - slopes[at]) ** 2),
          ),
        ),
      ),
    )
  return { linear: errorIn(spaceOf(solver)), quadratic: errorIn(reinterpolated(spaceOf(solver))) }
}

function skipping(): Partial<Findings> {
  const problem = paperCase({
    ...BASE,
    method: 'resolved',
    cells: [18],
    period: 1 / 6,
    a: `0.01 * ${CYCLING}`,
    source: ONE,
    cell: { cycle: '0.02 s' },
  })
  const skipped = marched(new MultiscaleSolver(problem), 1, 0.0025)
  const stepped = marched(
    new MultiscaleSolver({
      ...problem,
      timetable: problem.timetable && { ...problem.timetable, duration: 0 },
    }),
    1,
    0.0025,
  )
  const { u } = stepped.evolution
  return {
    checks: [
      within(
        'Cycles skipped, less those of the plain run',
        skipped.skippedCycles - stepped.skippedCycles,
        50,
        0,
      ),
      atMost(
        'Skipping 50 cycles: relative difference',
        largestGap(skipped.evolution.u, u) / largest(u),
        1e-8,
      ),
    ],
  }
}

export const caoZhaiWong: Verification = {
  name: 'two-scale',
  title: 'Second-order homogenisation of diffusion that oscillates in space and time',
  source: 'Cao, Zhai and Wong',
  run(depth) {
    const levels = depth === 'full' ? [8, 16, 32, 64] : [8, 16, 32]
    const lifted = convergence('Interior H1 error, with Δt = h', '1/h', levels, levels.map(interiorErrors))
    const checks = [
      within('Interior order in H1', lifted.finestOrder('linear'), 1, 0.15),
      within('The same, re-interpolated', lifted.finestOrder('quadratic'), 2, 0.2),
    ]
    return together(cells(), table6(depth), spheres(depth), { checks, tables: [lifted.table] }, skipping())
  },
}

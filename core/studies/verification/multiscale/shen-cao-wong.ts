import { constant, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { largest } from '../../../maths/extremes.ts'
import { isotropic } from '../../../schemes/cells/medium.ts'
import { addScaled } from '../../../schemes/lattice/values.ts'
import { rebuilder } from '../../../schemes/multiscale/rebuild.ts'
import { asPrinted, atLeast, atMost, between, convergence, within, withinShare } from '../checks.ts'
import { atTime, PI, sourceFor, T, X, Y, Z } from '../exact-fields.ts'
import { together, type Depth, type Findings, type Verification } from '../verification.ts'
import { errorsAgainst, normsOf, normsOnly } from './norms.ts'
import { cellOf, marched, solverOf, spaceOf, withUnit, type PaperCase } from './paper-case.ts'
import { rebuiltErrors } from './rebuilt-errors.ts'

const BASE = { method: 'two-scale-fv', period: 1 / 8, initial: ZERO } as const

function cells(): Partial<Findings> {
  const plane = { ...BASE, period: 1, cells: [4, 4], micro: 8 }
  const laminate = cellOf({ ...plane, a: 'if(cell.x < 0.5, 1, 10)', b: ['if(cell.x < 0.5, 2, 1)', '0'] })
  const [{ first, second = [], mixed = [], drift, decay }] = cellOf({
    ...plane,
    a: '3',
    b: ['2', '1'],
    medium: { decay: '5 1/s' },
  }).correctors
  const all = [...first, ...second.flat(), ...mixed, drift, decay]
  return {
    checks: [
      within('Laminate: A across', laminate.a[0][0], 20 / 11, 1e-9),
      within('Laminate: A along', laminate.a[1][1], 5.5, 1e-9),
      within('Laminate: B across', laminate.b[0], 21 / 11, 1e-9),
      atMost(
        'Constant coefficients: largest cell function',
        Math.max(...all.map((w) => (w ? largest(w) : NaN))),
        1e-12,
      ),
    ],
  }
}

function manufactured(u: Expr, a: number, b: number[], count: number, until: number, step: number) {
  const solver = solverOf({
    ...{
      ...BASE,
      cells: b.map(() => count),
      micro: 2,
      a: `${a}`,
      b: b.map(String),
      medium: { decay: '1 1/s' },
    },
    ...{ initial: atTime(u, 0), sides: u, source: sourceFor(u, isotropic(b.length, constant(a)), b, 1) },
  })
  const before = marched(solver, until - step, step).evolution.u
  const { system, evolution } = marched(solver, until, step)
  const { stiffness, load } = system.at(until, evolution.u)
  const left = addScaled(
    addScaled(stiffness.times(evolution.u), -1, load),
    1 / step,
    system.mass.times(addScaled(evolution.u.slice(), -1, before)),
  )
  for (const node of system.held) left[node] = 0
  return { ...errorsAgainst(solver, u), imbalance: largest(left) / largest(load) }
}

function coarseSolver(depth: Depth): Findings {
  const levels = depth === 'full' ? [8, 16, 32] : [8, 16]
  const smooth = f`exp(-${T}) * sin(${PI} * ${X}) * sin(${PI} * ${Y})`
  const runs = levels.map((count) => manufactured(smooth, 1, [1, 3], count, 0.25, 1 / count ** 2))
  const study = convergence('Smooth solution', '1/h', levels, runs.map(normsOnly))
  const checks = [
    within('Smooth solution: order in L2', study.finestOrder('L2'), 2, 0.2),
    within('Smooth solution: order in H1', study.finestOrder('H1'), 1, 0.15),
    atMost('Worst balance of a dual cell', Math.max(...runs.map(({ imbalance }) => imbalance)), 1e-10),
  ]
  if (depth === 'coarse') return { checks, tables: [study.table] }
  const layered = f`exp(1 - 0.5 * ${T}) * (${X} - exp(10 * (${X} - 1))) * (${Y}^2 - exp(30 * (${Y} - 1))) * (${Z} - exp(10 * (${Z} - 1)))`
  const example = convergence(
    'Example 5.1',
    '1/h',
    [16, 32],
    [16, 32].map((count) => normsOnly(manufactured(layered, 0.1, [1, 3, 1], count, 1, 0.01))),
  )
  return {
    tables: [study.table, example.table],
    checks: [
      ...checks,
      atLeast('Example 5.1: order in L2', example.finestOrder('L2'), 1.4),
      atLeast('Example 5.1: order in H1', example.finestOrder('H1'), 0.6),
    ],
  }
}

/** The inclusion's size is lost with its figure; a centred one of side 1/3 is taken. */
function example52(k: 0 | 1, depth: Depth) {
  const wave = k === 0 ? 'cos(2 * pi * T)' : 'Ct'
  const weak = 'if(max(abs(cell.x - 0.5), abs(cell.y - 0.5)) < 1 / 6, 0.01, 1)'
  const speed = `${weak} * 100 * (1 + 0.4 * C1 * C2) * (1 + 0.3 * ${wave})`
  const medium = { decay: withUnit(`${weak} * 100 * (1 + 0.2 * ${wave})`, '1/s') }
  const coarse: PaperCase = {
    ...{ ...BASE, cells: [36, 36], micro: 36, source: constant(100), medium, b: [speed, speed] },
    a: `${weak} * 200 * (1 + 0.2 * C1) * (1 + 0.2 * C2) * (1 + 0.2 * ${wave})`,
    cell: k === 0 ? {} : { cycle: '0.125 s', steps: 16 },
  }
  const fine = { cells: [96, 96], medium: { ...medium, advection: 'conservative' } }
  // The solution follows the coefficients at once, so a few times over one of their periods stand for all.
  const times =
    depth === 'full'
      ? { until: 1, step: 0.01, fineStep: 1.25e-3 }
      : { until: 1 / 8 ** k, step: 0.25 / 8 ** k, fineStep: 1 }
  return rebuiltErrors({ coarse, fine, over: 'reference', ...times })
}

function examples(depth: Depth): Partial<Findings> {
  const [[u0, u1, u2], cycling] = [example52(0, depth), example52(1, depth)[2]]
  return {
    checks: [
      asPrinted(withinShare('Example 5.2, k = 0: L2 error of u0', u0.L2, 0.067, 0.15), 6.6931e-2),
      asPrinted(between('Example 5.2, k = 0: H1 error of u0', u0.H1, 0.65, 0.9), 0.71),
      asPrinted(
        between('Example 5.2, k = 0: share of it that u1 removes', 1 - u1.H1 / u0.H1, 0, 0.2),
        1 - 0.6474 / 0.71,
      ),
      asPrinted(atLeast('Example 5.2, k = 0: gain of u2 in L2', u0.L2 / u2.L2, 3), 6.6931 / 0.91313),
      asPrinted(atLeast('Example 5.2, k = 0: gain of u2 in H1', u0.H1 / u2.H1, 3), 7.1 / 0.7111),
      asPrinted(within('Example 5.2, k = 1: L2 error of u2', cycling.L2, 0.14, 0.02), 0.14088),
      asPrinted(atMost('Example 5.2, k = 1: H1 error of u2', cycling.H1, 0.25), 0.12741),
    ],
  }
}

function stripError(periods: number, a: string): { H1: number } {
  const paper = {
    ...BASE,
    period: 1 / periods,
    cells: [32 * periods],
    a,
    b: ['1 + 0.5 * C1'],
    source: constant(1),
  }
  const solver = marched(solverOf({ ...paper, micro: 32, numerics: { strip: 'resolved' } }), 0.1, 0.01)
  const reference = marched(
    solverOf({ ...paper, method: 'resolved', medium: { advection: 'conservative' } }),
    0.1,
    0.01,
  )
  const [{ library, strip, evolution }, space] = [solver, spaceOf(reference)]
  if (!library || !strip) return { H1: NaN }
  const inCore = rebuilder(library, spaceOf(solver), space.nodes)(evolution.u, evolution.time)
  const joined = strip.evolution.system
    .probe(space.nodes)(strip.evolution.u)
    .map((value, node) => (Number.isNaN(value) ? inCore[node] : value))
  return { H1: normsOf(space, addScaled(joined, -1, reference.evolution.u)).H1 }
}

/** A symmetric cell, like the paper's, has no first corrector on its boundary. Any other nears the proved order from below. */
function strips(): Findings {
  const levels = [8, 16, 32, 64, 128, 256]
  const errors = levels.map((periods) => ({
    symmetric: stripError(periods, '2 + C1').H1,
    skew: stripError(periods, '2 + S1').H1,
  }))
  const study = convergence('H1 error of u2 with the boundary strip', '1/ε', levels, errors)
  return {
    tables: [study.table],
    checks: [
      atLeast(
        'With the strip, symmetric cell: least order in ε',
        Math.min(...study.orders('symmetric')),
        0.45,
      ),
      atLeast('With the strip, skew cell: order in ε at 1/256', study.finestOrder('skew'), 0.45),
    ],
  }
}

export const shenCaoWong: Verification = {
  name: 'two-scale-fv',
  title: 'Second-order homogenisation of convection and diffusion',
  source: 'Shen, Cao and Wong',
  caveat:
    'The paper does not give its inclusion. With a centred one, the H1 error of the coarse solution is 17 % above the print.',
  run(depth) {
    return together(cells(), coarseSolver(depth), examples(depth), strips())
  },
}

import { constant, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { largest } from '../../../maths/extremes.ts'
import { isotropic } from '../../../schemes/cells/medium.ts'
import { addScaled } from '../../../schemes/lattice/values.ts'
import { ChebyshevStepper, DAMPING } from '../../../schemes/multiscale/chebyshev.ts'
import { asPrinted, atLeast, atMost, convergence, within, withinShare } from '../checks.ts'
import { atTime, PI, sourceFor, T, X, Y } from '../exact-fields.ts'
import { together, type Depth, type Findings, type Verification } from '../verification.ts'
import { errorsAgainst, normsOf, normsOnly } from './norms.ts'
import { cellOf, marched, solverOf, spaceOf, type PaperCase } from './paper-case.ts'

const NU = 0.1
/** Its harmonic-arithmetic mean along either axis is one. */
export const LUMPY = '64 / (9 * sqrt(17)) * (S1 + 9 / 8) * (C2 + 9 / 8)'
const SOLUTION = f`16 * ${X} * (1 - ${X}) * ${Y} * (1 - ${Y}) * cos(${PI / 2} * ${T} * ${Y})`

function paper(
  a: PaperCase['a'],
  homogenised: Expr[][],
  count: number,
  micro: number,
  stepping = 'radau',
): PaperCase {
  const data = { initial: atTime(SOLUTION, 0), source: sourceFor(SOLUTION, homogenised) }
  return { method: 'hmm', cells: [count, count], period: 0.01, micro, a, numerics: { stepping }, ...data }
}

function caseA(count: number): PaperCase {
  const entry = (slow: string, wave: string) => `${NU} * exp(T) * ${slow} * (2 + ${wave})`
  const a = {
    ...{ xx: entry('(2 + Y * sin(pi * X))', 'S1'), xy: entry('exp(X)', 'S2') },
    ...{ yx: entry('(1 - X * Y)', 'S1'), yy: entry('(3 + X^2 * sin(pi * Y))', 'S2') },
  }
  const slow = [
    [f`2 + ${Y} * sin(${PI} * ${X})`, f`exp(${X})`],
    [f`1 - ${X} * ${Y}`, f`3 + ${X}^2 * sin(${PI} * ${Y})`],
  ]
  return paper(
    a,
    slow.map((row) => row.map((part) => f`${NU * Math.sqrt(3)} * exp(${T}) * ${part}`)),
    count,
    count,
  )
}

const caseB = (count: number, micro: number, stepping?: string) =>
  paper(`${NU} * ${LUMPY}`, isotropic(2, constant(NU)), count, micro, stepping)
const caseC = (count: number) =>
  paper(`${NU} * (1 + U^2) * ${LUMPY}`, isotropic(2, f`${NU} * (1 + ${SOLUTION}^2)`), count, count)

function cells(): Findings {
  const levels = [4, 8, 16, 32, 64]
  const found = levels.map((micro) => ({
    A: cellOf(caseA(micro)).a[0][0] / (2 * NU),
    B: cellOf(caseB(4, micro)).a[0][0] / NU,
  }))
  const derived = {
    A: [1.797976, 1.74665, 1.735741, 1.732977, 1.732283],
    B: [1.485961, 1.118309, 1.0244, 1.006023, 1.00151],
  }
  const study = convergence(
    'Cell tensors',
    'N',
    levels,
    found.map(({ A, B }) => ({ A: A - Math.sqrt(3), B: B - 1 })),
  )
  const checks = (['A', 'B'] as const).flatMap((name) => [
    ...levels.map((micro, at) =>
      within(`${name}: cell tensor, N = ${micro}`, found[at][name], derived[name][at], 1e-5),
    ),
    ...[2, 3].map((at) =>
      within(`${name}: fall of its error from N = ${levels[at]}`, 2 ** study.orders(name)[at], 4, 0.3),
    ),
  ])
  return { checks, tables: [study.table] }
}

function inSpace(
  name: string,
  levels: number[],
  caseOf: (count: number) => PaperCase,
  until: number,
): Findings {
  const errors = levels.map((count) =>
    normsOnly(errorsAgainst(marched(solverOf(caseOf(count)), until, 0.1), SOLUTION)),
  )
  const study = convergence(`Case ${name}`, 'N', levels, errors)
  const checks = [
    within(`${name}: order in L2`, study.finestOrder('L2'), 2, 0.2),
    within(`${name}: order in H1`, study.finestOrder('H1'), 1, 0.1),
  ]
  return { checks, tables: [study.table] }
}

function inTime(depth: Depth): Findings {
  const [count, levels] = [depth === 'full' ? 32 : 8, [10, 20, 40]]
  const errors = (stepping: string, finest: number) => {
    const run = (steps: number) => marched(solverOf(caseB(count, 32, stepping)), 1, 1 / steps)
    const wanted = run(finest)
    return levels.map(
      (steps) => normsOf(spaceOf(wanted), addScaled(run(steps).evolution.u, -1, wanted.evolution.u)).L2,
    )
  }
  const [implicit, chebyshev, radau] = [
    errors('implicit', 1280),
    errors('chebyshev', 1280),
    errors('radau', 320),
  ]
  const study = convergence(
    'Case B',
    'steps',
    levels,
    levels.map((_, at) => ({ implicit: implicit[at], chebyshev: chebyshev[at], radau: radau[at] })),
  )
  return {
    tables: [study.table],
    checks: [
      within('B: order of implicit Euler', study.finestOrder('implicit'), 1, 0.15),
      within('B: order of Chebyshev steps', study.finestOrder('chebyshev'), 1, 0.15),
      atLeast('B: order of Radau IIA', study.finestOrder('radau'), 2.7),
    ],
  }
}

function stages(depth: Depth): Partial<Findings> {
  const steps = [2, 3, 5, 7, 10, 14, 20, 28, 40, 57, 80, 113, 160]
  const printed = [41, 34, 27, 23, 19, 16, 14, 12, 10, 9, 7, 6, 6]
  const { system, evolution } = solverOf(caseB(128, depth === 'full' ? 128 : 64, 'chebyshev'))
  const stepper = new ChebyshevStepper(system, 0)
  const radius = stepper.spectralRadius(system.at(0, evolution.u).stiffness)
  const runs = steps.slice(0, depth === 'full' ? undefined : 1).map((count) => {
    let step = stepper.take(evolution.u, 0, 1 / count)
    for (let at = 1; at < count; at++) step = stepper.take(step.end, at / count, 1 / count)
    return { stages: step.stages.length, peak: largest(step.end) }
  })
  return {
    checks: [
      asPrinted(withinShare('B: spectral radius', radius, 6560, 0.01)),
      ...runs.map((run, at) =>
        asPrinted(within(`B: stages with ${steps[at]} steps`, run.stages, printed[at], 0)),
      ),
      atMost(
        'B: largest final value of those runs, from 1 at the start',
        Math.max(...runs.map(({ peak }) => peak)),
        1.5,
      ),
    ],
  }
}

/** One free node between two held ones obeys y′ = −8 y. */
function stabilityFunction(): Partial<Findings> {
  const { system } = solverOf({
    method: 'hmm',
    cells: [2],
    period: 0.1,
    micro: 2,
    a: '1',
    initial: constant(1),
    numerics: { stepping: 'chebyshev' },
  })
  const chebyshev = (s: number, x: number) =>
    x > 1 ? Math.cosh(s * Math.acosh(x)) : Math.cos(s * Math.acos(x))
  const errors = [0, DAMPING].flatMap((damping) =>
    [0.01, 0.3, 2, 30, 150, 340, 400].map((length) => {
      const { end, stages } = new ChebyshevStepper(system, damping).take(Float64Array.of(0, 1, 0), 0, length)
      const s = stages.length
      const w0 = 1 + damping / s ** 2
      const angle = Math.acosh(w0)
      const slope = damping === 0 ? s ** 2 : (s * Math.sinh(s * angle)) / Math.sinh(angle)
      return Math.abs(end[1] - chebyshev(s, w0 - (8 * length * chebyshev(s, w0)) / slope) / chebyshev(s, w0))
    }),
  )
  return {
    checks: [
      atMost('Chebyshev steps of up to 44 stages against equations 24 and 26', Math.max(...errors), 1e-10),
    ],
  }
}

export const abdulleVilmart: Verification = {
  name: 'hmm',
  title: 'Multiscale elements with Runge-Kutta and Chebyshev steps',
  source: 'Abdulle and Vilmart',
  run(depth) {
    const [linear, nonlinear] =
      depth === 'full'
        ? [
            [8, 16, 32],
            [8, 16, 32],
          ]
        : [
            [4, 8],
            [16, 32],
          ]
    return together(
      cells(),
      inSpace('A', linear, caseA, 1),
      inSpace('C', nonlinear, caseC, 0.5),
      inTime(depth),
      stages(depth),
      stabilityFunction(),
    )
  },
}

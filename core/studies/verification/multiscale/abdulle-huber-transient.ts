import { ZERO } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { upTo } from '../../../maths/indices.ts'
import { applied } from '../../../maths/small-tensors.ts'
import { scalarProduct } from '../../../maths/sums.ts'
import type { Effective } from '../../../schemes/cells/cell-box.ts'
import { compressibleCell } from '../../../schemes/cells/compressible.ts'
import type { Points } from '../../../schemes/lattice/interpolation.ts'
import { dot } from '../../../schemes/lattice/values.ts'
import { DiscontinuousSystem } from '../../../schemes/multiscale/discontinuous.ts'
import {
  asPrinted,
  atLeast,
  atMost,
  between,
  convergence,
  fittedOrder,
  within,
  withinShare,
} from '../checks.ts'
import { PI, X, Y } from '../exact-fields.ts'
import { together, type Depth, type Findings, type Verification } from '../verification.ts'
import { brokenErrors, type Wanted } from './broken-norm.ts'
import { cellOf, marched, solverOf, type PaperCase } from './paper-case.ts'

/** The velocity is b / ε. */
function paper(a: string, b: readonly string[], micro = 64, period = 1): PaperCase {
  return {
    method: 'dg-hmm-transient',
    cells: [4, 4],
    period,
    micro,
    a,
    b: b.map((part) => `(${part}) / ${period}`),
    initial: ZERO,
    sides: 'periodic',
  }
}

const case1 = (micro?: number, period?: number) =>
  paper('(2 + S1 * C2) / 100', ['(S1 * C2 + 1) / 10', '(C1 * S2 - 1) / 10'], micro, period)

function rates(): Findings {
  const levels = [16, 32, 64, 128]
  const found = levels.map((micro) => cellOf(case1(micro)))
  const change = (at: number, of: (cell: Effective) => readonly number[]) =>
    Math.hypot(...of(found[at]).map((part, k) => part - of(found[at + 1])[k]))
  const study = convergence(
    'Case 1: change on doubling the cell',
    'N',
    levels.slice(0, 3),
    upTo(3).map((at) => ({ b: change(at, ({ b }) => b), a: change(at, ({ a }) => a.flat()) })),
  )
  const { a, b, box } = found[2]
  // A spectral solution of equation 9a. The printed diagonal is 2.6 % higher.
  const [derived, printed] = [
    [0.01859, -0.001232, -0.001332, 0.01854],
    [0.0191, -0.0012, -0.0013, 0.019],
  ]
  // Equation 22 has the drift from the correctors: it is what the equation of any one node leaves.
  const [given, { correctors }] = [box.sample(), compressibleCell(box)]
  const drifts = correctors[0].first.map((w, j) => box.mean(dot(given.b, box.slope(j, w))))
  return {
    tables: [study.table],
    checks: [
      ...[0.085, -0.0972].map((wanted, k) => asPrinted(within(`Case 1: b${k + 1}`, b[k], wanted, 1e-4))),
      ...a
        .flat()
        .map((part, at) =>
          asPrinted(within(`Case 1: a${1 + (at >> 1)}${1 + (at % 2)}`, part, derived[at], 3e-5), printed[at]),
        ),
      atMost(
        'Case 1: distance from the printed tensor',
        Math.max(...a.flat().map((part, at) => Math.abs(part - printed[at]))),
        6e-4,
      ),
      ...(['b', 'a'] as const).flatMap((name) =>
        study
          .orders(name)
          .map((order, at) =>
            within(`Case 1: fall of the error of ${name} from N = ${levels[at]}`, 2 ** order, 4, 0.4),
          ),
      ),
      ...drifts.map((drift, k) => within(`Case 1: b${k + 1} by equation 22 against 19`, drift, b[k], 1e-10)),
    ],
  }
}

function cells(): Partial<Findings> {
  const eddies = cellOf(paper('0.01', ['S1 * C2', '-C1 * S2'])).a
  const gradient = cellOf(paper('1', ['2 * pi * S1', '0'])).a
  const at = (b: readonly string[]) =>
    cellOf(paper('(3 + sin(2 * pi * (X + Y)) + S1 * C2) / 100', b, 32), [0.1, 0.2])
  const [still, turning, converging] = [
    at(['0', '0']),
    at(['-S1 * C2 / 2', 'C1 * S2 / 2']),
    at(['S1 * C2 / 2', 'C1 * S2 / 2']),
  ]
  const traceOf = ({ a }: Effective) => (a[0][0] + a[1][1]) / (still.a[0][0] + still.a[1][1])
  return {
    checks: [
      ...[0, 1].map((k) => within(`Case 2A: a${k + 1}${k + 1}`, eddies[k][k], 0.042967, 1e-4)),
      within('Case 2B: b2', cellOf(paper('0.01', ['S1', '-C1 / 10'])).b[1], -0.096806, 1e-4),
      withinShare('Gradient cell: a11, which is 1 / I₀(1)²', gradient[0][0], 0.62386, 0.005),
      withinShare('Gradient cell: a22', gradient[1][1], 1, 0.005),
      atLeast('Case 3, θ = 1: trace over that without flow', traceOf(turning), 1.01),
      atMost('Case 3, θ = −1: likewise', traceOf(converging), 0.99),
      atLeast('Case 3, θ = −1: size of the drift', Math.hypot(...converging.b), 1e-3),
    ],
  }
}

/** Waves along one axis, as pairs of number and amplitude, whose product with their like is the initial state. */
type Waves = readonly (readonly [number, number])[]

/** With constant coefficients each wave exp(i k·x) is multiplied by exp(−(k·a k + i k·b) t). */
function exactly(waves: Waves, sign: number, { a, b }: Effective, points: Points): (time: number) => Wanted {
  const count = points[0].length
  const tables = points.map((along) =>
    waves.map(([n]) => [Math.cos, Math.sin].map((wave) => along.map((x) => wave(2 * PI * n * x)))),
  )
  return (time) => {
    const [u, ux, uy] = upTo(3).map(() => new Float64Array(count))
    waves.forEach(([m, along], i) =>
      waves.forEach(([n, across], j) => {
        const k = [2 * PI * m, 2 * PI * n]
        const size = sign * along * across * Math.exp(-scalarProduct(k, applied(a, k)) * time)
        // Opposite waves are each other's conjugates, so one of each pair is taken twice.
        if (Math.abs(size) < 1e-7 || m < 0 || (m === 0 && n < 0)) return
        const [angle, weight] = [-scalarProduct(k, b) * time, m === 0 && n === 0 ? size : 2 * size]
        const [[cx, sx], [cy, sy], re, im] = [
          tables[0][i],
          tables[1][j],
          weight * Math.cos(angle),
          weight * Math.sin(angle),
        ]
        for (let at = 0; at < count; at++) {
          const cos = cx[at] * cy[at] - sx[at] * sy[at]
          const sin = sx[at] * cy[at] + cx[at] * sy[at]
          u[at] += re * cos - im * sin
          ux[at] -= k[0] * (re * sin + im * cos)
          uy[at] -= k[1] * (re * sin + im * cos)
        }
      }),
    )
    return [u, ux, uy]
  }
}

/** Equations 31 and 72, by the midpoint rule over `samples` intervals. */
function errorE(given: PaperCase, waves: Waves, sign: number, until: number, steps: number, samples: number) {
  const solver = solverOf(given)
  const { system, evolution } = solver
  if (!(system instanceof DiscontinuousSystem)) return { E: NaN, mean: NaN }
  const cell = cellOf(given)
  const wantedAt = exactly(waves, sign, cell, system.mesh.pointsOf('fine').points)
  let sum = 0
  for (const at of upTo(samples)) {
    const time = ((at + 0.5) * until) / samples
    marched(solver, time, until / steps)
    const { value, gradient, penalty, upwind } = brokenErrors(
      system.mesh,
      evolution.u,
      wantedAt(time),
      () => cell.b,
    )
    sum += ((gradient + penalty + value / given.period + upwind) * until) / samples
  }
  return { E: Math.sqrt(sum), mean: evolution.content() }
}

function orders(depth: Depth): Findings {
  const [levels, steps] = depth === 'full' ? [[16, 32, 64], 256] : [[8, 16], 128]
  const micro = depth === 'full' ? 64 : 32
  // The series of |sin πx|, and sin 2πx times i.
  const kinked: Waves = upTo(25).map((at) => [at - 12, 2 / PI / (1 - 4 * (at - 12) ** 2)])
  const smooth: Waves = [
    [1, 0.5],
    [-1, -0.5],
  ]
  const initial = (wave: number) => f`sin(${wave} * ${X}) * sin(${wave} * ${Y})`
  const runs = levels.map((count) =>
    errorE(
      { ...case1(micro, 1 / 50), cells: [count, count], initial: initial(PI) },
      kinked,
      1,
      1,
      4 * steps,
      8,
    ),
  )
  const fast = levels.map((count) =>
    errorE(
      { ...case1(micro, 1e-6), cells: [count, count], initial: initial(2 * PI) },
      smooth,
      -1,
      5e-6,
      steps,
      8,
    ),
  )
  const study = convergence(
    'Error E',
    'N',
    levels,
    levels.map((_, at) => ({ 'ε = 1/50': runs[at].E, 'ε = 1e-6': fast[at].E })),
  )
  return {
    tables: [study.table],
    checks: [
      between('Case 1: order of E', fittedOrder(study.errors('ε = 1/50'), levels), 0.8, 1.6),
      within('Case 1: mean of u at the end', runs[runs.length - 1].mean, 4 / PI ** 2, 1e-10),
      atLeast('Smooth start, ε = 1e-6: order of E', fittedOrder(study.errors('ε = 1e-6'), levels), 1.35),
    ],
  }
}

export const abdulleHuberTransient: Verification = {
  name: 'dg-hmm-transient',
  title: 'Discontinuous multiscale elements for fast, compressible flow',
  source: 'Abdulle and Huber',
  run: (depth) => together(rates(), cells(), orders(depth)),
}

import { dot, multiply, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { tetrahedralBox } from '../../mesh/regular-meshes.ts'
import { tensor } from '../../schemes/forms/tensors.ts'
import { galerkinMixed } from '../../schemes/transport/galerkin-mixed.ts'
import { asPrinted, atLeast, atMost, convergence, within, withinShare } from './checks.ts'
import { liquidBalances } from './element-balances.ts'
import { T, X, Y, Z } from './exact-fields.ts'
import { manufactured, problemOn, unitSquare, wellPair } from './transport-cases.ts'
import { march, missOf, normsOf, vectorMiss } from './transport-errors.ts'
import { together, type Verification } from './verification.ts'

const FIELDS = ['p', 'u', 'c'] as const
/** From M = 8. */
const PRINTED = {
  linear: { p: [2.63e-2, 1.29e-2, 6.38e-3], u: [1.99e-1, 1.01e-1, 5.07e-2], c: [5.09e-2, 1.2e-2, 2.93e-3] },
  quadratic: { p: [3.48e-3, 8.53e-4], u: [2.81e-2, 7.23e-3], c: [4.66e-3, 5.64e-4] },
  solid: { p: [5.7e-4, 2.82e-4], u: [5.36e-3, 2.72e-3], c: [9.05e-4, 2.4e-4] },
}

function run(axes: readonly Expr[], degree: 1 | 2, cells: number) {
  const product = (power: number) => axes.map((s) => f`${s}^2 * (1 - ${s})^${power}`).reduce(multiply)
  const c = f`0.2 + 50 * ${product(2)} * ${T} * exp(${T})`
  // Less its mean.
  const p = f`1000 * (${product(3)} - ${60 ** -axes.length}) * ${T}^2 * exp(-${T})`
  const { u, flow, components } = manufactured('advective', {
    ...{ c, p, viscosity: (value) => f`1 + ${value}^2` },
    dispersion: (_, v) =>
      tensor((i, j) => f`${i === j ? f`1 + ${dot(v, v)} / (1 + ${dot(v, v)})` : 0} + ${v[i]} * ${v[j]}`),
  })
  const mesh = axes.length === 2 ? unitSquare(cells) : tetrahedralBox([1, 1, 1], [cells, cells, cells])
  const scheme = galerkinMixed(problemOn(mesh, components, flow), degree)
  march(scheme, 1, cells ** (degree + 1) / 8)
  const errors = normsOf(
    scheme.elements,
    (at) => ({
      p: missOf(at, scheme.flow.pressure(at), p),
      u: vectorMiss(at, scheme.flow.velocity(at), u),
      c: missOf(at, at.values(scheme.elements.c)[0], c),
    }),
    axes.length === 2 ? 7 : 4,
  )()
  return { errors, scheme }
}

function study(
  title: string,
  axes: readonly Expr[],
  degree: 1 | 2,
  levels: number[],
  printed: typeof PRINTED.linear,
  share: number,
) {
  const rows = levels.map((cells) => run(axes, degree, cells).errors)
  const { table, finestOrder } = convergence(`${title}, L2`, 'M', levels, rows, printed)
  const checks = rows.flatMap((row, at) =>
    FIELDS.map((field) =>
      asPrinted(
        withinShare(`${title}: error of ${field}, M = ${levels[at]}`, row[field], printed[field][at], share),
      ),
    ),
  )
  const orders = (expected: readonly number[], tolerances: readonly number[]) => ({
    checks: FIELDS.map((field, at) =>
      within(`${title}: order of ${field}`, finestOrder(field), expected[at], tolerances[at]),
    ),
  })
  return { checks, tables: levels.length > 1 ? [table] : [], finestOrder, orders }
}

function balances() {
  const { elements, flow } = run([X, Z], 1, 8).scheme
  const liquid = liquidBalances(elements, flow)
  const { low, high } = march(galerkinMixed(wellPair(unitSquare(16), 1, 1)), 0.1, 20)
  const checks = [
    atMost(
      "Miss of a cell's balance of liquid, over the largest flow",
      Math.max(liquid.miss, liquid.gap) / liquid.flow,
      1e-10,
    ),
    atMost('Change of a uniform value between wells', largest([low - 1, high - 1]), 1e-10),
  ]
  return { checks }
}

export const sunWu: Verification = {
  name: 'galerkin-mixed',
  title: 'Linearised Galerkin-mixed elements',
  source: 'Sun and Wu (2020)',
  run(depth) {
    const isFull = depth === 'full'
    const linear = study(
      'Example 5.1, r = 1',
      [X, Z],
      1,
      isFull ? [8, 16, 32] : [8, 16],
      PRINTED.linear,
      0.03,
    )
    const quadratic = study('Example 5.1, r = 2', [X, Z], 2, isFull ? [8, 16] : [8], PRINTED.quadratic, 0.1)
    const solid = study('Example 5.2', [X, Y, Z], 1, isFull ? [8, 16] : [8], PRINTED.solid, 0.15)
    const finer = () => [
      quadratic.orders([2, 2, 3], [0.15, 0.15, 0.15]),
      { checks: [atLeast('Example 5.2: order of c', solid.finestOrder('c'), 1.8)] },
    ]
    return together(
      linear,
      linear.orders([1, 1, 2], [0.05, 0.05, 0.1]),
      quadratic,
      solid,
      ...(isFull ? finer() : []),
      balances(),
    )
  },
}

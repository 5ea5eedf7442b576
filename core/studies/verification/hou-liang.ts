import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { erfc } from '../../maths/erfc.ts'
import { largest } from '../../maths/extremes.ts'
import { gridMesh, spaced } from '../../mesh/tensor-meshes.ts'
import { isotropic } from '../../schemes/forms/tensors.ts'
import { characteristics } from '../../schemes/transport/characteristics.ts'
import type { Component } from '../../schemes/transport/problem.ts'
import { asPrinted, atMost, between, convergence, within, withinShare } from './checks.ts'
import { T, X } from './exact-fields.ts'
import { atStart, component, fixed, lawOf, open, problemOn, sideOf, vectorLaw } from './transport-cases.ts'
import { march } from './transport-errors.ts'
import { together, type Verification } from './verification.ts'

const LEVELS = [20, 30, 40, 50]
/** By example, and by k from 1e-3 to 1e-7. */
const TABLES = {
  1: [
    [1.3219e-4, 5.9623e-5, 3.3767e-5, 2.1753e-5],
    [1.4602e-4, 6.7127e-5, 3.8352e-5, 2.4755e-5],
    [1.463e-4, 6.7347e-5, 3.8538e-5, 2.4917e-5],
  ],
  2: [
    [1.3803e-4, 6.2374e-5, 3.5363e-5, 2.2796e-5],
    [1.5139e-4, 6.9604e-5, 3.9769e-5, 2.5672e-5],
    [1.5166e-4, 6.9816e-5, 3.9949e-5, 2.5828e-5],
  ],
}
const TABLE_3 = {
  E2: [2.635e-3, 1.1145e-3, 6.1735e-4, 3.7497e-4],
  max: [5.6224e-3, 2.5511e-3, 1.4484e-3, 9.318e-4],
}
const TABLE_4 = [4.2069e-2, 2.48e-2, 1.5311e-2, 1.0535e-2]
const REACTIONS = { 1: () => f`0`, 2: (c: Expr) => f`0.1 * ${c}^2`, 3: (c: Expr) => f`0.1 * sin(${c})` }

/** The errors at the nodes of a single row of cells, at time 1 or at `end`. */
function run(
  cells: number,
  steps: number,
  speed: Expr,
  laws: Partial<Component>,
  exact: (x: number) => number,
  end = 1,
) {
  const mesh = gridMesh(spaced(0, 1, cells), [0, 1])
  const patches = [open(sideOf(mesh, 'left', 'right'), fixed(0))]
  const scheme = characteristics(
    problemOn(mesh, [component(laws)], { patches, velocity: vectorLaw([speed, 0, 0]) }),
  )
  march(scheme, end, steps)
  const misses = mesh.lines[0].map((x, node) => scheme.solution.values()[0][node] - exact(x))
  return { E2: Math.hypot(...misses) / Math.sqrt(cells), max: largest(misses) }
}

function parabola(example: 1 | 2 | 3, k: number, cells: number, steps = cells) {
  const [u, c] = [example === 3 ? f`1 + 0.3 * ${X}` : f`0.01`, f`${X} * (1 - ${X}) * exp(-${T})`]
  const given = lawOf(
    f`exp(-${T}) * (${X}^2 - ${X} + ${u} * (1 - 2 * ${X}) + ${2 * k}) - ${REACTIONS[example](c)}`,
  )
  const source: Component['source'] = (at, [value]) => f`${given(at)} + ${REACTIONS[example](value)}`
  return run(
    cells,
    steps,
    u,
    { initial: atStart(c), dispersion: () => isotropic(k), source },
    (x) => (x * (1 - x)) / Math.E,
  )
}

const furthest = (values: readonly number[], from: number) =>
  values.reduce((a, b) => (Math.abs(a - from) >= Math.abs(b - from) ? a : b))

function slowFlow(example: 1 | 2, ks: readonly number[]) {
  return ks.map((k, at) => {
    const [title, printed] = [`Example ${example}, k = ${k.toExponential(0)}`, TABLES[example][at]]
    const rows = LEVELS.map((cells) => ({ E2: parabola(example, k, cells).E2 }))
    const { table, orders } = convergence(title, '1/h', LEVELS, rows, { E2: printed })
    const checks = [
      within(
        `${title}: worst ratio to the printed error`,
        furthest(
          rows.map(({ E2 }, level) => E2 / printed[level]),
          1,
        ),
        1,
        0.25,
      ),
      between(`${title}: worst order`, furthest(orders('E2'), 2), 1.85, 2.15),
    ]
    return { checks, tables: [table] }
  })
}

function fastFlow() {
  const rows = LEVELS.map((cells) => parabola(3, 0.1, cells))
  const { table, orders } = convergence('Example 3', '1/h', LEVELS, rows, TABLE_3)
  const checks = (['E2', 'max'] as const).flatMap((norm) => [
    atMost(
      `Example 3, ${norm}: largest ratio to the printed error`,
      largest(rows.map((row, at) => row[norm] / TABLE_3[norm][at])),
      1,
    ),
    between(`Example 3, ${norm}: worst order`, furthest(orders(norm), 2.075), 1.85, 2.3),
  ])
  const steps = [10, 20, 40]
  const inTime = convergence(
    'Example 2 on 1000 cells',
    'steps',
    steps,
    steps.map((count) => ({ E2: parabola(2, 1e-3, 1000, count).E2 })),
  )
  return {
    checks: [...checks, within('Order in time alone', furthest(inTime.orders('E2'), 2), 2, 0.2)],
    tables: [table, inTime.table],
  }
}

function pulse() {
  const [low, high] = [0.0905, 0.205]
  const initial = lawOf(f`if(${X} < ${low}, 0, if(${X} > ${high}, 0, 1))`)
  const spread = 2 * Math.sqrt(5e-4)
  const exact = (x: number) => (erfc((x - high - 0.1) / spread) - erfc((x - low - 0.1) / spread)) / 2
  const errors = [30, 40, 50, 60].map((cells, at) => {
    const { E2 } = run(cells, cells, f`0.1`, { initial, dispersion: () => isotropic(5e-4) }, exact)
    return asPrinted(withinShare(`Example 4: error, 1/h = ${cells}`, E2, TABLE_4[at], 0.01))
  })
  const shifted = run(50, 5, f`1`, { initial }, (x) => Number(x - 0.3 >= low && x - 0.3 <= high), 0.3)
  return {
    checks: [...errors, atMost('Change of a pulse that moves three cells a step', shifted.max, 1e-12)],
  }
}

export const houLiang: Verification = {
  name: 'characteristics',
  title: 'Characteristic elements of second order in time',
  source: 'Hou and Liang (2019)',
  caveat:
    'Examples 1 and 2 lie up to 18 % above the printed tables. The paper does not state its first step.',
  run(depth) {
    const ks = depth === 'full' ? [1e-3, 1e-5, 1e-7] : [1e-3]
    return together(pulse(), ...slowFlow(1, ks), ...slowFlow(2, ks), fastFlow())
  },
}

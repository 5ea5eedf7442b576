import { partialDerivative } from '../../formula/derivative.ts'
import { evaluate } from '../../formula/evaluate.ts'
import { symbol, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { edgesOf } from '../../mesh/cell-mesh.ts'
import { atLeast, atMost, convergence, within, withinShare } from './checks.ts'
import { unitDiffusion } from './single-phase-solvers.ts'
import { runCase } from './run-case.ts'
import { together, type Depth, type Findings, type Verification } from './verification.ts'

const STEADY = {
  fluid: { viscosity: '1 Pa*s' },
  flux: 'mixed',
  schedule: [{ for: '1 s' }],
  report: { every: '1 s' },
}
/** Writes X and Y as pure numbers. */
const inMetres = (formula: string, unit: string) =>
  `1[${unit}] * (${formula.replace(/X/g, '(x / 1[m])').replace(/Y/g, '(y / 1[m])')})`

const [KX, KY, KXY] = ['(1 + X^2 + Y^2)', '(2 + sin(X * Y))', '0.5 * sin(pi * X) * sin(pi * Y)']
/** −div(K grad p) for p = cos πx cos πy: that of the diagonal, and what the cross term adds. */
const SOURCE = `pi^2 * (${KX} + ${KY}) * cos(pi * X) * cos(pi * Y) + 2 * pi * X * sin(pi * X) * cos(pi * Y) + pi * X * cos(X * Y) * cos(pi * X) * sin(pi * Y)`
const CROSS_SOURCE =
  'pi^2 * (0.5 * (cos(pi * X) * sin(pi * Y))^2 + 0.5 * (sin(pi * X) * cos(pi * Y))^2 - (sin(pi * X) * sin(pi * Y))^2)'

/** The exact fields, with the divergence taken from the graph and so independent of the source above. */
function exactFields(hasCross: boolean) {
  const [x, y] = [symbol('x'), symbol('y')]
  const p = f`cos(${Math.PI} * ${x}) * cos(${Math.PI} * ${y})`
  const [dx, dy] = [x, y].map(partialDerivative)
  const cross = f`${hasCross ? 0.5 : 0} * sin(${Math.PI} * ${x}) * sin(${Math.PI} * ${y})`
  const ux = f`-(1 + ${x}^2 + ${y}^2) * ${dx(p)} - ${cross} * ${dy(p)}`
  const uy = f`-(2 + sin(${x} * ${y})) * ${dy(p)} - ${cross} * ${dx(p)}`
  const at = (expr: Expr) => (a: number, b: number) => evaluate(expr, (one) => (one === x ? a : b))
  return { p: at(p), ux: at(ux), divergence: at(f`${dx(ux)} + ${dy(uy)}`) }
}

function errors(n: number, hasCross: boolean, warp: number) {
  const mapped = (at: number) => at / n + warp * Math.sin((2 * Math.PI * at) / n)
  const widths = Array.from({ length: n }, (_, at) => mapped(at + 1) - mapped(at))
  const listed = widths.map((width) => `${width} m`)
  const run = runCase(
    unitDiffusion([n, n, 1], {
      ...STEADY,
      grid: { cells: [n, n, 1], size: [listed, listed, '1 m'] },
      rock: {
        porosity: 1,
        permeability: {
          x: inMetres(KX, 'm2'),
          y: inMetres(KY, 'm2'),
          z: '1 m2',
          ...(hasCross && { xy: inMetres(KXY, 'm2') }),
        },
      },
      source: inMetres(hasCross ? `${SOURCE} + ${CROSS_SOURCE}` : SOURCE, '1/s'),
    }),
  )
  const [pressure, ux, uy] = ['pressure', 'velocity.x', 'velocity.y'].map((name) => run.field(name))
  const [exact, edges] = [exactFields(hasCross), edgesOf(widths)]
  // A cell's velocity is the mean of its faces', and the first face is closed.
  const [east, north] = [new Float64Array(n * n), new Float64Array(n * n)]
  const squares = { pressure: 0, flux: 0, divergence: 0 }
  pressure.forEach((value, cell) => {
    const [i, j] = [cell % n, Math.floor(cell / n)]
    const [west, south] = [i > 0 ? east[cell - 1] : 0, j > 0 ? north[cell - n] : 0]
    east[cell] = 2 * ux[cell] - west
    north[cell] = 2 * uy[cell] - south
    const [x, y, area] = [edges[i] + widths[i] / 2, edges[j] + widths[j] / 2, widths[i] * widths[j]]
    const divergence = (east[cell] - west) / widths[i] + (north[cell] - south) / widths[j]
    squares.pressure += area * (value - exact.p(x, y)) ** 2
    squares.flux += area * (east[cell] - exact.ux(edges[i + 1], y)) ** 2
    for (const [a, b] of [
      [-1, -1],
      [-1, 1],
      [1, -1],
      [1, 1],
    ]) {
      squares.divergence +=
        (area / 4) *
        (divergence -
          exact.divergence(x + (a * widths[i]) / Math.sqrt(12), y + (b * widths[j]) / Math.sqrt(12))) **
          2
    }
  })
  return {
    pressure: Math.sqrt(squares.pressure),
    flux: Math.sqrt(squares.flux),
    divergence: Math.sqrt(squares.divergence),
  }
}

function orders(depth: Depth, title: string, hasCross: boolean, warp: number): Findings {
  const grids = depth === 'full' ? [10, 20, 40, 80] : [16, 32]
  const study = convergence(
    title,
    '1/h',
    grids,
    grids.map((n) => errors(n, hasCross, warp)),
  )
  return {
    tables: [study.table],
    checks: [
      within(`${title}: order of the pressure`, study.finestOrder('pressure'), 2, 0.15),
      atLeast(`${title}: order of the flux`, study.finestOrder('flux'), 1.8),
      within(`${title}: order of the divergence`, study.finestOrder('divergence'), 1, 0.15),
    ],
  }
}

function closedForms(): Partial<Findings> {
  const even = runCase(
    unitDiffusion([10, 10, 1], {
      ...STEADY,
      source: inMetres('2 * pi^2 * cos(pi * X) * cos(pi * Y)', '1/s'),
    }),
  )
  const across = (permeability: string) =>
    runCase(
      unitDiffusion([10, 10, 1], {
        ...STEADY,
        rock: { porosity: 1, permeability: inMetres(permeability, 'm2') },
        boundaries: { left: { pressure: '1 Pa' }, right: { pressure: '0 Pa' } },
      }),
    )
  const blocked = across('if(max(abs(X - 0.5), abs(Y - 0.5)) < 0.2, 0, 1)')
  const factor = (Math.PI / 20 / Math.sin(Math.PI / 20)) ** 2
  return {
    checks: [
      within(
        'Discrete over exact pressure at h = 1/10',
        even.field('pressure')[0] / Math.cos(Math.PI / 20) ** 2,
        factor,
        1e-9,
      ),
      withinShare(
        'Flow through layers in series',
        across('if(X < 0.3, 1, 100)').at('boundary.left.rate'),
        1 / (0.3 + 0.007),
        1e-10,
      ),
      atMost(
        'Speed in a block without permeability',
        Math.abs(blocked.field('velocity.x')[44]) + Math.abs(blocked.field('velocity.x')[43]),
        0,
      ),
      atMost('Balance around that block', blocked.imbalance, 1e-10),
    ],
  }
}

export const chenYu: Verification = {
  name: 'mixed-differences',
  title: 'Mixed elements as cell-centred differences',
  source: 'Chen and Yu',
  run: (depth) =>
    together(
      closedForms(),
      orders(depth, 'Diagonal, even grid', false, 0),
      orders(depth, 'Diagonal, uneven grid', false, 0.1),
      orders(depth, 'Tensor, uneven grid', true, 0.1),
    ),
}

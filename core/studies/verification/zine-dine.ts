import { f } from '../../formula/formula.ts'
import { erfc } from '../../maths/erfc.ts'
import { largest } from '../../maths/extremes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { isotropic, times } from '../../schemes/forms/tensors.ts'
import type { Carried, Patch } from '../../schemes/transport/problem.ts'
import { Stepper } from '../../schemes/transport/stepper.ts'
import { vertexFv } from '../../schemes/transport/vertex-fv.ts'
import { atMost, between, convergence, within, withinShare } from './checks.ts'
import { liquidBalances } from './element-balances.ts'
import { gradientOf, PI, X, Z } from './exact-fields.ts'
import { closed, component, fed, fixed, lawOf, problemOn, sideOf, unitSquare } from './transport-cases.ts'
import { march, missOf, normsOf, vectorMiss } from './transport-errors.ts'
import { together, type Depth, type Verification } from './verification.ts'

type Scheme = ReturnType<typeof vertexFv>

const solute = (diffusion: number, initial = 0) =>
  component({ capacity: lawOf(0.2), initial: lawOf(initial), dispersion: () => isotropic(diffusion) })
const atPressure = (faces: number[], pressure: (at: Point) => number, carried: Carried): Patch => ({
  faces,
  flow: { pressure },
  carried: [carried],
})
const atCourant = (scheme: Scheme, courant: number, end: number) =>
  march(scheme, end, Math.ceil(end / (courant * scheme.prepare(0))))

/** The paper's example, with `rest` as the value at the start and along the bottom. */
function example(cells: number, rest = 0): Scheme {
  const mesh = unitSquare(cells)
  const patches = [
    atPressure(sideOf(mesh, 'top'), () => 0.2, fixed(1)),
    atPressure(sideOf(mesh, 'right'), ([, , y]) => 0.2 * (1 - Math.cos((PI * y) / 2)), fed(rest)),
    closed(sideOf(mesh, 'bottom'), fixed(rest)),
  ]
  return vertexFv(problemOn(mesh, [solute(0.05, rest)], { patches }))
}

function flow() {
  const p = f`0.2 - 0.1 * cos(${PI / 2} * ${Z}) * (exp(${PI / 2} * ${X}) + exp(${-PI / 2} * ${X})) / ${Math.cosh(PI / 2)}`
  const levels = [16, 32, 64]
  const schemes = levels.map((cells) => example(cells))
  const rows = schemes.map((scheme) => {
    scheme.prepare(0)
    return normsOf(
      scheme.elements,
      (at) => ({
        p: missOf(at, scheme.flow.pressure(at), p),
        q: vectorMiss(at, scheme.flow.velocity(at), times(-1, gradientOf(p))),
      }),
      4,
    )()
  })
  const { table, finestOrder } = convergence("The example's flow, L2", '1/h', levels, rows)
  const { elements, network, faceFluxes } = schemes[2]
  const through = sideOf(elements.mesh, 'right').reduce((total, face) => total + faceFluxes[face], 0)
  const net = new Float64Array(network.c[0].length)
  for (const { node, outflow } of network.ports()) net[node] += outflow
  network.fluxes.forEach((flux, link) => {
    net[network.from[link]] += flux
    net[network.to[link]] -= flux
  })
  const checks = [
    ...(['p', 'q'] as const).map((field) => within(`Order of ${field}`, finestOrder(field), 1, 0.15)),
    withinShare('Flow through the square', through, 0.2 * Math.tanh(PI / 2), 0.005),
    atMost(
      'Net flow of a triangle, over that',
      liquidBalances(elements, schemes[2].flow).miss / through,
      1e-10,
    ),
    atMost('Net flow of a dual cell, over that', largest(net) / through, 1e-10),
  ]
  return { checks, tables: [table] }
}

function bounds(cells: number) {
  const runs = [0.9, 1].map((courant) => {
    const scheme = example(cells)
    const step = courant * scheme.prepare(0)
    return march(scheme, step * Math.ceil(5 / step), Math.ceil(5 / step))
  })
  const even = atCourant(example(cells, 1), 0.9, 1)
  const limit = example(cells).prepare(0)
  const stepper = new Stepper(example(cells), [1], { duration: 5, timeAccuracy: 1, step: 1.5 * limit })
  stepper.beginStage(5)
  stepper.advance(5)
  const checks = [
    atMost(
      'Excursion from [0, 1] at Courant numbers 0.9 and 1',
      Math.max(...runs.flatMap(({ low, high }) => [-low, high - 1])),
      1e-12,
    ),
    atMost('Error of the balance', largest(runs.map(({ imbalance }) => imbalance)), 1e-10),
    atMost('Change of a uniform value', largest([even.low - 1, even.high - 1]), 1e-10),
    atMost('A step of 1.5 times the limit is cut to', stepper.time / limit, 1),
  ]
  return { checks }
}

function column(
  cells: number,
  diffusion: number,
  outlet: Carried,
  end: number,
  exact: (depth: number) => number,
) {
  const mesh = unitSquare(cells)
  const patches = [
    atPressure(sideOf(mesh, 'top'), () => 0.2, fixed(1)),
    atPressure(sideOf(mesh, 'bottom'), () => 0, outlet),
  ]
  const scheme = vertexFv(problemOn(mesh, [solute(diffusion)], { patches }))
  atCourant(scheme, 0.9, end)
  const [c] = scheme.solution.values()
  const profile = Array.from({ length: cells + 1 }, (_, row) => exact(1 - row / cells))
  const squares = c.reduce(
    (total, value, node) => total + (value - profile[Math.floor(node / (cells + 1))]) ** 2,
    0,
  )
  return { error: Math.sqrt(squares / c.length), middle: c[(c.length - 1) / 2] }
}

function columns(depth: Depth) {
  const levels = depth === 'full' ? [32, 64, 128] : [32, 64]
  const [end, spread] = [0.3, 2 * Math.sqrt(0.02 * 0.3)]
  // By a time of 3 the slowest transient has fallen to 3e-5.
  const steady = levels.map((cells) =>
    column(cells, 0.05, fixed(0), 3, (s) => (Math.exp(4) - Math.exp(4 * s)) / (Math.exp(4) - 1)),
  )
  const front = (s: number) => (erfc((s - end) / spread) + Math.exp(s / 0.02) * erfc((s + end) / spread)) / 2
  const rows = levels.map((cells, at) => ({
    steady: steady[at].error,
    transient: column(cells, 0.004, fed(0), end, front).error,
  }))
  const { table, finestOrder } = convergence('Columns, root mean square at the vertices', '1/h', levels, rows)
  const checks = [
    ...(['steady', 'transient'] as const).map((one) =>
      between(`The ${one} column: order of c`, finestOrder(one), 0.8, 1.2),
    ),
    within(`The steady column: c in the middle, 1/h = ${levels[1]}`, steady[1].middle, 0.880797, 0.01),
  ]
  return { checks, tables: [table] }
}

export const zineDine: Verification = {
  name: 'vertex-fv',
  title: 'Mixed elements with vertex-centred finite volumes',
  source: 'Zine Dine, Achtaich and Chagdali',
  run: (depth) => together(flow(), bounds(depth === 'full' ? 32 : 16), columns(depth)),
}

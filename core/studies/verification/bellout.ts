import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { elementMesh } from '../../mesh/element-mesh.ts'
import { cellsAround } from '../../mesh/face-mesh.ts'
import { cutGrid, spaced } from '../../mesh/tensor-meshes.ts'
import { NO_VECTOR, vector } from '../../schemes/forms/tensors.ts'
import { bearTensor } from '../../schemes/transport/problem.ts'
import { Stepper } from '../../schemes/transport/stepper.ts'
import { DISPERSION_FLUXES, upstreamFv } from '../../schemes/transport/upstream-fv.ts'
import { atLeast, atMost, between, convergence, within, withinShare } from './checks.ts'
import { PI, T, X, Z } from './exact-fields.ts'
import { component, lawOf, manufactured, problemOn, unitSquare } from './transport-cases.ts'
import { march, missOf, normsOf } from './transport-errors.ts'
import { together, type Depth, type Verification } from './verification.ts'

const quarterPower = (ratio: number) => (c: Expr) => f`(1 + ${ratio ** 0.25 - 1} * ${c})^-4`

/** In feet and days, with the printed flux. */
function fiveSpot(initial: number) {
  const mesh = cutGrid(spaced(0, 400, 8), spaced(0, 400, 8), 'falling')
  const wells = [400, 0].map((corner) => ({
    cells: cellsAround(mesh, [corner, 0, corner]),
    rates: [corner > 0 ? 30 : -30],
    feed: [() => 1],
  }))
  const solvent = component({ initial: lawOf(initial), dispersion: (_, u) => bearTensor(u, 0, 5, 0.5) })
  return upstreamFv(
    problemOn(mesh, [solvent], { wells, resistance: (_, [c]) => vector(() => quarterPower(41)(c)) }),
    'printed',
  )
}

function flood() {
  const scheme = fiveSpot(0)
  const { mesh } = scheme.elements
  let [number, flux, meanAtThreeYears] = [0, 0, 0]
  const { low, high, imbalance } = march(scheme, 3600, 1000, (count) => {
    number = Math.max(number, 3.6 / scheme.prepare(3.6 * count))
    flux = Math.max(flux, largest(scheme.fluxes))
    if (count === 300) meanAtThreeYears = scheme.solution.stored()[0] / 400 ** 2
  })
  const [c] = scheme.solution.values()
  const asymmetry = c.map(
    (value, cell) => value - c[cellsAround(mesh, [mesh.centres[3 * cell + 2], 0, mesh.centres[3 * cell]])[0]],
  )
  const [even, long] = [march(fiveSpot(1), 360, 100), march(fiveSpot(0), 3600, 90)]
  const stepper = new Stepper(fiveSpot(0), [1], { duration: 3600, timeAccuracy: 1, step: 45 })
  stepper.beginStage(3600)
  stepper.advance(45)
  const checks = [
    atMost('Five-spot: excursion from [0, 1]', Math.max(-low, high - 1), 1e-10),
    withinShare('Five-spot: largest number of the step limit', number, 0.0864, 0.01),
    atLeast('Five-spot: least θ', 1 - (2 * 3.6 * flux) / 1250, 0.82),
    atMost('Five-spot: error of the balance', imbalance, 1e-9),
    between('Five-spot: mean c after three years', meanAtThreeYears, 0.19, 0.2025 + 1e-9),
    atMost('Five-spot: asymmetry', largest(asymmetry), 1e-6),
    atMost('Five-spot: change of a uniform value', largest([even.low - 1, even.high - 1]), 1e-9),
    atMost('Steps of 40 days: excursion from [0, 1]', Math.max(-long.low, long.high - 1), 1e-10),
    within('A step of 45 days is cut to', stepper.time, 22.5, 1e-9),
  ]
  return { checks }
}

function smoothFields(depth: Depth) {
  const c = f`0.5 + 0.25 * exp(-${T}) * cos(2 * ${PI} * ${X}) * cos(2 * ${PI} * ${Z})`
  const p = f`cos(${PI} * ${X}) * cos(${PI} * ${Z}) / ${PI}`
  const { flow, components } = manufactured('conservative', {
    c,
    p,
    viscosity: quarterPower(2),
    dispersion: (_, u) => bearTensor(u, 0, 0.1, 0.1),
  })
  const levels = depth === 'full' ? [16, 32, 64] : [8, 16]
  const rows = levels.map((cells) => {
    const scheme = upstreamFv(problemOn(unitSquare(cells), components, flow), 'printed')
    march(scheme, 0.25, 5 * cells)
    scheme.elements.setTime(0.25)
    return normsOf(scheme.elements, (at) => ({ c: missOf(at, at.values(scheme.elements.c)[0], c) }), 4)()
  })
  const { table, finestOrder } = convergence('Smooth fields, L2', '1/h', levels, rows)
  return { checks: [atLeast('Smooth fields: order of c', finestOrder('c'), 0.8)], tables: [table] }
}

/** Equilateral triangles over the square of side 2 round the origin, with edges along z. */
function equilateral(rows: number) {
  const columns = Math.round(rows / Math.sqrt(0.75))
  const points = spaced(0, columns, columns).flatMap((i) =>
    spaced(0, rows, rows).flatMap((j) => [
      ((2 * i - columns) * Math.sqrt(0.75)) / rows,
      0,
      (2 * j + (i % 2) - 0.5) / rows - 1,
    ]),
  )
  const cells = Array.from({ length: columns * rows }, (_, at) => {
    const [i, j] = [Math.floor(at / rows), at % rows]
    const [low, high] = i % 2 === 0 ? [i, i + 1] : [i + 1, i]
    const [a, b] = [low * (rows + 1) + j, high * (rows + 1) + j]
    return [
      [a, a + 1, b],
      [b, b + 1, a + 1],
    ]
  })
  return elementMesh({ dimension: 2, points: Float64Array.from(points), cells: cells.flat() })
}

/** The dispersivities by which a bell spreads, when they are given as 5 along x and 0.5 across. */
function spreading(flux: (typeof DISPERSION_FLUXES)[number], rows: number) {
  const bell = component({
    initial: lawOf(f`exp(-(${X}^2 + ${Z}^2) / 0.05)`),
    dispersion: () =>
      bearTensor(
        vector((axis) => Number(axis === 0)),
        0,
        5,
        0.5,
      ),
  })
  const mesh = equilateral(rows)
  const scheme = upstreamFv(problemOn(mesh, [bell], { velocity: () => NO_VECTOR }), flux)
  const variances = () => {
    const [c] = scheme.solution.values()
    return [0, 2].map(
      (axis) =>
        c.reduce((total, value, cell) => total + value * mesh.centres[3 * cell + axis] ** 2, 0) / totalOf(c),
    )
  }
  const [before, end] = [variances(), 0.002]
  march(scheme, end, 10)
  const expected = flux === 'printed' ? [2.95, 1.625] : [5, 0.5]
  return variances().map((after, at) =>
    withinShare(
      `The ${flux} flux, ${rows} rows: dispersivity ${['along', 'across'][at]}`,
      (after - before[at]) / (2 * end),
      expected[at],
      0.05,
    ),
  )
}

export const bellout: Verification = {
  name: 'upstream-fv',
  title: 'Upstream finite volumes, and the defect of their dispersion flux',
  source: 'Bellout (2012)',
  run(depth) {
    const meshes = depth === 'full' ? [32, 64] : [32]
    return together(flood(), smoothFields(depth), {
      checks: DISPERSION_FLUXES.flatMap((flux) => meshes.flatMap((rows) => spreading(flux, rows))),
    })
  },
}

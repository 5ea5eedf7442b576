import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { gridMesh, spaced, type GridMesh } from '../../mesh/tensor-meshes.ts'
import { isotropic } from '../../schemes/forms/tensors.ts'
import { explicitUpwind } from '../../schemes/transport/explicit-upwind.ts'
import type { Component, Patch } from '../../schemes/transport/problem.ts'
import type { Scheme } from '../../schemes/transport/scheme.ts'
import { Stepper } from '../../schemes/transport/stepper.ts'
import { asPrinted, atMost, between, convergence, within, withinShare } from './checks.ts'
import { PI, X, Z } from './exact-fields.ts'
import { component, fed, fixed, lawOf, open, problemOn, sideOf, vectorLaw } from './transport-cases.ts'
import { march } from './transport-errors.ts'
import { together, type Depth, type Verification } from './verification.ts'

const LEVELS = [50, 100, 200, 400, 800]
const TABLE_1 = {
  max: [6.09, 3.57, 1.89, 0.99, 0.51].map((one) => one / 100),
  L1: [5.1, 2.5, 1.2, 0.62, 0.29].map((one) => one / 100),
}
const TABLE_2 = { L1: [9.75, 8.09, 6.32, 4.36, 2.77].map((one) => one / 100) }
const DIAGONAL = [Math.SQRT1_2, 0, Math.SQRT1_2]

function schemeOn(
  mesh: GridMesh,
  velocity: number[],
  diffusion: number,
  laws: Partial<Component>,
  patches: Patch[],
) {
  const solute = component({ dispersion: () => isotropic(diffusion), ...laws })
  return explicitUpwind(problemOn(mesh, [solute], { patches, velocity: vectorLaw(velocity) }))
}

/** How many steps the paper's limit asks for: (3.2) with a `factor` of 2, and (3.6) with 3. */
const stepsFor = (end: number, factor: number, speeds: number[], diffusion: number, perUnit: number) =>
  Math.ceil(
    end * speeds.reduce((total, speed) => total + 2 * diffusion * perUnit ** 2 + factor * speed * perUnit, 0),
  )

const outOfBounds = (label: string, { low, high }: { low: number; high: number }) =>
  atMost(`${label}: excursion from [0, 1]`, Math.max(-low, high - 1), 1e-12)

function example1(depth: Depth) {
  const exact = (x: number, t: number) =>
    Math.exp((-PI * (x - 10 * t) ** 2) / (1 + 0.4 * PI * t)) / Math.sqrt(1 + 0.4 * PI * t)
  const levels = LEVELS.slice(0, depth === 'full' ? 5 : 3)
  const rows = levels.map((perUnit) => {
    const mesh = gridMesh(spaced(0, 6, 6 * perUnit), [0, 1])
    const ends = open(
      sideOf(mesh, 'left', 'right'),
      fixed(([x], t) => exact(x, t)),
    )
    const scheme = schemeOn(mesh, [10, 0, 0], 0.1, { initial: lawOf(f`exp(${-PI} * ${X}^2)`) }, [ends])
    march(scheme, 0.25, stepsFor(0.25, 3, [10], 0.1, perUnit))
    const misses = scheme.solution
      .values()[0]
      .map((value, cell) => Math.abs(value - exact(mesh.centres[3 * cell], 0.25)))
    return { max: largest(misses), L1: totalOf(misses) / perUnit }
  })
  const { table, orders } = convergence('Example 1, a drifting bell', '1/dx', levels, rows, TABLE_1)
  const checks = [
    ...rows.map(({ max }, at) =>
      asPrinted(withinShare(`Example 1: largest error, 1/dx = ${levels[at]}`, max, TABLE_1.max[at], 0.15)),
    ),
    ...(['max', 'L1'] as const).flatMap((norm) =>
      orders(norm)
        .slice(1)
        .map((order, at) =>
          between(`Example 1: ${norm} order, to 1/dx = ${levels[at + 2]}`, order, 0.85, 1.1),
        ),
    ),
  ]
  return { checks, tables: [table] }
}

function stepScheme(perUnit: number) {
  const mesh = gridMesh(spaced(0, 1, perUnit), [0, 1])
  return {
    mesh,
    scheme: schemeOn(mesh, [-0.5, 0, 0], 0, {}, [
      open(sideOf(mesh, 'left'), fixed(0)),
      open(sideOf(mesh, 'right'), fixed(1)),
    ]),
  }
}

function example2() {
  const runs = LEVELS.map((perUnit) => {
    const [{ mesh, scheme }, steps] = [stepScheme(perUnit), stepsFor(0.5, 3, [0.5], 0, perUnit)]
    march(scheme, 0.5, steps)
    const behind = (cell: number) => Math.min(1, Math.max(0, (mesh.centres[3 * cell] - 0.75) * perUnit + 0.5))
    const L1 =
      scheme.solution
        .values()[0]
        .reduce((total, value, cell) => total + behind(cell) * (1 - value) + (1 - behind(cell)) * value, 0) /
      perUnit
    return { L1, smeared: Math.sqrt(((0.5 / perUnit) * (1 - (0.25 * perUnit) / steps)) / PI) }
  })
  const { table, finestOrder } = convergence(
    'Example 2, a step',
    '1/dx',
    LEVELS,
    runs.map(({ L1 }) => ({ L1 })),
    TABLE_2,
  )
  const stepper = new Stepper(stepScheme(50).scheme, [1], { duration: 0.5, timeAccuracy: 1, step: 0.1 })
  stepper.beginStage(0.5)
  stepper.advance(0.5)
  const checks = [
    ...runs.map(({ L1, smeared }, at) =>
      asPrinted(withinShare(`Example 2: L1 error, 1/dx = ${LEVELS[at]}`, L1, smeared, 0.03), TABLE_2.L1[at]),
    ),
    atMost(
      'Example 2: largest ratio to the printed error',
      largest(runs.map(({ L1 }, at) => L1 / TABLE_2.L1[at])),
      1,
    ),
    within('Example 2: order', finestOrder('L1'), 0.5, 0.05),
    outOfBounds('Example 2', march(stepScheme(100).scheme, 0.5, stepsFor(0.5, 2, [0.5], 0, 100))),
    atMost('A step of 0.1 is cut to the stable one', stepper.time, 0.04),
  ]
  return { checks, tables: [table] }
}

function unevenBalance() {
  const mesh = gridMesh(spaced(0, 1, 20, 1.1), spaced(0, 1, 15, 0.9))
  const laws: Partial<Component> = {
    initial: lawOf(X),
    source: (at, [c]) => f`-(1 + ${at.position[2]}) * ${c}`,
  }
  const scheme = schemeOn(mesh, DIAGONAL, 0.01, laws, [
    open(sideOf(mesh, 'left', 'bottom'), fixed(1)),
    open(sideOf(mesh, 'right', 'top'), fed(0)),
  ])
  const { solution } = scheme
  let [[stored], worst] = [solution.stored(), 0]
  march(scheme, 0.2, 100, () => {
    const [[now], { made, gained }] = [solution.stored(), solution.exchange]
    worst = Math.max(worst, Math.abs(now - stored - 0.002 * gained[0].reduce((a, b) => a + b, made[0])) / now)
    stored = now
  })
  return { checks: [atMost("Uneven grid with decay: miss of a step's balance", worst, 1e-12)] }
}

function example3() {
  const mesh = gridMesh(spaced(0, 1, 100), spaced(0, 1, 100))
  const held = open(
    sideOf(mesh, 'left', 'bottom', 'right'),
    fixed(([x, , y]) => Number(x < 1e-9 && y > 0.5)),
  )
  const scheme = schemeOn(mesh, DIAGONAL, 1e-3, { initial: lawOf(f`if(${Z} > 0.5, 1, 0)`) }, [
    held,
    open(sideOf(mesh, 'top'), fed(0)),
  ])
  const bounds = march(scheme, 2, stepsFor(2, 2, [Math.SQRT1_2, Math.SQRT1_2], 1e-3, 100))
  const column = scheme.solution.values()[0].filter((_, cell) => cell % 100 === 25)
  const above = column.findIndex((value) => value > 0.5)
  const crossing = (above + 0.5 - (column[above] - 0.5) / (column[above] - column[above - 1])) / 100
  return {
    checks: [
      outOfBounds('Example 3', bounds),
      within('Example 3: height of the front at x = 0.25', crossing, 0.75, 0.02),
    ],
  }
}

function example4(depth: Depth) {
  const levels = depth === 'full' ? [10, 20, 40, 80, 160] : [10, 20, 40]
  const runs = levels.map((cells) => {
    const mesh = gridMesh(spaced(0, 1, cells), spaced(0, 1, cells))
    const isHeld = (face: number) => Math.abs(Math.abs(mesh.faces.centres[3 * face] - 0.5) - 0.2) < 0.1
    const held = sideOf(mesh, 'top').filter(isHeld)
    const rest = sideOf(mesh, 'left', 'right', 'bottom', 'top').filter((face) => !held.includes(face))
    // With no gradient across an edge, liquid enters with the value of the cell inside.
    const inside = fed(
      ([x, , y]) => scheme.solution.values()[0][Math.floor(x * cells) + cells * Math.floor(y * cells)],
    )
    const scheme: Scheme = schemeOn(mesh, DIAGONAL, 1e-3, { initial: lawOf(X) }, [
      open(
        held,
        fixed(([x]) => x),
      ),
      open(rest, inside),
    ])
    const bounds = march(scheme, 1, stepsFor(1, 3, [Math.SQRT1_2, Math.SQRT1_2], 1e-3, cells))
    const [[c], { from, to }] = [scheme.solution.values(), mesh.faces]
    return {
      ...bounds,
      jumps: to.reduce(
        (total, other, face) => total + (other < 0 ? 0 : Math.abs(c[other] - c[from[face]])),
        0,
      ),
    }
  })
  const printed = [4.8935, 9.5977, 20.451, 43.507, 93.602]
  const checks = [
    outOfBounds('Example 4', {
      low: Math.min(...runs.map(({ low }) => low)),
      high: Math.max(...runs.map(({ high }) => high)),
    }),
    ...runs
      .slice(1)
      .map(({ jumps }, at) =>
        asPrinted(
          between(
            `Example 4: growth of the sum of jumps, to 1/h = ${levels[at + 1]}`,
            jumps / runs[at].jumps,
            1.9,
            2.3,
          ),
          printed[at + 1] / printed[at],
        ),
      ),
    atMost(
      'Example 4: largest sum weighted by length',
      largest(runs.map(({ jumps }, at) => jumps / levels[at])),
      1,
    ),
  ]
  return { checks }
}

export const chenEwingReactive: Verification = {
  name: 'explicit-upwind',
  title: 'Explicit upstream transport with decay',
  source: 'Chen and Ewing (1997)',
  caveat:
    'The L1 errors of Examples 1 and 2 are judged by order and by a closed form, and not against the print.',
  run: (depth) => together(example1(depth), example2(), unevenBalance(), example3(), example4(depth)),
}

import { partialDerivative } from '../../formula/derivative.ts'
import { f } from '../../formula/formula.ts'
import { gridMesh, periodic, spaced } from '../../mesh/tensor-meshes.ts'
import { applied, isotropic, tensor, times, type Vector } from '../../schemes/forms/tensors.ts'
import { ldg } from '../../schemes/transport/ldg.ts'
import type { Component } from '../../schemes/transport/problem.ts'
import { asPrinted, atLeast, atMost, between, convergence, within, withinShare } from './checks.ts'
import { divergenceOf, gradientOf, PI, T, X, Z } from './exact-fields.ts'
import {
  ANYWHERE,
  atStart,
  component,
  fed,
  fixed,
  lawOf,
  manufactured,
  open,
  problemOn,
  sideOf,
  vectorLaw,
} from './transport-cases.ts'
import { march, missOf, normsOf, vectorMiss } from './transport-errors.ts'
import { together, type Verification } from './verification.ts'

type Degree = 1 | 2 | 3

const END = 0.01
const square = (cells: number) => gridMesh(spaced(0, 1, cells), spaced(0, 1, cells))
const WAVE = f`sin(2 * ${PI} * (${X} + ${Z} + ${T}))`
const SPREADING: Vector = [f`${2 * PI} * (2 * ${X} + ${T})`, f`0`, f`${2 * PI} * (2 * ${Z} + ${T})`]
const alongFlow = (size: number) => (_: unknown, u: Vector) =>
  tensor((i, j) => f`${size} * (${Number(i === j)} + ${u[i]} * ${u[j]})`)

/** From N = 10. */
const PRINTED = {
  1: [2.3022e-2, 5.7645e-3, 1.4416e-3],
  2: [7.9943e-4, 9.9829e-5],
  3: [2.7981e-4, 1.7493e-5],
  tensor: [2.5639e-2, 6.4217e-3],
}
/** The paper's Q2 is too small and its Q3 six times too large. These are from a separate solution. */
const EXPECTED = { 1: PRINTED[1], 2: [1.173e-3, 1.516e-4], 3: [4.636e-5, 2.958e-6] }

/** The paper's steps are often unstable, so the scheme's own are taken. */
function toEnd(scheme: ReturnType<typeof ldg>, afterStep?: () => void, end = END): void {
  march(scheme, end, Math.ceil(end / scheme.prepare(0) / 0.9), afterStep)
  scheme.prepare(end)
}

function waveError(cells: number, degree: Degree, dispersion: Component['dispersion'], isPeriodic: boolean) {
  const dispersed = divergenceOf(applied(dispersion(ANYWHERE, SPREADING, []), gradientOf(WAVE)))
  const source = lawOf(
    f`${partialDerivative(T)(WAVE)} + ${divergenceOf(times(WAVE, SPREADING))} - ${dispersed}`,
  )
  const mesh = isPeriodic ? periodic(square(cells)) : square(cells)
  // The paper's exact outer traces: the value on the right and top, and the flux on the left and bottom.
  const value = fixed(([x, , z], t) => Math.sin(2 * PI * (x + z + t)))
  const flux = fed(([x, , z], t) => {
    const phase = 2 * PI * (x + z + t)
    return t > 0 ? Math.sin(phase) - Math.cos(phase) * (1 / t + 4 * PI * phase) : 0
  })
  const sides = [open(sideOf(mesh, 'right', 'top'), value), open(sideOf(mesh, 'left', 'bottom'), flux)]
  const wave = component({ initial: atStart(WAVE), dispersion, source })
  const scheme = ldg(
    problemOn(mesh, [wave], { velocity: vectorLaw(SPREADING), patches: isPeriodic ? [] : sides }),
    { degree, convection: 'central' },
  )
  toEnd(scheme)
  return normsOf(scheme.elements, (at) => ({ c: missOf(at, at.values(scheme.elements.c)[0], WAVE) }), 11)()
}

function example1(degree: Degree, levels: number[]) {
  const rows = levels.map((cells) => waveError(cells, degree, () => isotropic(1), true))
  const title = `Example 4.1, Q${degree}`
  const { table, orders } = convergence(`${title}, L2`, 'N', levels, rows, { c: PRINTED[degree] })
  const checks = [
    ...rows.map(({ c }, at) =>
      asPrinted(
        withinShare(
          `${title}: error, N = ${levels[at]}`,
          c,
          EXPECTED[degree][at],
          degree === 1 ? 0.06 : 0.05,
        ),
        PRINTED[degree][at],
      ),
    ),
    ...orders('c').map((order, at) =>
      asPrinted(
        within(`${title}: order, to N = ${levels[at + 1]}`, order, degree + 1, degree === 1 ? 0.1 : 0.15),
      ),
    ),
  ]
  return { checks, tables: [table] }
}

function example2(levels: number[]) {
  const rows = levels.map((cells) => waveError(cells, 1, alongFlow(1), false))
  const { table, orders } = convergence('Example 4.2, Q1, L2', 'N', levels, rows, { c: PRINTED.tensor })
  const checks = [
    ...rows.map(({ c }, at) =>
      asPrinted(
        between(
          `Example 4.2: error, N = ${levels[at]}`,
          c,
          PRINTED.tensor[at] / 1.5,
          PRINTED.tensor[at] * 1.5,
        ),
        PRINTED.tensor[at],
      ),
    ),
    ...orders('c').map((order) => asPrinted(within('Example 4.2: order', order, 2, 0.25))),
  ]
  return { checks, tables: [table] }
}

function masses(end: number) {
  const run = (laws: Partial<Component>, velocity: Parameters<typeof vectorLaw>[0], until = end) => {
    const solute = component({ capacity: lawOf(0.1), dispersion: () => isotropic(1), ...laws })
    const scheme = ldg(problemOn(periodic(square(20)), [solute], { velocity: vectorLaw(velocity) }))
    const stored = [...scheme.solution.stored()]
    toEnd(scheme, () => stored.push(...scheme.solution.stored()), until)
    return stored
  }
  const hill = f`sin(${PI} * ${X}) * sin(${PI} * ${Z})`
  const sink: Partial<Component> = {
    initial: lawOf(hill),
    source: (at, [c]) => f`${-2 * PI * PI} * ${lawOf(hill)(at)} * ${c}`,
  }
  const [drained, first] = [end, 1e-9].map((until) => run(sink, gradientOf(hill), until))
  const disc = run({ initial: lawOf(f`if((${X} - 0.5)^2 + (${Z} - 0.5)^2 < 0.09, 0.001, 0)`) }, [0.1, 0, 0.4])
  const checks = [
    atMost(
      'Example 4.3: most rise of the mass in a step',
      Math.max(...drained.slice(1).map((one, at) => one - drained[at])),
      0,
    ),
    withinShare('Example 4.3: its first rate of loss', (first[0] - first[1]) / 1e-9, (PI * PI) / 2, 0.01),
    asPrinted(withinShare('Example 4.4: ∫ c', disc[0] / 0.1, 9e-5 * PI, 0.005)),
    atMost('Example 4.4: its drift', Math.max(...disc.map((one) => Math.abs(one / disc[0] - 1))), 1e-12),
  ]
  return { checks }
}

function coupled(degree: Degree, levels: number[]) {
  const [c, p] = [f`${WAVE} / 2`, f`sin(2 * ${PI} * ${X}) * sin(2 * ${PI} * ${Z}) / (2 * ${PI})`]
  const { u, flow, components } = manufactured('conservative', {
    c,
    p,
    viscosity: (value) => f`1 + ${value}^2`,
    dispersion: alongFlow(0.1),
  })
  const rows = levels.map((cells) => {
    const scheme = ldg(problemOn(periodic(square(cells)), components, flow), { degree })
    toEnd(scheme)
    return normsOf(
      scheme.elements,
      (at) => ({
        c: missOf(at, at.values(scheme.elements.c)[0], c),
        u: vectorMiss(at, scheme.flow.velocity(at), u),
      }),
      9,
    )()
  })
  const { table, finestOrder } = convergence(`Coupled flow and transport, Q${degree}, L2`, 'N', levels, rows)
  return {
    checks: (['c', 'u'] as const).map((field) =>
      atLeast(`Coupled, Q${degree}: order of ${field}`, finestOrder(field), degree + 0.8),
    ),
    tables: [table],
  }
}

export const guo: Verification = {
  name: 'ldg',
  title: 'Local discontinuous Galerkin',
  source: 'Guo, Yu and Yang',
  caveat:
    "The printed steps are often unstable, so the scheme's own are taken. Q2 and Q3 are judged against a separate solution, and Example 4.2 is not run to t = 1.",
  run: (depth) =>
    depth === 'full'
      ? together(
          example1(1, [10, 20, 40]),
          example1(2, [10, 20]),
          example1(3, [10, 20]),
          example2([10, 20]),
          masses(END),
          coupled(1, [16, 32]),
          coupled(2, [16, 32]),
        )
      : together(
          example1(1, [10, 20]),
          example1(2, [10]),
          example1(3, [10]),
          masses(END / 40),
          coupled(1, [8, 16]),
        ),
}

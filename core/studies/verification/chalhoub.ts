import { partialDerivative } from '../../formula/derivative.ts'
import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { Field } from '../../schemes/forms/element-sites.ts'
import { totals } from '../../schemes/forms/gauges.ts'
import { isotropic, vector, type Vector } from '../../schemes/forms/tensors.ts'
import { darcyGalerkin, VELOCITY_ELEMENTS } from '../../schemes/transport/darcy-galerkin.ts'
import type { Component } from '../../schemes/transport/problem.ts'
import { asPrinted, atLeast, atMost, convergence, within } from './checks.ts'
import { liquidBalances } from './element-balances.ts'
import { divergenceOf, gradientOf, PI, T, X, Z } from './exact-fields.ts'
import {
  closed,
  component,
  fixed,
  lawOf,
  problemOn,
  sideOf,
  unitSquare,
  vectorLaw,
} from './transport-cases.ts'
import { march, missOf, normsOf, vectorMiss } from './transport-errors.ts'
import { together, type Verification } from './verification.ts'

type Velocity = (typeof VELOCITY_ELEMENTS)[number]

const BUMP = f`${X}^2 * (${X} - 1)^2 * ${Z}^2 * (${Z} - 1)^2`
const P = f`(${T} + 1) * cos(${PI} * ${X}) * cos(${PI} * ${Z})`
const STREAM = gradientOf(f`exp(-${T} / 4 - 100 * ((${X} - 0.5)^2 + (${Z} - 0.5)^2))`)
const U: Vector = [STREAM[2], f`0`, f`-${STREAM[0]}`]
const nameOf = (velocity: Velocity) => `Scheme ${VELOCITY_ELEMENTS.indexOf(velocity) + 1}`

/** The paper's example, with its concentration multiplied by `size`. */
function example(velocity: Velocity, cells: number, size: number, laws: Partial<Component> = {}) {
  const c = f`${size} * sin(${T}) * ${BUMP}`
  const g = lawOf(
    f`${partialDerivative(T)(c)} - ${divergenceOf(gradientOf(c))} + ${dot(U, gradientOf(c))} + ${c}`,
  )
  const given = vectorLaw(
    vector((axis) => f`(2 + sin(${c})) * ${U[axis]} + ${gradientOf(P)[axis]} - ${c} - 1`),
  )
  const mesh = unitSquare(cells)
  const solute = component({
    dispersion: () => isotropic(1),
    source: (at, [value]) => f`${g(at)} - ${value}`,
    ...laws,
  })
  const problem = problemOn(mesh, [solute], {
    patches: [closed(sideOf(mesh, 'left', 'right', 'bottom', 'top'), fixed(0))],
    resistance: (_, [value]) => vector(() => f`2 + sin(${value})`),
    force: (at, [value]) => vector((axis) => f`${given(at)[axis]} + ${value} + 1`),
  })
  return { c, scheme: darcyGalerkin(problem, velocity) }
}

/** The norms of the paper's (6.2): the greatest in time for u and p, and L2 in time for ∇C. */
function errorsOf(velocity: Velocity, cells: number, size: number) {
  const { c, scheme } = example(velocity, cells, size)
  const { elements, flow } = scheme
  const read = normsOf(
    elements,
    (at) => ({
      ...{ u: vectorMiss(at, flow.velocity(at), U), p: missOf(at, flow.pressure(at), P) },
      c: vectorMiss(at, at.of(elements.c[0]).grad, gradientOf(c)),
    }),
    4,
  )
  const found = { u: 0, p: 0, c: 0 }
  march(scheme, 1, cells, () => {
    const now = read()
    Object.assign(found, {
      u: Math.max(found.u, now.u),
      p: Math.max(found.p, now.p),
      c: Math.hypot(found.c, now.c / Math.sqrt(cells)),
    })
  })
  // The exact solution's three terms are π, 1 and 1.65e-5 times the size squared.
  const whole = PI * Math.exp(-1 / (2 * cells)) + 1 + 1.65e-5 * size ** 2
  return { err: Math.hypot(found.u, found.p, found.c) / Math.sqrt(whole), ...found }
}

function printedExample(levels: number[]) {
  const studies = VELOCITY_ELEMENTS.map((velocity) =>
    convergence(
      nameOf(velocity),
      'N',
      levels,
      levels.map((cells) => errorsOf(velocity, cells, 1)),
    ),
  )
  const [first, second] = studies.map(({ errors }) => {
    const slope = (label: 'err' | 'p') =>
      Math.log(errors(label)[0] / errors(label)[levels.length - 1]) /
      Math.log(levels[levels.length - 1] / levels[0])
    return { err: slope('err'), p: slope('p'), sizes: errors('err') }
  })
  const slopes =
    levels[0] >= 60
      ? [
          within('Scheme 1: slope of err', first.err, 1, 0.05),
          within('Scheme 2: slope of err', second.err, 1.01, 0.1),
        ]
      : [
          atLeast('Scheme 1: slope of err', first.err, 0.9),
          atLeast('Scheme 2: slope of err', second.err, 0.9),
        ]
  const checks = [
    ...slopes.map((check, at) => asPrinted(check, [1.0013, 1.0142][at])),
    atLeast('Scheme 1: order of p', first.p, 0.9),
    asPrinted(within('Scheme 2: order of p', second.p, 2, 0.25)),
    atMost(
      'Largest ratio of err in scheme 2 to scheme 1',
      Math.max(...second.sizes.map((one, at) => one / first.sizes[at])),
      1,
    ),
  ]
  return { checks, tables: studies.map(({ table }) => table) }
}

function strongCoupling(velocity: Velocity, levels: number[]) {
  const title = `${nameOf(velocity)}, strongly coupled`
  const { table, finestOrder } = convergence(
    title,
    'N',
    levels,
    levels.map((cells) => errorsOf(velocity, cells, 256)),
  )
  return {
    checks: (['u', 'c'] as const).map((field) =>
      atLeast(`${title}: order of ${field}`, finestOrder(field), 0.9),
    ),
    tables: [table],
  }
}

function structure(velocity: Velocity) {
  const name = nameOf(velocity)
  const { scheme } = example(velocity, 16, 256)
  march(scheme, 0.25, 4)
  const { elements, flow, convection } = scheme
  // B + Bᵀ is zero if it is so for two functions that share no pattern with it.
  const [a, b] = [1, 2].map((seed) => {
    const field = new Field(elements.context, elements.space)
    const isInner = (node: number) =>
      [0, 2].every((axis) => Math.abs(elements.space.positions[3 * node + axis] - 0.5) < 0.499)
    field.values.forEach((_, node) => (field.values[node] = isInner(node) ? Math.sin(seed * node ** 2) : 0))
    return field
  })
  const form = (trial: Field, test: Field) =>
    convection(
      (at) => at.of(trial),
      (at) => at.of(test),
    ).reduce((total, { at, integrand }) => total + totals(at, [integrand])()[0], 0)
  const decays = [1 / 16, 100 / 16].map((step) => {
    const rinsed = example(velocity, 16, 256, {
      initial: lawOf(f`256 * ${BUMP}`),
      source: (_, [value]) => f`-${value}`,
    }).scheme
    const read = normsOf(rinsed.elements, (at) => ({ c: at.values(rinsed.elements.c)[0] }))
    const sizes = [read().c]
    march(rinsed, 3 * step, 3, () => sizes.push(read().c))
    return Math.max(...sizes.slice(1).map((size, at) => size - sizes[at] / (1 + step)))
  })
  const liquid = velocity === 'bubble' ? undefined : liquidBalances(elements, flow)
  const checks = [
    ...(liquid
      ? [atMost(`${name}: net flow of a triangle, over the largest`, liquid.miss / liquid.flow, 1e-10)]
      : []),
    atMost(`${name}: symmetric part of the convection`, Math.abs(1 + form(a, b) / form(b, a)), 1e-10),
    atMost(
      `${name}: mean of p`,
      Math.abs(totals(elements.inside, [flow.pressure(elements.inside)])()[0]),
      1e-12,
    ),
    atMost(`${name}: excess over the energy bound`, Math.max(...decays), 1e-12),
  ]
  return { checks }
}

export const chalhoub: Verification = {
  name: 'darcy-galerkin',
  title: 'Darcy flow coupled to convection, diffusion and reaction',
  source: 'Chalhoub, Omnes, Sayah and El Zahlaniyeh (2019)',
  caveat: "At most three of the paper's seven meshes are run.",
  run(depth) {
    const [printed, strong] =
      depth === 'full'
        ? [
            [60, 90, 120],
            [30, 60],
          ]
        : [
            [20, 30],
            [20, 30],
          ]
    return together(
      printedExample(printed),
      ...VELOCITY_ELEMENTS.flatMap((velocity) => [strongCoupling(velocity, strong), structure(velocity)]),
    )
  },
}

import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { isotropic, vector } from '../../schemes/forms/tensors.ts'
import { multirate, type MultirateOptions } from '../../schemes/transport/multirate.ts'
import type { Component } from '../../schemes/transport/problem.ts'
import { atMost, convergence, within } from './checks.ts'
import { PI, T, X, Z } from './exact-fields.ts'
import { component, lawOf, manufactured, problemOn, unitSquare, vectorLaw } from './transport-cases.ts'
import { march, missOf, normsOf } from './transport-errors.ts'
import { together, type Verification } from './verification.ts'

const END = 0.5
const C = f`0.5 + 0.4 * exp(-${T}) * cos(${PI} * ${X}) * cos(${PI} * ${Z})`
const P = f`(1 + 0.5 * sin(2 * ${T})) * cos(${PI} * ${X}) * cos(2 * ${PI} * ${Z}) / (2 * ${PI})`

const DISPERSION: Record<'I' | 'II', Component['dispersion']> = {
  I: (at) => isotropic(lawOf(f`0.1 * (1 + ${X} * ${T})`)(at)),
  II(_, u, [c]) {
    const steepness = f`${dot(u, u)} * (1 + ${c})^2`
    return isotropic(f`0.1 * (1 + ${c} / 2 + ${steepness} / (2 + 2 * ${steepness}))`)
  },
}

function run(variant: 'I' | 'II', cells: number, steps: number, options: MultirateOptions) {
  const { flow, components } = manufactured('advective', {
    c: C,
    p: P,
    viscosity: (c) => f`1 + ${c}`,
    dispersion: DISPERSION[variant],
  })
  const scheme = multirate(problemOn(unitSquare(cells), components, flow), options)
  march(scheme, END, steps)
  return {
    scheme,
    error: () =>
      normsOf(scheme.elements, (at) => ({ c: missOf(at, at.values(scheme.elements.c)[0], C) }))().c,
  }
}

function smoothFields(variant: 'I' | 'II', levels: number[]) {
  const runs = (iteration: MultirateOptions['iteration']) =>
    levels.map((cells) => run(variant, cells, END * cells ** 2, { pressureEvery: cells, iteration }))
  const [early, converged] = [runs('incomplete'), runs('converged')]
  const rows = early.map((one, at) => ({ incomplete: one.error(), converged: converged[at].error() }))
  const { table, finestOrder } = convergence(`Case ${variant}, L2 error of c`, '1/h', levels, rows)
  const checks = [
    within(`Case ${variant}: order of c`, finestOrder('incomplete'), 2, 0.2),
    atMost(
      `Case ${variant}: change of the error by stopping early`,
      largest(rows.map((row) => row.incomplete / row.converged - 1)),
      0.1,
    ),
  ]
  if (variant === 'II') return { checks, tables: [table] }
  const most = early.map(({ scheme: { solvers } }) =>
    Math.max(...solvers.pressure.counts.slice(1), ...solvers.values.counts.slice(1)),
  )
  const [{ pressure, values }, cells] = [early[levels.length - 1].scheme.solvers, levels[levels.length - 1]]
  checks.push(
    atMost('Case I: most iterations of a later solve', Math.max(...most), 4),
    atMost('Case I: how much that varies with the mesh', Math.max(...most) - Math.min(...most), 1),
    within(`Case I, 1/h = ${cells}: factorisations`, pressure.factorisations + values.factorisations, 2, 0),
    within(`Case I, 1/h = ${cells}: solves of the pressure`, pressure.counts.length, END * cells + 1, 0),
  )
  return { checks, tables: [table] }
}

function longPressureSteps(cells: number) {
  const values = (pressureEvery: number, pressureBetween: MultirateOptions['pressureBetween']) =>
    run('I', cells, 512, {
      pressureEvery,
      pressureBetween,
      iteration: 'converged',
    }).scheme.solution.values()[0]
  const reference = values(1, 'extrapolated')
  const distance = (other: Float64Array) =>
    Math.hypot(...other.map((value, node) => value - reference[node])) / cells
  const every = [64, 32, 16]
  const rows = every.map((k) => ({
    extrapolated: distance(values(k, 'extrapolated')),
    held: distance(values(k, 'held')),
  }))
  const { table, orders } = convergence(
    'Distance from a solve of the pressure in every step',
    'solves',
    every.map((k) => 512 / k),
    rows,
  )
  const checks = (['extrapolated', 'held'] as const).flatMap((way, at) =>
    orders(way).map((order, pair) =>
      within(`Pressure ${way}: order, to k = ${every[pair + 1]}`, order, 2 - at, 0.3),
    ),
  )
  return { checks, tables: [table] }
}

function hydrostatic() {
  const still = component({ initial: lawOf(0.3), dispersion: () => isotropic(0.1) })
  const laws = { resistance: vectorLaw(vector(() => f`1 / (1 + ${X})`)), force: vectorLaw([0, 0, -2]) }
  const scheme = multirate(problemOn(unitSquare(8), [still], laws))
  const { low, high } = march(scheme, 1, 100)
  const checks = [
    atMost(
      'At rest under gravity: largest velocity',
      largest(scheme.solution.flow().slice(1).map(largest)),
      1e-10,
    ),
    atMost('At rest under gravity: change of c', largest([low - 0.3, high - 0.3]), 1e-12),
  ]
  return { checks }
}

export const ewing: Verification = {
  name: 'multirate',
  title: 'Long pressure steps and incomplete iteration',
  source: 'Ewing (1979)',
  run(depth) {
    const levels = depth === 'full' ? [8, 16, 32] : [8, 16]
    return together(
      smoothFields('I', levels),
      smoothFields('II', levels),
      longPressureSteps(depth === 'full' ? 16 : 6),
      hydrostatic(),
    )
  },
}

import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { asFlux } from '../../schemes/forms/element-sites.ts'
import type { WeakProblem } from '../../schemes/forms/weak-problem.ts'
import { hybridDg } from '../../schemes/transport/hybrid-dg.ts'
import { bearTensor } from '../../schemes/transport/problem.ts'
import { atLeast, atMost, convergence, within } from './checks.ts'
import { cellBalances, liquidBalances } from './element-balances.ts'
import { PI, T, X, Z } from './exact-fields.ts'
import { manufactured, problemOn, unitSquare, wellPair } from './transport-cases.ts'
import { march, missOf, normsOf, vectorMiss } from './transport-errors.ts'
import { together, type Verification } from './verification.ts'

function smoothFields(degree: 0 | 1, levels: number[]) {
  const c = f`0.5 + 0.25 * exp(-${T}) * cos(2 * ${PI} * ${X}) * cos(2 * ${PI} * ${Z})`
  const p = f`cos(${PI} * ${X}) * cos(${PI} * ${Z}) / ${PI}`
  const { u, flux, flow, components } = manufactured('conservative', {
    ...{ c, p, viscosity: (value) => f`1 + ${value}^2` },
    dispersion: (_, v) => bearTensor(v, 0.1, 0.1, 0.01),
  })
  const rows = levels.map((cells) => {
    const scheme = hybridDg(problemOn(unitSquare(cells), components, flow), degree)
    march(scheme, 0.25, degree === 0 ? cells : cells ** 2 / 4)
    return normsOf(scheme.elements, (at) => ({
      p: missOf(at, scheme.flow.pressure(at), p),
      u: vectorMiss(at, scheme.flow.velocity(at), u),
      c: missOf(at, at.values(scheme.elements.c)[0], c),
      s: vectorMiss(at, asFlux(at.of(scheme.s[0])).vector, flux),
    }))()
  })
  const { table, finestOrder } = convergence(`Smooth fields, degree ${degree}, L2`, '1/h', levels, rows)
  const checks = [
    ...(['p', 'u', 'c'] as const).map((field) =>
      within(`Degree ${degree}: order of ${field}`, finestOrder(field), degree + 1, [0.15, 0.2][degree]),
    ),
    atLeast(`Degree ${degree}: order of the dispersive flux`, finestOrder('s'), [0.85, 1.7][degree]),
  ]
  return { checks, tables: [table] }
}

function wells(degree: 0 | 1, end: number) {
  const mesh = unitSquare(16)
  const label = `Wells, degree ${degree}`
  const flooded = hybridDg(wellPair(mesh, 0, 1), degree)
  const { imbalance } = march(flooded, end, 50 * end)
  const { elements, flow, onSides } = flooded
  const { inside: at, c, old, openings } = elements
  const { production, fed } = openings.wells(at)
  const gain = f`${fed[0]} - ${production} * ${at.of(c[0]).value} - 0.2 * (${at.of(c[0]).value} - ${at.of(old[0]).value}) / ${at.step}`
  const both = [
    liquidBalances(elements, flow),
    cellBalances(
      elements,
      onSides.map(({ fluxes }) => fluxes[0]),
      gain,
    ),
  ]

  const even = hybridDg(wellPair(mesh, 1, 1), degree)
  const { low, high } = march(even, 0.1, 5)
  const rises = [0.02, 0.5].map((step) => {
    const rinsed = hybridDg(wellPair(mesh, 1, 0), degree)
    const norms = normsOf(rinsed.elements, (sites) => ({ c: sites.values(rinsed.elements.c)[0] }))
    const squares = [0.2 * norms().c ** 2]
    const steps = Math.max(4, Math.round(end / step))
    march(rinsed, steps * step, steps, () => squares.push(0.2 * norms().c ** 2))
    return Math.max(...squares.slice(1).map((one, before) => one - squares[before]))
  })
  const checks = [
    atMost(
      `${label}: miss of a cell's balances, over the rate`,
      largest(both.map(({ miss }) => miss)) / 0.1,
      1e-10,
    ),
    atMost(`${label}: gap between the two sides of a face`, largest(both.map(({ gap }) => gap)) / 0.1, 1e-10),
    atMost(`${label}: error of the whole balance`, imbalance, 1e-9),
    atMost(
      `${label}: change of a uniform value or its trace`,
      largest(
        [low, high, ...even.trace[0].values.filter((_, one) => one % (degree + 1) === 0)].map(
          (one) => one - 1,
        ),
      ),
      1e-10,
    ),
    atMost(`${label}: most rise of ∫ φ c² in a rinse`, Math.max(...rises), 1e-12),
  ]
  return { checks }
}

/** How far elimination with pivoting of the whole, uncondensed equations would move the unknowns. */
function uncondensedChange({ equations, fields }: WeakProblem): number {
  equations.evaluate('matrices')
  equations.evaluate('residuals')
  const { cells, size, matrices, residuals } = equations
  const offsets = fields.map((_, at) =>
    fields.slice(0, at).reduce((total, { values }) => total + values.length, 0),
  )
  const count = fields.reduce((total, { values }) => total + values.length, 0)
  const rows = Array.from({ length: count }, () => new Float64Array(count + 1))
  for (let cell = 0; cell < cells; cell++) {
    const unknowns = fields.flatMap(({ space: { perCell, unknowns: given } }, at) =>
      Array.from(
        { length: perCell },
        (_, i) => offsets[at] + (given?.[cell * perCell + i] ?? cell * perCell + i),
      ),
    )
    unknowns.forEach((row, i) => {
      rows[row][count] += residuals[cell * size + i]
      unknowns.forEach((column, j) => (rows[row][column] += matrices[(cell * size + i) * size + j]))
    })
  }
  for (let k = 0; k < count; k++) {
    const best = rows.reduce(
      (found, row, at) => (at > k && Math.abs(row[k]) > Math.abs(rows[found][k]) ? at : found),
      k,
    )
    ;[rows[k], rows[best]] = [rows[best], rows[k]]
    for (const row of rows) {
      const factor = row === rows[k] ? 0 : row[k] / rows[k][k]
      for (let j = k; factor !== 0 && j <= count; j++) row[j] -= factor * rows[k][j]
    }
  }
  return largest(rows.map((row, k) => row[count] / row[k]))
}

function condensation(degree: 0 | 1) {
  const mesh = unitSquare(4)
  const problem = wellPair(mesh, 0, 1)
  const corners = {
    patches: [],
    wells: [0, mesh.count - 1].map((cell, at) => ({
      cells: [cell],
      rates: [0.1 - 0.2 * at],
      feed: [() => 1],
    })),
  }
  const scheme = hybridDg({ ...problem, conditions: () => corners }, degree)
  march(scheme, 0.5, 1)
  const checks = [
    within(
      `Degree ${degree}: unknowns solved together, per edge`,
      (scheme.equations.shared?.change.length ?? NaN) / mesh.faces.count,
      degree + 1,
      0,
    ),
    atMost(
      `Degree ${degree}: difference from the uncondensed solution`,
      uncondensedChange(scheme.equations),
      1e-10,
    ),
  ]
  return { checks }
}

export const zhang: Verification = {
  name: 'hybrid-dg',
  title: 'Hybrid mixed discontinuous Galerkin',
  source: 'Zhang, Yu, Zhu, Qin, Yu and Jiang',
  run(depth) {
    const [levels, end] = depth === 'full' ? [[8, 16, 32], 2] : [[8, 16], 0.2]
    return together(
      ...([0, 1] as const).flatMap((degree) => [
        smoothFields(degree, levels),
        wells(degree, end),
        condensation(degree),
      ]),
    )
  },
}

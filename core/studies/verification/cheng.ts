import { f } from '../../formula/formula.ts'
import { largest } from '../../maths/extremes.ts'
import { gaussLegendre } from '../../maths/gauss-legendre.ts'
import { gridMesh, periodic, spaced } from '../../mesh/tensor-meshes.ts'
import { isotropic } from '../../schemes/forms/tensors.ts'
import { convolution, kernel } from '../../schemes/transport/bramble-schatz.ts'
import { mmoc } from '../../schemes/transport/mmoc.ts'
import { atLeast, atMost, convergence, within } from './checks.ts'
import { PI, T, X, Z } from './exact-fields.ts'
import { atStart, component, manufactured, problemOn, vectorLaw, wellPair } from './transport-cases.ts'
import { march, missOf, normsOf, vectorMiss } from './transport-errors.ts'
import { together, type Depth, type Verification } from './verification.ts'

const torus = (columns: number, rows = columns) =>
  periodic(gridMesh(spaced(0, 1, columns), spaced(0, 1, rows)))
const WAVES = f`sin(2 * ${PI} * ${X}) * sin(2 * ${PI} * ${Z})`

function filter() {
  const points = spaced(-3, 2.5, 11).flatMap((start) =>
    gaussLegendre(4).map(({ at, weight }) => [start + at / 2, weight / 2]),
  )
  const moments = ([0, 1] as const).map((index) => {
    const moment = (n: number) =>
      points.reduce((total, [s, weight]) => total + weight * s ** n * kernel(index, s), 0)
    const misses = spaced(0, 2 * index + 1, 2 * index + 1).map((n) => moment(n) - Number(n === 0))
    return atMost(`Kernel of index ${index}: miss of its mass and moments`, largest(misses), 1e-12)
  })
  const nodes = gaussLegendre(6)
  const wave = new Float64Array(16 * 36).map((_, at) =>
    Math.sin((2 * PI * (Math.floor(at / 36) + nodes[at % 6].at)) / 16),
  )
  const filtered = wave.slice()
  convolution(torus(16, 1), 0, 6)(filtered, 0)
  return {
    checks: [
      ...moments,
      within('A wave of 16 cells is scaled by', largest(filtered) / largest(wave), 0.987215, 1e-6),
    ],
  }
}

function flowAlone(degree: 0 | 1, depth: Depth) {
  const { u, flow, components } = manufactured('advective', {
    c: f`0`,
    p: WAVES,
    viscosity: () => f`1`,
    dispersion: () => isotropic(0),
  })
  const levels = depth === 'full' ? [8, 16, 32, 64] : [8, 16, 32]
  const rows = levels.map((cells) => {
    const scheme = mmoc(problemOn(torus(cells), components, flow), { degree })
    scheme.prepare(0)
    return normsOf(
      scheme.elements,
      (at) => ({
        raw: vectorMiss(at, scheme.flow.velocity(at), u),
        filtered: vectorMiss(at, scheme.velocity(at), u),
      }),
      9,
    )()
  })
  const { table, finestOrder } = convergence(`Velocity of index ${degree}, L2`, '1/h', levels, rows)
  const label = `Index ${degree}: order of the filtered velocity`
  const checks = [
    within(
      `Index ${degree}: order of the raw velocity`,
      finestOrder('raw'),
      degree + 1,
      degree === 0 ? 0.1 : 0.15,
    ),
    degree === 0
      ? within(label, finestOrder('filtered'), 2, 0.15)
      : atLeast(label, finestOrder('filtered'), 3.7),
  ]
  return { checks, tables: [table] }
}

function drifting(cells: number, diffusion: number) {
  const c = f`exp(${-4 * PI * PI * diffusion} * ${T}) * sin(2 * ${PI} * (${X} - ${T}))`
  const wave = component({ initial: atStart(c), dispersion: () => isotropic(diffusion) })
  const scheme = mmoc(problemOn(torus(cells, 2), [wave], { velocity: vectorLaw([1, 0, 0]) }))
  const norms = normsOf(scheme.elements, (at) => ({
    size: at.values(scheme.elements.c)[0],
    c: missOf(at, at.values(scheme.elements.c)[0], c),
  }))
  return { scheme, norms }
}

function transportAlone() {
  const shifts = [1, 5].map((courant) => {
    const { scheme } = drifting(32, 0)
    march(scheme, (7 * courant) / 32, 7)
    const misses = scheme.solution
      .values()[0]
      .map((value, node) => value - Math.sin((2 * PI * (node - 7 * courant)) / 32))
    return atMost(`Courant number ${courant}: change of the profile`, largest(misses), 1e-10)
  })
  const growths = [0.5, 2.5, 10].map((courant) => {
    const { scheme, norms } = drifting(32, 0.01)
    const sizes = [norms().size]
    march(scheme, (20 * courant) / 32, 20, () => sizes.push(norms().size))
    return atMost(
      `Courant number ${courant}: most growth of the norm`,
      Math.max(...sizes.slice(1).map((size, at) => size / sizes[at])),
      1,
    )
  })
  const levels = [4, 8, 16]
  const rows = levels.map((steps) => {
    const { scheme, norms } = drifting(300, 0.01)
    march(scheme, 0.5, steps)
    return { c: norms().c }
  })
  const { table, finestOrder } = convergence('A drifting wave on 300 cells, L2', 'steps', levels, rows)
  return {
    checks: [...shifts, ...growths, within('Order in time', finestOrder('c'), 1, 0.15)],
    tables: [table],
  }
}

function coupled(depth: Depth) {
  const c = f`0.5 + 0.25 * sin(2 * ${PI} * (${X} - ${T})) * cos(2 * ${PI} * ${Z})`
  const p = f`cos(${T}) * ${WAVES} / (2 * ${PI})`
  const { flow, components } = manufactured('advective', {
    c,
    p,
    viscosity: (value) => f`1 + ${value}`,
    dispersion: () => isotropic(0.01),
  })
  const levels = depth === 'full' ? [8, 16, 32] : [8, 16]
  const rows = levels.map((cells) => {
    const scheme = mmoc(problemOn(torus(cells), components, flow), { pressureEvery: cells / 4 })
    march(scheme, 0.25, cells ** 2 / 4)
    return normsOf(scheme.elements, (at) => ({ c: missOf(at, at.values(scheme.elements.c)[0], c) }))()
  })
  const { table, finestOrder } = convergence('Coupled flow and transport, L2', '1/h', levels, rows)
  const { low, high } = march(mmoc(wellPair(gridMesh(spaced(0, 1, 16), spaced(0, 1, 16)), 1, 1)), 2, 20)
  const checks = [
    atLeast('Coupled: order of c', finestOrder('c'), 1.8),
    atMost('Change of a uniform value between wells', largest([low - 1, high - 1]), 1e-10),
  ]
  return { checks, tables: [table] }
}

export const cheng: Verification = {
  name: 'mmoc',
  title: 'Characteristics in a filtered velocity',
  source: 'Cheng, Ren and Xi',
  run: (depth) =>
    together(filter(), flowAlone(0, depth), flowAlone(1, depth), transportAlone(), coupled(depth)),
}

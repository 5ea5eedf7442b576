import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { erfc } from '../../../../core/maths/erfc.ts'
import { METHOD_NAMES } from '../../../../core/models/transport/methods.ts'
import { DAY, expectClose, expectWithin } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'
import { allBut, run, STRIP, type MethodName } from './cases.ts'

/** Behind a flux inlet, by Lindstrom et al. (1967), for a speed of one. */
function front(x: number, t: number, d: number) {
  const spread = 2 * Math.sqrt(d * t)
  const bell = Math.sqrt(t / (Math.PI * d)) * Math.exp(-(((x - t) / spread) ** 2))
  return (
    erfc((x - t) / spread) / 2 + bell - ((1 + (x + t) / d) / 2) * Math.exp(x / d) * erfc((x + t) / spread)
  )
}

test.each(METHOD_NAMES)('%s conducts heat from a wall into still rock', (method) => {
  const result = run({
    ...{ ...STRIP, method, species: undefined, rock: { porosity: 0.25, permeability: '1 D' } },
    heat: { initial: '20 degC', capacity: '2 MJ/m3/K', conductivity: '2 W/m/K' },
    boundaries: { left: { fixedTemperature: '70 degC' } },
    probes: { near: ['0.3 m', '0.1 m'] },
  })
  const reach = 2 * Math.sqrt(1e-6 * 0.5 * DAY)
  // That method holds the value half a cell outside the wall.
  const gap = method === 'explicit-upwind' ? 0.025 : 0
  expectWithin(result.at('probe.near.temperature'), 293.15 + 50 * erfc((0.3 + gap) / reach), 0.6)
  expectClose(result.at('inPlace.heat'), 2e6 * 50 * 0.2 * (reach / Math.sqrt(Math.PI) - gap), 0.03)
})

test.each(allBut('mmoc'))(
  '%s meets Thiem’s pressures and the decay along the radius round a well',
  (method) => {
    const result = run({
      ...{ ...STRIP, method },
      geometry: { shape: 'radial', radii: ['0.5 m', '2.5 m'], height: '2 m', cells: [30, 1] },
      rock: { ...STRIP.rock, dispersivity: { longitudinal: '2 cm', transverse: '2 cm' } },
      species: { dye: { diffusion: '1e-10 m2/s', retardation: 2 } },
      reactions: [{ equation: 'dye ->', rate: '0.5[1/d] * c.dye' }],
      boundaries: { inner: { rate: '3 m3/d', feed: { dye: '1 mol/m3' } }, outer: { pressure: '1 bar' } },
      schedule: [{ for: '3 d' }],
      report: { every: '3 d' },
      probes: { ring: ['1.2 m', '1 m'] },
    })
    expectWithin(
      result.at('probe.ring.dye'),
      Math.exp((-0.5 * 0.25 * Math.PI * 2 * (1.2 ** 2 - 0.5 ** 2)) / 3),
      0.025,
    )
    const [[radius], [pressure], [speed]] = [
      result.centres(0),
      result.field('pressure'),
      result.field('speed'),
    ]
    expectClose(pressure - 1e5, (((3 / DAY) * 1e9) / (2 * Math.PI * 2)) * Math.log(2.5 / radius), 0.005)
    expectClose(speed, 3 / DAY / (2 * Math.PI * 2 * radius), 0.02)
    expectClose(result.at('fed.dye'), 9, 1e-9)
  },
)

test.each(allBut('mmoc', 'ldg', 'upstream-fv', 'characteristics'))(
  '%s carries a front up a box',
  (method) => {
    const result = run({
      ...{ ...STRIP, method },
      geometry: { shape: 'box', size: ['0.1 m', '0.1 m', '1 m'], cells: [1, 2, 20] },
      rock: {
        ...STRIP.rock,
        verticalPermeability: '1e-13 m2',
        dispersivity: { longitudinal: '8 cm', transverse: '8 cm' },
      },
      boundaries: { bottom: STRIP.boundaries.left, top: STRIP.boundaries.right },
      probes: { middle: ['0.05 m', '0.05 m', '0.4 m'] },
    })
    expectWithin(result.at('probe.middle.dye'), front(0.4, 0.5, 0.08), 0.03)
    expectClose(result.field('pressure')[0] - 1e5, (0.25 / DAY) * 1e10 * (1 - result.centres(2)[0]), 1e-6)
  },
)

describe('between wells, with a reaction of second order and a viscosity that changes', () => {
  const field = (method: MethodName, cells: number, numerics = {}) =>
    run(
      {
        ...{ ...STRIP, method, numerics, boundaries: undefined },
        geometry: { shape: 'rectangle', size: ['1 m', '1 m'], cells: [cells, cells] },
        rock: { ...STRIP.rock, dispersivity: { longitudinal: '10 cm', transverse: '5 cm' } },
        fluid: { viscosity: '1[cP] * exp(-0.5[m3/mol] * c.A)' },
        species: {
          A: { diffusion: '1e-8 m2/s' },
          B: { diffusion: '1e-8 m2/s', initial: '1 mol/m3' },
          C: { diffusion: '1e-8 m2/s' },
        },
        reactions: [{ equation: 'A + 2 B -> C', rate: '2[m3/mol/d] * c.A * c.B' }],
        wells: {
          I: { at: ['0 m', '0 m'], rate: '0.25 m3/d', feed: { A: '1 mol/m3' } },
          P: { at: ['1 m', '1 m'], rate: '-0.25 m3/d' },
        },
        schedule: [{ for: '0.5 d' }, { for: '0.25 d', wells: { I: {}, P: {} } }],
      },
      undefined,
      0.08,
    )
  let reference: number | undefined

  test.each(allBut('fv'))('%s agrees with fv, and keeps the proportions of the equation', (method) => {
    reference ??= field('fv', 20).at('made.C')
    const result = field(method, 10, { timeAccuracy: 0.2 })
    expectClose(result.at('made.C'), reference, 0.2)
    expectClose(result.at('made.B'), -2 * result.at('made.C'), 1e-6)
    expectClose(result.at('fed.A'), 0.125, 1e-9)
    expect(Math.max(...result.field('speed'))).toBe(0)
  })
})

test.each(METHOD_NAMES)('by %s, dense liquid sinks beside light in a tall slot', (method) => {
  const result = run({
    ...{ ...STRIP, method, boundaries: undefined },
    geometry: { shape: 'rectangle', size: ['1 m', '8 m'], cells: [8, 16], plane: 'vertical' },
    fluid: { viscosity: '1 cP', density: '1000[kg/m3] + 20[kg/mol] * c.dye' },
    species: { dye: { diffusion: '1e-9 m2/s', initial: '1[mol/m4] * x' } },
    schedule: [{ for: '2 d' }],
    report: { every: '2 d' },
  })
  const [xs, zs] = [result.centres(0), result.centres(2)]
  const cell = xs.findIndex((x, at) => x > 0.875 && Math.abs(zs[at] - 4.25) < 0.25)
  expectClose(result.field('speed', 0)[cell], 1e-9 * 9.80665 * 20 * (0.9375 - 0.5), 0.08)
  // Far from the ends the flow is vertical, so the centre of mass falls at ∫ w c dx / ∫ φ c dx.
  const height = (time: number) =>
    result.field('dye', time).reduce((all, c, at) => all + (c * Math.floor(2 * zs[at])) / 2, 0) /
    (xs.length / 2)
  expectClose(height(0) - height(2 * DAY), ((1e-9 * 9.80665 * 20) / 6 / 0.25) * 2 * DAY, 0.2)
})

describe('on meshes from Gmsh', () => {
  const readFile = (name: string) => readFileSync(sharedPath(`data/heap/mesh/${name}`), 'utf8')
  const onMesh = (file: string, method: MethodName, boundaries: object, probe: string[]) =>
    run(
      {
        ...{ ...STRIP, method, boundaries, probes: { middle: probe } },
        geometry: { shape: 'mesh', file, unit: '1 m' },
        rock: { ...STRIP.rock, dispersivity: { longitudinal: '15 cm', transverse: '5 cm' } },
      },
      { readFile },
    )

  for (const method of allBut('mmoc', 'ldg', 'explicit-upwind', 'characteristics')) {
    testWithShared(`${method} carries a front across triangles`, () => {
      const result = onMesh('square.msh', method, STRIP.boundaries, ['0.4 m', '0.5 m'])
      expectWithin(
        result.at('probe.middle.dye'),
        front(0.4, 0.5, 0.15),
        method === 'upstream-fv' ? 0.06 : 0.03,
      )
    })
  }

  for (const method of ['fv', 'supg'] as const) {
    testWithShared(
      `${method} finds a uniform flow among triangles and quadrilaterals, and carries a slope in it`,
      () => {
        const slope = '1[mol/m3] * (3 + (x - 0.3456[m/d] * t) / 1[m])'
        const result = run(
          {
            ...{ ...STRIP, method, geometry: { shape: 'mesh', file: 'mixedtriquad.msh', unit: '1 m' } },
            species: { dye: { initial: slope.replace('* t', '* 0[d]') } },
            boundaries: { boundary: { pressure: '1[bar] - 1000[Pa/m] * x', fixed: { dye: slope } } },
          },
          { readFile },
        )
        const xs = result.centres(0)
        // The mixed elements hold a uniform flow exactly only in triangles and parallelograms.
        for (const speed of result.field('speed')) expectClose(speed, 1e-6, 0.02)
        const misses = result.field('dye').map((c, cell) => Math.abs(c - (3 + xs[cell] - 0.1728)))
        // Cells are 0.09 m wide. Beside a fixed value that varies along a skewed side, fv is of first order.
        expect(Math.max(...misses)).toBeLessThan(method === 'fv' ? 0.03 : 0.01)
        expect(misses.reduce((a, b) => a + b) / misses.length).toBeLessThan(0.01)
      },
    )
  }

  for (const method of ['fv', 'supg', 'vertex-fv'] as const) {
    testWithShared(`${method} carries a front across tetrahedra`, () => {
      const result = onMesh(
        'box.msh',
        method,
        { back: STRIP.boundaries.left, front: STRIP.boundaries.right },
        ['0.5 m', '0.5 m', '0.5 m'],
      )
      expectWithin(result.at('probe.middle.dye'), front(0.5, 0.5, 0.15), 0.04)
    })
  }
})

test.each([
  ['galerkin-mixed', { degree: 2 }],
  ['hybrid-dg', { degree: 0 }],
  ['ldg', { degree: 2, convection: 'central' }],
  ['mmoc', { degree: 1, filter: 'off', pressureEvery: 3 }],
  ['multirate', { pressureEvery: 1, pressureBetween: 'held', iteration: 'converged' }],
  ['supg', { reactionDiffusion: 'off', reactionRule: 'trapezoid' }],
  ['upstream-fv', { dispersionFlux: 'printed' }],
  ['darcy-galerkin', { velocityElements: 'bubble' }],
] as const)('%s with %o meets the closed form', (method, numerics) => {
  const result = run({ ...STRIP, method, numerics, probes: { middle: ['0.5 m', '0.1 m'] } })
  expectWithin(result.at('probe.middle.dye'), front(0.5, 0.5, 0.05), 0.03)
})

test.each(METHOD_NAMES)('%s follows a value held at the inlet', (method) => {
  const boundaries = { ...STRIP.boundaries, left: { inflow: '0.25 m/d', fixed: { dye: '1 mol/m3' } } }
  const geometry = { ...STRIP.geometry, cells: [40, 1] }
  const result = run({ ...STRIP, method, geometry, boundaries, probes: { middle: ['0.5 m', '0.1 m'] } })
  // Ogata and Banks (1961)
  expectWithin(result.at('probe.middle.dye'), 0.5 + (Math.exp(10) * erfc(1 / Math.sqrt(0.1))) / 2, 0.03)
})

test('a flow that iteration cannot solve is factored', () => {
  const result = run({
    ...{ ...STRIP, method: 'hybrid-dg', schedule: [{ for: '1 min' }], numerics: { step: '1 min' } },
    geometry: { shape: 'rectangle', size: ['1 m', '1 m'], cells: [32, 32] },
    rock: { ...STRIP.rock, permeability: '1[D] * exp(2 * sin(9[1/m] * x + 7[1/m] * y))' },
  })
  expectClose(result.at('liquid.drained'), 0.25 / 1440, 1e-9)
})

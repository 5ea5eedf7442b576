import { expect, test } from 'vitest'
import { pointAt } from '../../../../core/mesh/points.ts'
import { rectangleMesh, trapezoidMesh } from '../../../../core/mesh/regular-meshes.ts'
import type { Point } from '../../../../core/mesh/view-mesh.ts'
import { FractionalGalerkin } from '../../../../core/schemes/fractional-flow/fractional-galerkin.ts'
import type { Condition } from '../../../../core/schemes/fractional-flow/problem.ts'
import { expectClose, expectWithin } from '../../../run-case.ts'
import { FLUIDS, manufactured, march, norms, ordersOf, uniformOre } from './manufactured.ts'

/** As in Chen and Ewing's experiment. */
const SIDES = { left: 'pressures', right: 'fluxes', bottom: 'fluxes', top: 'surface' } as const

test('pressure and saturation converge at the orders that Chen and Ewing print', () => {
  const errors = [10, 20, 40].map((perMetre) => {
    const { problem, exact } = manufactured(rectangleMesh(4, 1, 4 * perMetre, perMetre), FLUIDS, SIDES)
    const { space, flow, saturations } = march(new FractionalGalerkin(problem), 0.5, 5 * perMetre)
    const [s, sx, sy, sz] = [0, 1, 2, 3].map(() => new Float64Array(space.quadrature.count))
    space.interpolate(saturations, s, [sx, sy, sz])
    return {
      p: norms(space.quadrature, (at, _, cell) => flow.pressures[cell] - exact('p')(at, 0.5)),
      s: norms(space.quadrature, (at, point) => s[point] - exact('s')(at, 0.5)),
    }
  })
  const orders = (field: 'p' | 's', norm: 'l2' | 'max') => ordersOf(errors.map((one) => one[field][norm]))
  for (const order of orders('p', 'l2')) expectWithin(order, 1, 0.1)
  expect(Math.min(...orders('p', 'max'))).toBeGreaterThan(0.85)
  expect(Math.min(orders('s', 'l2')[1], orders('s', 'max')[1])).toBeGreaterThan(0.8)
  // A hundredth of the fields, which are about 0.5.
  expect(errors[2].p.max).toBeLessThan(0.005)
  expect(errors[2].s.max).toBeLessThan(0.005)
}, 120_000)

test('a closed column stays at capillary equilibrium, the closer the finer its cells', () => {
  // Both densities are constant to a part in a million.
  const fluids = { ...FLUIDS, airCompressibility: 1e-6 }
  const saturation = ([, , z]: Point) => fluids.saturationAt(0.125 + (10 - 1) * 0.1 * z)
  const drifts = [20, 40, 80].map((cells) => {
    const initial = { saturation, airPressure: ([, , z]: Point) => -0.1 * z }
    const problem = { ...uniformOre(rectangleMesh(0.1, 1, 1, cells)), fluids, patches: [], initial }
    const { saturations, places } = march(new FractionalGalerkin(problem), 5, 100)
    return Math.max(...saturations.map((s, at) => Math.abs(s - saturation(pointAt(places, at)))))
  })
  expect(drifts[2]).toBeLessThan(0.01)
  expect(Math.min(...ordersOf(drifts))).toBeGreaterThan(0.8)
})

const UNIFORM = { saturation: () => 0.5, airPressure: () => 0 }
const given = (flux: number) => ({ flux: () => flux, leakance: 0 })

test('with the flux of water given on all sides, its store changes by the net inflow', () => {
  const mesh = trapezoidMesh(4, 4, 1, 0.1)
  const conditions: Record<string, Condition> = {
    top: { type: 'surface', air: () => 0, water: given(-0.03) },
    bottom: { type: 'fluxes', air: given(-0.01), water: given(0.01) },
    left: { type: 'fluxes', air: given(0), water: given(-0.02) },
  }
  const patches = Object.entries(conditions).map(([side, condition]) => ({
    faces: mesh.faceGroups.get(side)!,
    condition,
  }))
  const scheme = march(
    new FractionalGalerkin({ ...uniformOre(mesh), fluids: FLUIDS, patches, initial: UNIFORM }),
    1,
    50,
  )
  const gain = scheme.cellSaturations.reduce(
    (total, s, cell) => total + 0.3 * mesh.measures[cell] * (s - 0.5),
    0,
  )
  expectClose(gain, 4 * 0.03 - 4 * 0.01 + 0.02, 1e-10)
})

test('on an irrigated surface the air pressure tends to the given one, at first order in the step', () => {
  const misses = [10, 20, 40].map((steps) => {
    const { problem, exact } = manufactured(rectangleMesh(4, 1, 40, 10), FLUIDS, SIDES)
    const { flow } = march(new FractionalGalerkin(problem), 0.5, steps)
    const missOn = flow.open.map(({ face, centre, condition }, at) => {
      const recovered = flow.darcy.facePressure(face) + flow.airExcess(flow.boundary.s[at])
      return condition.type === 'surface' ? Math.abs(recovered - exact('air')(centre, 0.5)) : 0
    })
    return Math.max(...missOn)
  })
  expect(Math.min(...ordersOf(misses))).toBeGreaterThan(0.8)
})

test('a well shares its rate between two layers as their permeabilities, at one level of pressure', () => {
  const mesh = rectangleMesh(2, 1, 10, 4)
  const conditions: Record<string, Condition> = {
    left: { type: 'well', outflow: -0.08, saturation: 0.5 },
    right: { type: 'pressures', air: () => 0, water: () => -0.5 },
  }
  const scheme = new FractionalGalerkin({
    ...uniformOre(mesh),
    permeability: mesh.measures.map((_, cell) => (cell < 20 ? 1 : 3)),
    fluids: { ...FLUIDS, gravity: 0, airCompressibility: 0 },
    patches: Object.entries(conditions).map(([side, condition]) => ({
      faces: mesh.faceGroups.get(side)!,
      condition,
    })),
    initial: UNIFORM,
  })
  const { flow, outflows } = march(scheme, 1, 5)
  // At s = 0.5 the mobilities are 0.4 and 0.5, and the mean permeability is 2.
  for (const face of mesh.faceGroups.get('left')!) {
    expectClose(flow.darcy.facePressure(face) + flow.airExcess(0.5), (0.08 * 2) / (2 * 0.9), 1e-8)
    const share = mesh.faces.from[face] < 20 ? 1 / 8 : 3 / 8
    expectClose(flow.darcy.outflows[mesh.cellFaces.indexOf(face)], -0.08 * share, 1e-8)
  }
  expectClose(outflows[0], (-0.08 * 0.4) / 0.9, 1e-8)
})

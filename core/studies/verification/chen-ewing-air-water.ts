import { pointAt } from '../../mesh/points.ts'
import { rectangleMesh } from '../../mesh/regular-meshes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { FractionalGalerkin } from '../../schemes/fractional-flow/fractional-galerkin.ts'
import { asPrinted, atLeast, atMost, convergence, within } from './checks.ts'
import { FLUIDS, manufactured, march, norms, uniformOre } from './two-phase-fields.ts'
import { together, type Verification } from './verification.ts'

/** As in the paper's experiment. */
const SIDES = { left: 'pressures', right: 'fluxes', bottom: 'fluxes', top: 'surface' } as const

function smoothFields() {
  const levels = [10, 20, 40]
  const rows = levels.map((perMetre) => {
    const { problem, exact } = manufactured(rectangleMesh(4, 1, 4 * perMetre, perMetre), FLUIDS, SIDES)
    const { space, flow, saturations } = march(new FractionalGalerkin(problem), 0.5, 5 * perMetre)
    const [s, sx, sy, sz] = [0, 1, 2, 3].map(() => new Float64Array(space.quadrature.count))
    space.interpolate(saturations, s, [sx, sy, sz])
    const ofP = norms(space.quadrature, (at, _, cell) => flow.pressures[cell] - exact('p')(at, 0.5))
    const ofS = norms(space.quadrature, (at, point) => s[point] - exact('s')(at, 0.5))
    return { 'p, L2': ofP.l2, 'p, max': ofP.max, 's, L2': ofS.l2, 's, max': ofS.max }
  })
  const { table, orders, finestOrder } = convergence('Smooth fields', '1/h', levels, rows)
  const checks = [
    ...orders('p, L2').map((order, at) =>
      asPrinted(within(`L2 order of p, to 1/h = ${levels[at + 1]}`, order, 1, 0.1)),
    ),
    atLeast('Least maximum-norm order of p', Math.min(...orders('p, max')), 0.85),
    atLeast('L2 order of s', finestOrder('s, L2'), 0.8),
    atLeast('Maximum-norm order of s', finestOrder('s, max'), 0.8),
    // A hundredth of the fields, which are about 0.5.
    atMost('Largest error of p or s, 1/h = 40', Math.max(rows[2]['p, max'], rows[2]['s, max']), 0.005),
  ]
  return { checks, tables: [table] }
}

function capillaryEquilibrium() {
  // Both densities are constant to a part in a million.
  const fluids = { ...FLUIDS, airCompressibility: 1e-6 }
  const saturation = ([, , z]: Point) => fluids.saturationAt(0.125 + (10 - 1) * 0.1 * z)
  const levels = [20, 40, 80]
  const rows = levels.map((cells) => {
    const initial = { saturation, airPressure: ([, , z]: Point) => -0.1 * z }
    const problem = { ...uniformOre(rectangleMesh(0.1, 1, 1, cells)), fluids, patches: [], initial }
    const { saturations, places } = march(new FractionalGalerkin(problem), 5, 100)
    return { drift: Math.max(...saturations.map((s, at) => Math.abs(s - saturation(pointAt(places, at))))) }
  })
  const { table, orders } = convergence('A closed column at capillary equilibrium', 'cells', levels, rows)
  const checks = [
    atMost('Drift from equilibrium on 80 cells', rows[2].drift, 0.01),
    atLeast('Least order of the drift', Math.min(...orders('drift')), 0.8),
  ]
  return { checks, tables: [table] }
}

function irrigatedSurface() {
  const levels = [10, 20, 40]
  const rows = levels.map((steps) => {
    const { problem, exact } = manufactured(rectangleMesh(4, 1, 40, 10), FLUIDS, SIDES)
    const { flow } = march(new FractionalGalerkin(problem), 0.5, steps)
    const misses = flow.open.map(({ face, centre, condition }, at) => {
      const recovered = flow.darcy.facePressure(face) + flow.airExcess(flow.boundary.s[at])
      return condition.type === 'surface' ? Math.abs(recovered - exact('air')(centre, 0.5)) : 0
    })
    return { miss: Math.max(...misses) }
  })
  const { table, orders } = convergence('Air pressure on an irrigated surface', 'steps', levels, rows)
  return {
    checks: [atLeast('Least order in time of that pressure', Math.min(...orders('miss')), 0.8)],
    tables: [table],
  }
}

export const chenEwingAirWater: Verification = {
  name: 'fractional-galerkin',
  title: 'Air and water in fractional-flow form',
  source: 'Chen and Ewing (1997)',
  caveat: "The printed scheme is unstable at an open surface, so each step's change is damped there.",
  run: () => together(smoothFields(), capillaryEquilibrium(), irrigatedSurface()),
}

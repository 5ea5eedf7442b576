import { expect, test } from 'vitest'
import { pointAt } from '../../../../core/mesh/points.ts'
import { trapezoidMesh } from '../../../../core/mesh/regular-meshes.ts'
import { MixedFiniteVolumes } from '../../../../core/schemes/fractional-flow/mixed-fv.ts'
import { expectWithin } from '../../../run-case.ts'
import { FLUIDS, manufactured, march, norms, ordersOf } from './manufactured.ts'

test('saturation, pressure and velocity converge at first order on the triangles of a heap', () => {
  const fluids = { ...FLUIDS, airCompressibility: 0 }
  // Fluxes on all sides, as in the paper. A little leakage of air sets the level of the pressure.
  const sides = { left: 'vented', right: 'vented', bottom: 'vented', top: 'vented' } as const
  const errors = [8, 16, 32].map((perMetre) => {
    const { problem, exact } = manufactured(trapezoidMesh(3, 1, 1, 1 / perMetre), fluids, sides)
    const { flow, saturations, places } = march(new MixedFiniteVolumes(problem), 0.5, perMetre)
    const { quadrature } = flow.space
    const [ux, uy, uz] = [0, 1, 2].map(() => new Float64Array(quadrature.count))
    flow.space.interpolate(flow.darcy.outflows, [ux, uy, uz])
    const end = (name: Parameters<typeof exact>[0], at: Parameters<ReturnType<typeof exact>>[0]) =>
      exact(name)(at, 0.5)
    return [
      norms(quadrature, (at, _, cell) => saturations[cell] - end('s', at)),
      norms(quadrature, (at, _, cell) => flow.pressures[cell] - end('p', at)),
      norms(quadrature, (at, point) =>
        Math.hypot(
          ux[point] - end('waterX', at) - end('airX', at),
          uz[point] - end('waterZ', at) - end('airZ', at),
        ),
      ),
      // At centroids alone, which leaves out the error of drawing a field in steps.
      norms(quadrature, (_, __, cell) => saturations[cell] - end('s', pointAt(places, cell))),
    ].map(({ l2 }) => l2)
  })
  for (const measure of errors[0].keys()) {
    expectWithin(ordersOf(errors.map((one) => one[measure]))[1], 1, 0.15)
    expect(errors[2][measure]).toBeLessThan(0.02)
  }
}, 60_000)

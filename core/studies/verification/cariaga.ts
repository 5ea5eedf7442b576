import { pointAt } from '../../mesh/points.ts'
import { trapezoidMesh } from '../../mesh/regular-meshes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { MixedFiniteVolumes } from '../../schemes/fractional-flow/mixed-fv.ts'
import { atMost, convergence, within } from './checks.ts'
import { runCase } from './run-case.ts'
import { FLUIDS, manufactured, march, norms } from './two-phase-fields.ts'
import { together, type Verification } from './verification.ts'

const DAY = 86400

/** Day, saturation at P1 and P2, and m³ drained: a separate solution with passive air on 5 cm cells. */
const WETTING = [
  [1, 0.691, 0.474, 0.0714],
  [2, 0.704, 0.659, 0.142],
  [5, 0.706, 0.706, 2.35],
  [10, 0.706, 0.706, 11.5],
  [20, 0.706, 0.706, 30.68],
]

/** The largest misses of a run of the paper's heap. `at` gives a series at a time. */
export function wettingErrors(at: (name: string, time: number) => number) {
  const worst = (name: string, column: number) =>
    Math.max(...WETTING.map((row) => Math.abs(at(name, row[0] * DAY) - row[column])))
  const saturation = Math.max(worst('probe.P1.saturation', 1), worst('probe.P2.saturation', 2))
  return { saturation, drained: worst('solution.drained', 3) }
}

function heap(text: string, method: string) {
  const run = runCase(text, [`method=${method}`])
  const { saturation, drained } = wettingErrors(run.at)
  const checks = [
    atMost(`The heap by ${method}: largest miss in saturation`, saturation, 0.015),
    atMost(`The heap by ${method}: largest miss in m3 drained`, drained, 0.15),
    atMost(`The heap by ${method}: error of the balance`, run.imbalance, 1e-8),
  ]
  return { checks }
}

function smoothFields() {
  const fluids = { ...FLUIDS, airCompressibility: 0 }
  // Fluxes on all sides, as in the paper. A little leakage of air sets the level of the pressure.
  const sides = { left: 'vented', right: 'vented', bottom: 'vented', top: 'vented' } as const
  const levels = [8, 16, 32]
  const rows = levels.map((perMetre) => {
    const { problem, exact } = manufactured(trapezoidMesh(3, 1, 1, 1 / perMetre), fluids, sides)
    const { flow, saturations, places } = march(new MixedFiniteVolumes(problem), 0.5, perMetre)
    const { quadrature } = flow.space
    const [ux, uy, uz] = [0, 1, 2].map(() => new Float64Array(quadrature.count))
    flow.space.interpolate(flow.darcy.outflows, [ux, uy, uz])
    const end = (name: Parameters<typeof exact>[0], at: Point) => exact(name)(at, 0.5)
    return {
      s: norms(quadrature, (at, _, cell) => saturations[cell] - end('s', at)).l2,
      p: norms(quadrature, (at, _, cell) => flow.pressures[cell] - end('p', at)).l2,
      u: norms(quadrature, (at, point) =>
        Math.hypot(
          ux[point] - end('waterX', at) - end('airX', at),
          uz[point] - end('waterZ', at) - end('airZ', at),
        ),
      ).l2,
      // This leaves out the error of drawing a field in steps.
      's at centroids': norms(
        quadrature,
        (_, __, cell) => saturations[cell] - end('s', pointAt(places, cell)),
      ).l2,
    }
  })
  const { table } = convergence("Smooth fields on a heap's triangles, L2", '1/h', levels, rows)
  const checks = table.columns.flatMap(({ label, errors, orders }) => [
    within(`Order of ${label}`, orders[1], 1, 0.15),
    atMost(`Error of ${label}, 1/h = 32`, errors[2], 0.02),
  ])
  return { checks, tables: [table] }
}

export const cariaga: Verification = {
  name: 'mixed-fv',
  title: 'Solution and air in a heap',
  source: 'Cariaga, Concha and Sepúlveda (2007)',
  run(depth, readAsset) {
    const methods = depth === 'full' ? ['fv', 'mixed-fv'] : []
    return together(
      ...methods.map((one) => heap(readAsset('examples/heap-wetting.yaml'), one)),
      smoothFields(),
    )
  },
}

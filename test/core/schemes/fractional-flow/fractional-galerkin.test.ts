import { test } from 'vitest'
import { rectangleMesh, trapezoidMesh } from '../../../../core/mesh/regular-meshes.ts'
import { FractionalGalerkin } from '../../../../core/schemes/fractional-flow/fractional-galerkin.ts'
import type { Condition } from '../../../../core/schemes/fractional-flow/problem.ts'
import { expectClose } from '../../../run-case.ts'
import { FLUIDS, march, uniformOre } from '../../../../core/studies/verification/two-phase-fields.ts'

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

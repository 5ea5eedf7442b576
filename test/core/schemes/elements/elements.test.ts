import { expect, test } from 'vitest'
import { Arena } from '../../../../core/kernels/arena.ts'
import { elementMesh, outerFacesOf, type ElementMesh } from '../../../../core/mesh/element-mesh.ts'
import { cellContaining } from '../../../../core/mesh/face-mesh.ts'
import { dot, pointAt } from '../../../../core/mesh/points.ts'
import { rectangleMesh, tetrahedralBox, trapezoidMesh } from '../../../../core/mesh/regular-meshes.ts'
import type { Point } from '../../../../core/mesh/view-mesh.ts'
import { assembleMatrix, assembleVector } from '../../../../core/schemes/elements/assembler.ts'
import { HybridDarcy } from '../../../../core/schemes/elements/hybrid-darcy.ts'
import { LagrangeSpace, nodalWeights } from '../../../../core/schemes/elements/lagrange.ts'
import { Quadrature } from '../../../../core/schemes/elements/quadrature.ts'
import { RaviartThomasSpace } from '../../../../core/schemes/elements/raviart-thomas.ts'
import { cellCouplings, SparseSystem } from '../../../../core/schemes/sparse-system.ts'
import { norms } from '../../../../core/studies/verification/two-phase-fields.ts'

function bentSquare(cells: number): ElementMesh {
  const { points, corners, count } = rectangleMesh(1, 1, cells, cells)
  const bend = (at: number) => 0.1 * Math.sin(Math.PI * points[at]) * Math.sin(Math.PI * points[at + 2])
  return elementMesh({
    dimension: 2,
    points: points.map((value, at) => (at % 3 === 0 ? value + bend(at) : value)),
    cells: Array.from({ length: count }, (_, cell) => [...corners.subarray(4 * cell, 4 * cell + 4)]),
  })
}

const MESHES = [
  ['triangles', (cells: number) => trapezoidMesh(1, 1, 1, 1 / cells / 2)],
  ['quadrilaterals', (cells: number) => bentSquare(2 * cells)],
  ['tetrahedra', (cells: number) => tetrahedralBox([1, 1, 1], [cells, cells, cells])],
] as const

/** −∇²p = 3 p */
const pressure = ([x, , z]: Point) => Math.sin(2 * x) * Math.exp(z)
const velocity = (at: Point): Point => [-2 * Math.cos(2 * at[0]) * Math.exp(at[2]), 0, -pressure(at)]
const fieldsOn = ({ count }: Quadrature) => [0, 1, 2, 3].map(() => new Float64Array(count))

test.each(MESHES)('continuous elements on %s converge at second order', (_, meshOf) => {
  const [coarse, fine] = [4, 8].map(meshOf).map((mesh) => {
    const space = new LagrangeSpace(new Quadrature(mesh))
    const system = new SparseSystem(new Arena(), space.size, cellCouplings(mesh, space.unknowns), 'auto')
    assembleMatrix(system, space, (u, v) => dot(u.grad, v.grad))
    assembleVector(
      space,
      (v, at) => 3 * pressure(pointAt(space.quadrature.positions, at.point)) * v.value,
      system.rightSide,
    )
    for (const face of outerFacesOf(mesh)) {
      for (const corner of mesh.faces.corners.subarray(mesh.dimension * face, mesh.dimension * (face + 1)))
        system.fix(corner, pressure(pointAt(mesh.points, corner)))
    }
    const nodal = new Float64Array(space.size)
    expect(system.solve(nodal, 1e-10)).toBe(true)
    const [values, gx, gy, gz] = fieldsOn(space.quadrature)
    space.interpolate(nodal, values, [gx, gy, gz])
    return norms(space.quadrature, (at, point) => values[point] - pressure(at)).l2
  })
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.85)
  expect(fine).toBeLessThan(0.02)
})

test.each(MESHES)('mixed elements on %s give the velocity at first order', (_, meshOf) => {
  const [coarse, fine] = [4, 8].map(meshOf).map((mesh) => {
    const space = new RaviartThomasSpace(new Quadrature(mesh))
    const darcy = new HybridDarcy(new Arena(), space, 'auto', [])
    for (const face of outerFacesOf(mesh)) {
      const [centre, normal] = [pointAt(mesh.faces.centres, face), pointAt(mesh.faces.normals, face)]
      if (normal[2] > 0.5) darcy.givePressure(face, pressure(centre))
      else darcy.giveFlux(face, dot(velocity(centre), normal) - pressure(centre), 1)
    }
    const [conductivity, weight, storage] = [1, 0, 2].map((value) => new Float64Array(mesh.count).fill(value))
    const source = weight.map((_, cell) => 5 * pressure(pointAt(mesh.centres, cell)))
    expect(darcy.solve({ conductivity, weight, storage, source })).toBe(true)
    const [ux, uy, uz] = fieldsOn(space.quadrature)
    space.interpolate(darcy.outflows, [ux, uy, uz])
    return norms(space.quadrature, (at, point) =>
      Math.hypot(ux[point] - velocity(at)[0], uy[point], uz[point] - velocity(at)[2]),
    ).l2
  })
  expect(Math.log2(coarse / fine)).toBeGreaterThan(0.9)
  expect(fine).toBeLessThan(0.4)
})

test.each(MESHES)('the nodal weights of a point in %s give back its coordinates', (_, meshOf) => {
  const mesh = meshOf(2)
  const point: Point = [0.41, mesh.dimension === 3 ? 0.2 : 0, 0.67]
  const weights = [...nodalWeights(mesh, cellContaining(mesh, point)!, point)]
  for (const axis of [0, 1, 2])
    expect(weights.reduce((sum, [at, weight]) => sum + weight * mesh.points[3 * at + axis], 0)).toBeCloseTo(
      point[axis],
      12,
    )
})

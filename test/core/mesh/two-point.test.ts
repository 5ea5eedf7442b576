import { expect, test } from 'vitest'
import { elementMesh } from '../../../core/mesh/element-mesh.ts'
import { pointAt } from '../../../core/mesh/points.ts'
import { rectangleMesh, tetrahedralBox, trapezoidMesh } from '../../../core/mesh/regular-meshes.ts'
import { twoPointMesh } from '../../../core/mesh/two-point.ts'

const total = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0)

test.each([
  ['rectangles', rectangleMesh(3, 2, 6, 5), 12, 6],
  ['triangles in a rectangle', trapezoidMesh(3, 3, 2, 0.25), 12, 6],
  ['triangles in a trapezoid', trapezoidMesh(10, 4, 2, 0.3), 28, 8],
  ['tetrahedra', tetrahedralBox([3, 2, 1], [3, 2, 2]), 6, 6],
])('%s fill their shape, and each holds its own centroid', (_, elements, volume, top) => {
  const mesh = twoPointMesh(elements, 2)
  expect(total(mesh.volumes)).toBeCloseTo(volume, 10)
  const tops = mesh.outerFaces.filter(({ groups }) => groups.includes('top'))
  expect(total(tops.map(({ area }) => area))).toBeCloseTo(top, 10)
  expect(Math.min(...mesh.faces.fromDistance, ...mesh.faces.toDistance)).toBeGreaterThan(0)
  const cells = [...mesh.volumes.keys()]
  expect(cells.map((cell) => mesh.cellContaining(pointAt(elements.centres, cell)))).toEqual(cells)
  expect(mesh.cellContaining([-0.1, 0, 0.5])).toBeUndefined()
})

/** Two triangles on the edge from (-1, 0) to (1, 0), with their tips at the given heights. */
function kite(below: number, above: number) {
  const points = Float64Array.of(-1, 0, 0, 1, 0, 0, 0, 0, -below, 0, 0, above)
  const cells = [2, 3].map((tip) => [0, 1, tip])
  return twoPointMesh(elementMesh({ dimension: 2, points, cells }), 1)
}

test('a Delaunay pair has the distance of its circumcentres, even with an obtuse triangle', () => {
  const { faces, normalZ, skewness } = kite(3, 0.5)
  // The circumcentre under a tip of height h lies (h² - 1) / 2h from the edge.
  expect(faces.fromDistance[0] + faces.toDistance[0]).toBeCloseTo(8 / 6 - 0.75, 12)
  expect(faces.toDistance[0]).toBeGreaterThan(0)
  expect([faces.axis[0], normalZ[0], skewness]).toEqual([2, 1, 0])
})

test('right and non-Delaunay pairs keep a small distance, and only the second count as skewed', () => {
  const [right, wrong] = [kite(1, 1), kite(0.5, 0.5)]
  for (const { faces } of [right, wrong]) {
    expect(faces.fromDistance[0]).toBeGreaterThan(0)
    expect(faces.fromDistance[0]).toBeLessThan(1e-3)
  }
  expect([right.skewness, wrong.skewness]).toEqual([0, Math.PI / 2])
})

test('sheared quadrilaterals are skewed by their angle of shear', () => {
  const points = Float64Array.of(0, 0, 0, 1, 0, 0, 2, 0, 0, 1, 0, 1, 2, 0, 1, 3, 0, 1)
  const cells = [0, 1].map((at) => [at, at + 1, at + 4, at + 3])
  expect(twoPointMesh(elementMesh({ dimension: 2, points, cells }), 1).skewness).toBeCloseTo(Math.PI / 4, 12)
})

import { expect, test } from 'vitest'
import { ticksBetween } from '../../core/maths/ticks.ts'
import { boundsOf } from '../../core/mesh/bounds.ts'
import { pointAt } from '../../core/mesh/points.ts'
import { cameraFor, openingView, placementOf, POSES } from '../../renderer/viewer/camera.ts'
import { shownCells, type CellFilter } from '../../renderer/viewer/cell-filter.ts'
import { facesOf, outerFaces } from '../../renderer/viewer/faces.ts'
import { cellAt } from '../../renderer/viewer/picking.ts'
import { box, tetrahedra } from '../main/reports/records.ts'

const CUBE = box(3, 3, 3)
const INDICES = Float64Array.from({ length: 27 }, (_, cell) => cell)
const { low, high } = boundsOf(CUBE)
const middle = (axis: number) => (low[axis] + high[axis]) / 2
const shown = (filter: CellFilter) => shownCells(CUBE, INDICES, filter)
const kept = (filter: CellFilter) => [...INDICES].filter((cell) => shown(filter)?.[cell])

test('only the outside of the shown cells is drawn', () => {
  expect(outerFaces(facesOf(CUBE))).toHaveLength(6 * 9)
  expect(outerFaces(facesOf(CUBE), shown({ atLeast: 13, atMost: 13 }))).toHaveLength(6)
  const pair = {
    ...CUBE,
    cornerStarts: Int32Array.of(0, 4, 8),
    corners: Int32Array.of(0, 1, 4, 16, 4, 1, 16, 21),
  }
  expect(outerFaces(facesOf(pair))).toHaveLength(6)
  // Four corners are a polygon, unless the mesh is solid.
  expect(outerFaces(facesOf({ ...pair, dimension: 2 }))).toHaveLength(2)
})

test('a slice keeps the cells that its plane crosses, and a cut those behind it too', () => {
  expect(kept({ plane: { axis: 2, at: middle(2), keeps: 'slice' } })).toEqual([...INDICES.slice(9, 18)])
  expect(kept({ plane: { axis: 2, at: middle(2), keeps: 'cut' }, atMost: 19 })).toEqual([
    ...INDICES.slice(9, 20),
  ])
  expect(kept({ plane: { axis: 1, at: middle(1), keeps: 'cut' }, atMost: 8 })).toEqual([3, 4, 5, 6, 7, 8])
})

test('a click finds the nearest shown cell, from every side and at any stretch', () => {
  const placement = placementOf({ low, high }, undefined, 5)
  const faces = facesOf(CUBE)
  function picked(view: keyof typeof POSES, filter: CellFilter = {}, cell = 13) {
    const camera = cameraFor(
      placement,
      { ...POSES[view], pan: [30, -20], zoom: 2 },
      { width: 800, height: 500 },
      { left: 70, right: 9, top: 5, bottom: 40 },
    )
    return cellAt(
      camera.project(pointAt(CUBE.centres, cell)),
      { points: CUBE.points, faces, outer: outerFaces(faces, shown(filter)) },
      placement,
      camera,
    )
  }
  expect([picked('Front'), picked('Side'), picked('Top')]).toEqual([10, 14, 4])
  expect(picked('3-D', { atLeast: 13, atMost: 13 })).toBe(13)
  expect(picked('Top', { atLeast: 13, atMost: 13 }, 0)).toBeUndefined()
})

test('a mesh that is one cell thick is seen face-on', () => {
  const meshes = [box(3, 1, 3), box(3, 3, 1), box(1, 3, 3), tetrahedra(CUBE)]
  expect(meshes.map((mesh) => openingView(mesh, boundsOf(mesh)))).toEqual(['Front', 'Top', 'Side', '3-D'])
})

test('ticks are round and lie within the range', () => {
  expect(ticksBetween(-21, 0, 2)).toEqual([-20, -10, 0])
  expect(ticksBetween(5, 5, 4)).toEqual([5])
})

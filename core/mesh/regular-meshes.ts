import { indicesOf, upTo } from '../maths/indices.ts'
import type { Triple } from './grid.ts'
import { elementMesh, outerFacesOf, type ElementMesh, type MeshParts } from './element-mesh.ts'
import { pointAt } from './points.ts'
import type { Point } from './view-mesh.ts'

function sideFacing([x, y, z]: Point): string {
  if (Math.abs(x) > 1e-9) return x < 0 ? 'left' : 'right'
  if (Math.abs(y) > 1e-9) return y < 0 ? 'front' : 'back'
  return z < 0 ? 'bottom' : 'top'
}

/** With the face groups left, right, bottom and top, and in a solid front and back. */
function withNamedSides(parts: MeshParts): ElementMesh {
  const mesh = elementMesh(parts)
  const faceGroups = new Map<string, number[]>()
  for (const face of outerFacesOf(mesh)) {
    const side = sideFacing(pointAt(mesh.faces.normals, face))
    if (!faceGroups.get(side)?.push(face)) faceGroups.set(side, [face])
  }
  return { ...mesh, faceGroups }
}

/** Rectangles between lines, counted along x and then up, each made into cells by `cut`. */
export function flatMesh(
  xs: readonly number[],
  zs: readonly number[],
  cut: (corners: number[]) => number[][],
) {
  const points = Float64Array.from(zs.flatMap((z) => xs.flatMap((x) => [x, 0, z])))
  const columns = xs.length - 1
  const cells = Array.from({ length: columns * (zs.length - 1) }, (_, cell) => {
    const low = cell + Math.floor(cell / columns)
    return cut([low, low + 1, low + columns + 2, low + columns + 1])
  })
  return withNamedSides({ dimension: 2, points, cells: cells.flat() })
}

/** Equal rectangles from the origin, counted along x and then up. */
export function rectangleMesh(width: number, height: number, columns: number, rows: number): ElementMesh {
  const lines = (length: number, count: number) => upTo(count + 1).map((at) => (length * at) / count)
  return flatMesh(lines(width, columns), lines(height, rows), (corners) => [corners])
}

/**
 * A symmetric trapezoid with its left toe at the origin, or a rectangle, in rows of triangles about `size`
 * wide. Each line of points is set off by half a space from the last, so that triangles inside are acute.
 */
export function trapezoidMesh(base: number, top: number, height: number, size: number): ElementMesh {
  const rows = Math.max(1, Math.round(height / size))
  const spaces = Math.max(1, Math.round(top / size))
  const space = top / spaces
  const points: number[] = []
  const lines = upTo(rows + 1).map((row) => {
    const toe = (((base - top) / 2) * row) / rows
    const stagger = ((rows - row) % 2) / 2
    const first = Math.ceil((toe - (base - top) / 2) / space + 0.4 - stagger) + stagger
    const inner = upTo(Math.max(0, Math.round(spaces - 2 * first) + 1))
    const xs = [toe, ...inner.map((at) => (base - top) / 2 + (first + at) * space), base - toe]
    return xs.map((x) => points.push(x, 0, (height * row) / rows) / 3 - 1)
  })
  const cells = upTo(rows).flatMap((row) => {
    const [low, high] = [lines[row], lines[row + 1]]
    const middle = (line: number[], at: number) =>
      at + 1 < line.length ? points[3 * line[at]] + points[3 * line[at + 1]] : Infinity
    let [i, j] = [0, 0]
    // Taking the edges of two lines in the order of their middles gives the Delaunay triangles between them.
    return upTo(low.length + high.length - 2).map(() =>
      middle(low, i) < middle(high, j) ? [low[i], low[++i], high[j]] : [low[i], high[j], high[++j]],
    )
  })
  return withNamedSides({ dimension: 2, points: Float64Array.from(points), cells })
}

/** The orders in which a path along a brick's edges can take the three axes: one tetrahedron each. */
const PATHS = ['012', '021', '102', '120', '201', '210'].map((path) => Array.from(path, Number))

/** A box from the origin, with six tetrahedra in each of its equal bricks. */
export function tetrahedralBox(size: Triple<number>, counts: Triple<number>): ElementMesh {
  const strides = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)]
  const along = counts.map((count) => count + 1)
  const all = upTo(strides[2] * (counts[2] + 1))
  const points = all.flatMap((point) =>
    indicesOf(point, along).map((at, axis) => (size[axis] * at) / counts[axis]),
  )
  const cells = all
    .filter((point) => indicesOf(point, along).every((at, axis) => at < counts[axis]))
    .flatMap((start) =>
      PATHS.map((path) => {
        let corner = start
        return [start, ...path.map((axis) => (corner += strides[axis]))]
      }),
    )
  return withNamedSides({ dimension: 3, points: Float64Array.from(points), cells })
}

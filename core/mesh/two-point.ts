import { Faces, type CellMesh } from './cell-mesh.ts'
import { cornersOf } from './cell-shapes.ts'
import type { ElementMesh } from './element-mesh.ts'
import { cellContaining } from './face-mesh.ts'
import { cross, difference, dot, pointAt } from './points.ts'
import type { Point } from './view-mesh.ts'

export interface OuterFace {
  readonly cell: number
  readonly area: number
  /** From the cell's node. */
  readonly distance: number
  readonly normal: Point
  readonly centre: Point
  readonly groups: string[]
}

/** Inner and outer faces each keep the order that they have in the element mesh. */
export interface TwoPointMesh extends CellMesh {
  /** Per inner face: the vertical part of its unit normal, from `from` to `to`. */
  readonly normalZ: Float64Array
  readonly outerFaces: OuterFace[]
  cellContaining(point: Point): number | undefined
  /** rad; the mean by area of the angle between a face's normal and the line through its cells' nodes. */
  readonly skewness: number
}

/** The least distance to a face, as a share of the centroid's. Right triangles would otherwise have none. */
const FLOOR = 1e-3

/** Where a cell's value stands. Lines between circumcentres are normal to the edges that they cross. */
export function nodeOf(mesh: ElementMesh, cell: number): Point {
  const corners = cornersOf(mesh, cell)
  if (corners.length > 3) return pointAt(mesh.centres, cell)
  const [a, b, c] = [corners[0], difference(corners[1], corners[0]), difference(corners[2], corners[0])]
  const [bb, cc, twice] = [dot(b, b), dot(c, c), 2 * (b[0] * c[2] - b[2] * c[0])]
  return [a[0] + (bb * c[2] - cc * b[2]) / twice, 0, a[2] + (cc * b[0] - bb * c[0]) / twice]
}

/** The mesh for two-point fluxes. `thickness` [m] is that of a flat mesh; a solid one has no use for it. */
export function twoPointMesh(mesh: ElementMesh, thickness: number): TwoPointMesh {
  const depth = mesh.dimension === 2 ? thickness : 1
  const nodes = Array.from({ length: mesh.count }, (_, cell) => nodeOf(mesh, cell))
  const groups = new Map<number, string[]>()
  for (const [name, members] of mesh.faceGroups) {
    for (const face of members) groups.set(face, [...(groups.get(face) ?? []), name])
  }

  const faces = new Faces()
  const outerFaces: OuterFace[] = []
  const normalZ: number[] = []
  let [skewed, innerArea] = [0, 0]
  mesh.faces.from.forEach((from, face) => {
    const [to, area] = [mesh.faces.to[face], depth * mesh.faces.measures[face]]
    const [normal, centre] = [pointAt(mesh.faces.normals, face), pointAt(mesh.faces.centres, face)]
    const behind = (point: Point) => dot(difference(centre, point), normal)
    const floorOf = (cell: number) => FLOOR * Math.abs(behind(pointAt(mesh.centres, cell)))
    const near = Math.max(behind(nodes[from]), floorOf(from))
    if (to < 0) {
      outerFaces.push({ cell: from, area, distance: near, normal, centre, groups: groups.get(face) ?? [] })
      return
    }
    const far = Math.max(-behind(nodes[to]), floorOf(to))
    const line = difference(nodes[to], nodes[from])
    const [along, floor] = [dot(line, normal), floorOf(from) + floorOf(to)]
    // An obtuse triangle's circumcentre lies beyond its edge, so the halves are scaled to the true distance.
    const widthPerHalf = (2 * Math.max(along, floor)) / (near + far)
    const sizes = normal.map(Math.abs)
    faces.add(from, to, sizes.indexOf(Math.max(...sizes)), area, near * widthPerHalf, far * widthPerHalf)
    normalZ.push(normal[2])
    // Nodes in the wrong order, as in a pair that is not Delaunay, count as the worst case.
    const across = Math.hypot(...cross(line, normal))
    skewed += area * (along < -floor ? Math.PI / 2 : Math.atan2(across, Math.max(along, floor)))
    innerArea += area
  })
  return {
    ...{ count: mesh.count, faces, outerFaces, view: mesh.view },
    volumes: mesh.measures.map((measure) => depth * measure),
    normalZ: Float64Array.from(normalZ),
    cellContaining: (point) => cellContaining(mesh, point),
    skewness: innerArea > 0 ? skewed / innerArea : 0,
  }
}

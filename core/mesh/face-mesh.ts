import type { ElementFaces, ElementMesh } from './element-mesh.ts'
import { pointAt } from './points.ts'
import type { Point } from './view-mesh.ts'

/** Cells of any shape, known only by their faces. */
export interface FaceMesh extends Pick<
  ElementMesh,
  'dimension' | 'count' | 'measures' | 'centres' | 'faceGroups' | 'view'
> {
  readonly faces: Omit<ElementFaces, 'corners'>
}

export const hasElements = (mesh: FaceMesh): mesh is ElementMesh => 'corners' in mesh

/** Every cell that holds a point or touches it. Cells are convex. */
export function cellsAround({ faces, measures, dimension }: FaceMesh, point: Point): number[] {
  const isOutside = new Uint8Array(measures.length)
  for (let face = 0; face < faces.count; face++) {
    const [centre, normal] = [pointAt(faces.centres, face), pointAt(faces.normals, face)]
    const beyond = normal.reduce((total, part, axis) => total + part * (point[axis] - centre[axis]), 0)
    const slack = 1e-9 * measures[faces.from[face]] ** (1 / dimension)
    if (beyond > slack) isOutside[faces.from[face]] = 1
    if (beyond < -slack && faces.to[face] >= 0) isOutside[faces.to[face]] = 1
  }
  return [...measures.keys()].filter((cell) => !isOutside[cell])
}

/** The first of them. A flat mesh takes no notice of y. */
export const cellContaining = (mesh: FaceMesh, point: Point): number | undefined =>
  cellsAround(mesh, point).at(0)

import { cellShape, FACE_CORNERS } from '../../core/mesh/cell-shapes.ts'
import type { ViewMesh } from '../../core/mesh/view-mesh.ts'

/** The faces of all cells. Each has four corners; a triangle repeats one. */
export interface Faces {
  readonly corners: Int32Array
  readonly cell: Int32Array
  /** The cell on the other side, or -1. */
  readonly neighbour: Int32Array
}

function findNeighbours(corners: Int32Array, cell: Int32Array, points: number): Int32Array {
  const neighbour = new Int32Array(cell.length).fill(-1)
  // Faces that still lack a partner, in a linked list for each lowest corner.
  const first = new Int32Array(points).fill(-1)
  const next = new Int32Array(cell.length)
  function isWithin(face: number, other: number): boolean {
    for (let at = 4 * face; at < 4 * face + 4; at++) {
      let isFound = false
      for (let on = 4 * other; on < 4 * other + 4; on++) isFound ||= corners[on] === corners[at]
      if (!isFound) return false
    }
    return true
  }
  for (let face = 0; face < cell.length; face++) {
    const lowest = Math.min(
      corners[4 * face],
      corners[4 * face + 1],
      corners[4 * face + 2],
      corners[4 * face + 3],
    )
    let other = first[lowest]
    while (
      other >= 0 &&
      !(neighbour[other] < 0 && cell[other] !== cell[face] && isWithin(face, other) && isWithin(other, face))
    )
      other = next[other]
    if (other >= 0) {
      neighbour[face] = cell[other]
      neighbour[other] = cell[face]
    } else {
      next[face] = first[lowest]
      first[lowest] = face
    }
  }
  return neighbour
}

export function facesOf(mesh: ViewMesh): Faces {
  const { cornerStarts, corners, points } = mesh
  const cells = cornerStarts.length - 1
  const all = new Int32Array(4 * FACE_CORNERS.hexahedron.length * cells)
  const owners = new Int32Array(FACE_CORNERS.hexahedron.length * cells)
  let count = 0
  for (let cell = 0; cell < cells; cell++) {
    const start = cornerStarts[cell]
    for (const face of FACE_CORNERS[cellShape(mesh, cell)]) {
      for (let at = 0; at < 4; at++)
        all[4 * count + at] = corners[start + face[Math.min(at, face.length - 1)]]
      owners[count++] = cell
    }
  }
  const faces = { corners: all.subarray(0, 4 * count), cell: owners.subarray(0, count) }
  return { ...faces, neighbour: findNeighbours(faces.corners, faces.cell, points.length / 3) }
}

/** The faces that bound the shown cells: no other can be seen. Without `shown`, all cells are. */
export function outerFaces({ cell, neighbour }: Faces, shown?: Uint8Array): Int32Array {
  const isShown = (one: number) => one >= 0 && (!shown || shown[one] === 1)
  const outer: number[] = []
  for (let face = 0; face < cell.length; face++)
    if (isShown(cell[face]) && !isShown(neighbour[face])) outer.push(face)
  return Int32Array.from(outer)
}

import type { Point, ViewMesh } from './view-mesh.ts'

/** A box between two corners, in the coordinates of a view. */
export interface Bounds {
  readonly low: Point
  readonly high: Point
}

/** Of the points that cells use; a mesh may list others. */
export function boundsOf({ points, corners }: ViewMesh): Bounds {
  const low: [number, number, number] = [Infinity, Infinity, Infinity]
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity]
  for (const corner of corners) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], points[3 * corner + axis])
      high[axis] = Math.max(high[axis], points[3 * corner + axis])
    }
  }
  return { low, high }
}

import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { difference, dot, meanOf, pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { leastSquares } from './gradients.ts'

/** For each point of a mesh: cells, and the weights of their values in a fit that is exact for a linear field. */
export function vertexStencils(
  mesh: ElementMesh,
  nodes: readonly Point[],
): { cells: number[]; weights: number[] }[] {
  const { faces, cornerStarts, corners, cellFaces } = mesh
  const around = Array.from({ length: mesh.points.length / 3 }, (): number[] => [])
  for (let cell = 0; cell < mesh.count; cell++)
    for (let slot = cornerStarts[cell]; slot < cornerStarts[cell + 1]; slot++)
      around[corners[slot]].push(cell)
  const onBoundary = new Set(faces.corners.filter((_, at) => faces.to[Math.floor(at / mesh.dimension)] < 0))
  const widened = (cells: readonly number[]) => {
    const sides = cells.flatMap((cell) => [...cellFaces.subarray(cornerStarts[cell], cornerStarts[cell + 1])])
    return [...new Set(sides.flatMap((face) => [faces.from[face], faces.to[face]]))].filter(
      (cell) => cell >= 0,
    )
  }
  return around.map((touching, point) => {
    // The nodes round a point of the boundary may all lie on one line.
    const cells = onBoundary.has(point) ? widened(widened(touching)) : touching
    const middle = meanOf(cells.map((cell) => nodes[cell]))
    const slopes = leastSquares(
      cells.map((cell) => difference(nodes[cell], middle)),
      () => 1,
    )
    const offset = difference(pointAt(mesh.points, point), middle)
    return { cells, weights: slopes.map((slope) => 1 / cells.length + dot(slope, offset)) }
  })
}

import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { byAxis } from '../../mesh/points.ts'
import { CORNERS, MEASURES, ruleOf, shapeOf, type Shape } from '../../mesh/quadrature-rules.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { ElementSites, type Layout } from './element-sites.ts'
import type { Context } from './sites.ts'

export const emptyLayout = (): Layout => ({ cells: [], local: [[], [], []], weights: [], faces: [] })

export function addSite(layout: Layout, cell: number, at: Point, weight: number): void {
  layout.cells.push(cell)
  layout.weights.push(weight)
  for (let axis = 0; axis < 3; axis++) layout.local[axis].push(at[axis])
}

/** Gauss points in every cell, exact up to `degree`. */
export function cellSites(context: Context, mesh: ElementMesh, degree: number | 'corners'): ElementSites {
  const layout = emptyLayout()
  const rules = new Map(
    (['triangle', 'square', 'tetrahedron'] as Shape[]).map((one) => [one, ruleOf(one, degree)]),
  )
  for (let cell = 0; cell < mesh.count; cell++)
    for (const { at, weight } of rules.get(shapeOf(mesh, cell)) ?? []) addSite(layout, cell, at, weight)
  return new ElementSites(context, mesh, layout)
}

/** Gauss points on one side of every cell, or on the mesh's outer faces. */
export function sideSites(
  context: Context,
  mesh: ElementMesh,
  degree: number,
  side: number | 'outer',
): ElementSites {
  const layout = emptyLayout()
  const faceShape = mesh.dimension === 3 ? 'triangle' : 'line'
  const rule = ruleOf(faceShape, degree)
  for (let cell = 0; cell < mesh.count; cell++) {
    const corners = CORNERS[shapeOf(mesh, cell)]
    for (let k = 0; k < corners.length; k++) {
      const face = mesh.cellFaces[mesh.cornerStarts[cell] + k]
      if (side === 'outer' ? mesh.faces.to[face] >= 0 : k !== side) continue
      const [p, q, r = p] =
        mesh.dimension === 3 ? corners.toSpliced(k, 1) : [corners[k], corners[(k + 1) % corners.length]]
      for (const { at, weight } of rule) {
        const place = byAxis((axis) => p[axis] + at[0] * (q[axis] - p[axis]) + at[1] * (r[axis] - p[axis]))
        addSite(layout, cell, place, (weight * mesh.faces.measures[face]) / MEASURES[faceShape])
        layout.faces.push(face)
      }
    }
  }
  return new ElementSites(context, mesh, layout, { side: side === 'outer' ? undefined : side })
}

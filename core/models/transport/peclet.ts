import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { totals } from '../../schemes/forms/gauges.ts'
import { Context, PointSites } from '../../schemes/forms/sites.ts'
import { applied, length, vector } from '../../schemes/forms/tensors.ts'
import type { TransportProblem } from '../../schemes/transport/problem.ts'
import type { Solution } from '../../schemes/transport/scheme.ts'

/**
 * Makes a reader of |u| h / D, with h and D along the flow: a mean weighted by the flow, and the largest of any
 * component. Above 2, the cells are too large for the dispersion.
 */
export function cellPeclet(
  { mesh, components }: TransportProblem<FaceMesh>,
  solution: Solution,
): () => number {
  const context = new Context()
  const { faces, measures, centres, count } = mesh
  const at = new PointSites(context, [...measures.keys()], centres, measures)
  const [x, y, z, through] = [0, 1, 2, 3].map(() => context.arena.doubles(count))
  const values = components.map(() => context.arena.doubles(count))
  const u = vector((axis) => at.variable([x, y, z][axis]))
  const speed = length(u)
  const width = f`${at.weight} * ${speed} / (${at.variable(through)} + 1e-200)`
  const c = values.map((one) => at.variable(one))
  const spreading = components.map((one) => f`${dot(u, applied(one.dispersion(at, u, c), u))} / ${speed}`)
  const read = totals(at, [f`${dot(u, u)} * ${width}`, ...spreading])
  return () => {
    const velocity = solution.flow().slice(1)
    ;[x, y, z].forEach((part, axis) => part.set(velocity[axis]))
    solution.means().forEach((means, k) => values[k].set(means))
    through.fill(0)
    const add = (cell: number, face: number) => {
      const normal =
        x[cell] * faces.normals[3 * face] +
        y[cell] * faces.normals[3 * face + 1] +
        z[cell] * faces.normals[3 * face + 2]
      through[cell] += (faces.measures[face] * Math.abs(normal)) / 2
    }
    for (let face = 0; face < faces.count; face++) {
      add(faces.from[face], face)
      if (faces.to[face] >= 0) add(faces.to[face], face)
    }
    const [carrying, ...dispersing] = read()
    return carrying > 0 ? carrying / Math.min(...dispersing) : 0
  }
}

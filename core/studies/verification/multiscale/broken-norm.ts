import type { Expr } from '../../../formula/expression.ts'
import { scalarProduct } from '../../../maths/sums.ts'
import { PENALTY } from '../../../schemes/multiscale/discontinuous.ts'
import type { Simplices } from '../../../schemes/multiscale/simplices.ts'
import { slopesOf } from '../exact-fields.ts'
import { sampled } from './norms.ts'

/** A function and its gradient at the points of the `fine` rule. */
export type Wanted = readonly Float64Array[]

export const wantedOn = (mesh: Simplices, u: Expr): ((time?: number) => Wanted) =>
  sampled([u, ...slopesOf(u, 2)], mesh.pointsOf('fine').points)

/**
 * The squared parts of Abdulle and Huber's norms, for the error of a function that jumps between triangles:
 * value, gradient, penalised jumps, and jumps weighted by the flow across them.
 */
export function brokenErrors(
  mesh: Simplices,
  u: Float64Array,
  wanted: Wanted,
  velocityAt: (place: readonly number[]) => readonly number[],
  counts: (corners: readonly (readonly number[])[]) => boolean = () => true,
) {
  const { rule } = mesh.pointsOf('fine')
  const parts = { value: 0, gradient: 0, penalty: 0, upwind: 0 }
  mesh.elements.forEach(({ slopes, volume, corners }, element) => {
    if (!counts(corners)) return
    const own = [...u.subarray(3 * element, 3 * element + 3)]
    const gradient = [0, 1].map((axis) => slopes.reduce((sum, slope, k) => sum + slope[axis] * own[k], 0))
    rule.forEach(({ at, weight }, q) => {
      const point = element * rule.length + q
      parts.value += volume * weight * (scalarProduct(at, own) - wanted[0][point]) ** 2
      parts.gradient +=
        volume * weight * ((gradient[0] - wanted[1][point]) ** 2 + (gradient[1] - wanted[2][point]) ** 2)
    })
  })
  // The wanted function is continuous and zero on any boundary, so the jumps of the error are those of u.
  for (const { sides, area, normal } of mesh.faces) {
    const [a, b] = [0, 1].map((end) =>
      sides.reduce(
        (jump, { element, corners }, at) => jump + (1 - 2 * at) * u[3 * element + corners[end]],
        0,
      ),
    )
    const jump = (area * (a * a + a * b + b * b)) / 3
    parts.penalty += (PENALTY * jump) / area
    parts.upwind +=
      Math.abs(
        scalarProduct(velocityAt(mesh.elements[sides[0].element].corners[sides[0].corners[0]]), normal),
      ) * jump
  }
  return parts
}

import { dot, pointAt } from '../../core/mesh/points.ts'
import { inScene, type Camera, type Placement } from './camera.ts'
import type { Faces } from './faces.ts'

type Corner = readonly [x: number, y: number, nearness: number]

/** How near to the eye a triangle is at the origin of its corners, or -Infinity if it does not cover it. */
function nearness(a: Corner, b: Corner, c: Corner): number {
  const area = (p: Corner, q: Corner) => p[0] * q[1] - p[1] * q[0]
  const [u, v, w] = [area(b, c), area(c, a), area(a, b)]
  const whole = u + v + w
  // A face seen edge-on has no area to speak of, in square pixels.
  if (Math.abs(whole) < 1e-9 || u * whole < 0 || v * whole < 0 || w * whole < 0) return -Infinity
  return (u * a[2] + v * b[2] + w * c[2]) / whole
}

/** The cell that is seen at a pixel, if any. */
export function cellAt(
  pixel: readonly [number, number],
  { points, faces, outer }: { points: Float64Array; faces: Faces; outer: Int32Array },
  placement: Placement,
  camera: Camera,
): number | undefined {
  const corner = (at: number): Corner => {
    const point = pointAt(points, faces.corners[at])
    const [x, y] = camera.project(point)
    return [x - pixel[0], y - pixel[1], dot(inScene(placement, point), camera.back)]
  }
  let nearest = -Infinity
  let found: number | undefined
  for (const face of outer) {
    const [a, b, c, d] = [0, 1, 2, 3].map((at) => corner(4 * face + at))
    const here = Math.max(nearness(a, b, c), nearness(a, c, d))
    if (here <= nearest) continue
    nearest = here
    found = faces.cell[face]
  }
  return found
}

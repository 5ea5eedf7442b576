import type { Bounds } from '../../core/mesh/bounds.ts'
import { byAxis, dot } from '../../core/mesh/points.ts'
import type { Point, ViewMesh } from '../../core/mesh/view-mesh.ts'
import type { Size } from '../parts/size.ts'

/** Angles are in radians, from the front and from level. The pan is in pixels. */
export interface Pose {
  readonly azimuth: number
  readonly elevation: number
  readonly zoom: number
  readonly pan: readonly [number, number]
}

const pose = (azimuth: number, elevation: number): Pose => ({ azimuth, elevation, zoom: 1, pan: [0, 0] })
export const POSES = {
  '3-D': pose(0.55, 0.45),
  Front: pose(0, 0),
  Side: pose(Math.PI / 2, 0),
  Top: pose(0, Math.PI / 2),
}

export const isFlat = ({ low, high }: Bounds): boolean => low[1] === high[1]

/** Face-on to a mesh that is one cell thick, and oblique to any other. */
export function openingView(mesh: ViewMesh, bounds: Bounds): keyof typeof POSES {
  if (isFlat(bounds)) return 'Front'
  if (mesh.dimension !== 2) return '3-D'
  const thin = [0, 1, 2].findIndex((axis) =>
    mesh.centres.every((value, at) => at % 3 !== axis || value === mesh.centres[axis]),
  )
  return (['3-D', 'Side', 'Front', 'Top'] as const)[thin + 1]
}

/** From metres to the scene, which is centred, for the sake of 32-bit floats, and stretched. */
export interface Placement {
  readonly bounds: Bounds
  readonly stretch: Point
}

/** A column would be a hairline or a slab, so its breadth, which has no axis, is drawn as a fifth of its length. */
export function placementOf(
  bounds: Bounds,
  profileAxis: number | undefined,
  heightStretch: number,
): Placement {
  if (profileAxis === undefined) return { bounds, stretch: [1, 1, heightStretch] }
  const sizes = byAxis((axis) => bounds.high[axis] - bounds.low[axis])
  return {
    bounds,
    stretch: byAxis((axis) =>
      axis === profileAxis || sizes[axis] === 0 ? 1 : sizes[profileAxis] / 5 / sizes[axis],
    ),
  }
}

export const inScene = ({ bounds: { low, high }, stretch }: Placement, point: Point): Point =>
  byAxis((axis) => (point[axis] - (low[axis] + high[axis]) / 2) * stretch[axis])

export interface Margins {
  readonly left: number
  readonly right: number
  readonly top: number
  readonly bottom: number
}

/** A parallel projection, which the drawing, its axes and picking share. */
export interface Camera {
  readonly right: Point
  readonly up: Point
  /** From the scene to the eye. */
  readonly back: Point
  /** Pixels to a unit of the scene. */
  readonly scale: number
  /** Of a sphere around the scene. */
  readonly radius: number
  /** Metres to pixels from the top left. */
  project(point: Point): [number, number]
  /** The point of the scene under a pixel, in the plane through its centre. */
  under(x: number, y: number): Point
}

export function cameraFor(
  placement: Placement,
  { azimuth, elevation, zoom, pan }: Pose,
  size: Size,
  margins: Margins,
): Camera {
  const [sinA, cosA, sinE, cosE] = [
    Math.sin(azimuth),
    Math.cos(azimuth),
    Math.sin(elevation),
    Math.cos(elevation),
  ]
  const right: Point = [cosA, sinA, 0]
  const up: Point = [-sinA * sinE, cosA * sinE, cosE]
  const half = inScene(placement, placement.bounds.high)
  const extent = (direction: Point) =>
    2 *
    dot(
      half,
      byAxis((axis) => Math.abs(direction[axis])),
    )
  const width = Math.max(1, size.width - margins.left - margins.right)
  const height = Math.max(1, size.height - margins.top - margins.bottom)
  const scale = zoom * Math.min(width / extent(right), height / extent(up))
  const [centreX, centreY] = [margins.left + width / 2 + pan[0], margins.top + height / 2 + pan[1]]
  return {
    ...{ right, up, back: [sinA * cosE, -cosA * cosE, sinE], scale, radius: Math.hypot(...half) },
    project(point) {
      const placed = inScene(placement, point)
      return [centreX + scale * dot(placed, right), centreY - scale * dot(placed, up)]
    },
    under: (x, y) => byAxis((axis) => ((x - centreX) * right[axis] + (centreY - y) * up[axis]) / scale),
  }
}

/** Of a solid, the detail is a block that takes this share of the view's smaller side. */
const BLOCK_SHARE = 0.6

/** The part of the mesh around the middle of the view: all that shows of a section or a column. */
export function windowOf(
  { bounds, stretch }: Placement,
  camera: Camera,
  { width, height }: Size,
  isSolid: boolean,
): Bounds {
  const centre = camera.under(width / 2, height / 2)
  const pixels = isSolid ? byAxis(() => BLOCK_SHARE * Math.min(width, height)) : [width, width, height]
  const end = (sign: number) =>
    byAxis((axis) => {
      const [low, high] = [bounds.low[axis], bounds.high[axis]]
      const place =
        (low + high) / 2 + (centre[axis] + (sign * pixels[axis]) / 2 / camera.scale) / stretch[axis]
      return Math.min(high, Math.max(low, place))
    })
  return { low: end(-1), high: end(1) }
}

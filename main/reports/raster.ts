import { colourAt } from '../../core/mesh/colour-map.ts'
import type { Point } from '../../core/mesh/view-mesh.ts'
import { encodePng } from '../formats/png.ts'
import type { Surface } from './surfaces.ts'

/** From the mesh to x across, y down and depth away from the eye, all to one scale. */
export type Projection = (point: Point) => Point

/** Which cell each pixel shows, or -1, and how brightly. Drawn once, it serves every field and frame. */
export interface Raster {
  readonly width: number
  readonly height: number
  readonly cells: Int32Array
  readonly light: Float32Array
}

/** The brightness of a plane from the slopes of its depth, with the lamp above the eye and to its left. */
function brightness(slopeX: number, slopeY: number): number {
  const facing = (-0.3 * slopeX - 0.75 * slopeY + 0.59) / Math.hypot(slopeX, slopeY, 1)
  return Math.min(0.72 + 0.32 * Math.max(facing, 0), 1)
}

/** Fills triangles against a depth buffer. The projection is to pixels. */
export function rasterise(
  surface: Surface,
  project: Projection,
  width: number,
  height: number,
  shaded = false,
): Raster {
  const cells = new Int32Array(width * height).fill(-1)
  const light = new Float32Array(width * height)
  const depths = new Float32Array(width * height).fill(Infinity)
  // A pixel on an edge belongs to both sides, so that rounding opens no cracks.
  const slack = 1e-9

  function fill(cell: number, a: Point, b: Point, c: Point) {
    const [bx, by, bz] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]]
    const [cx, cy, cz] = [c[0] - a[0], c[1] - a[1], c[2] - a[2]]
    const area = bx * cy - by * cx
    if (Math.abs(area) < slack) return
    const lit = shaded ? brightness((bz * cy - cz * by) / area, (cz * bx - bz * cx) / area) : 1
    const left = Math.max(Math.ceil(Math.min(a[0], b[0], c[0]) - 0.5), 0)
    const right = Math.min(Math.max(a[0], b[0], c[0]) - 0.5, width - 1)
    const top = Math.max(Math.ceil(Math.min(a[1], b[1], c[1]) - 0.5), 0)
    const bottom = Math.min(Math.max(a[1], b[1], c[1]) - 0.5, height - 1)
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const x = column + 0.5 - a[0]
        const y = row + 0.5 - a[1]
        const toB = (x * cy - y * cx) / area
        const toC = (y * bx - x * by) / area
        if (toB < -slack || toC < -slack || toB + toC > 1 + slack) continue
        const depth = a[2] + toB * bz + toC * cz
        const pixel = row * width + column
        if (depth >= depths[pixel]) continue
        depths[pixel] = depth
        cells[pixel] = cell
        light[pixel] = lit
      }
    }
  }

  surface((cell, polygon) => {
    const points = polygon.map(project)
    for (let at = 2; at < points.length; at++) fill(cell, points[0], points[at - 1], points[at])
  })
  return { width, height, cells, light }
}

/** A PNG on white, with each cell coloured by its share of the colour bar. */
export function paint({ width, height, cells, light }: Raster, shares: Float64Array): Buffer {
  const rgb = new Uint8Array(3 * width * height).fill(255)
  let [coloured, colour] = [-1, colourAt(0)]
  for (let pixel = 0; pixel < cells.length; pixel++) {
    const cell = cells[pixel]
    if (cell < 0) continue
    if (cell !== coloured) [coloured, colour] = [cell, colourAt(shares[cell])]
    for (let channel = 0; channel < 3; channel++) rgb[3 * pixel + channel] = colour[channel] * light[pixel]
  }
  return encodePng(rgb, width, height)
}

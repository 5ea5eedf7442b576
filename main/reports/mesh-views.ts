import { displayConverter, formatNumber, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText, withUnit } from '../../core/formula/unit-labels.ts'
import { finiteRange, type Range } from '../../core/maths/extremes.ts'
import { boundsOf } from '../../core/mesh/bounds.ts'
import { axisName } from '../../core/mesh/case-axes.ts'
import { cornersOf } from '../../core/mesh/cell-shapes.ts'
import type { Marker, Point, ViewMesh } from '../../core/mesh/view-mesh.ts'
import { INK, label, line, textWidth, type Rectangle, type Xy } from './drawing.ts'
import { drawMarkers } from './markers.ts'
import { rasterise, type Projection, type Raster } from './raster.ts'
import { ticksOf } from './scale.ts'
import { allFaces, PAGE_AXES, slice, type Axis, type Surface } from './surfaces.ts'

/** One look at the mesh: where the cells go, and the axes, wells and probes to lay over them. */
export interface MeshView {
  readonly caption: string
  readonly height: number
  readonly box: Rectangle
  readonly raster: Raster
  readonly overlay: string
}

/** The space for a view with its axes, in points. It may take less of the height. */
export interface Room {
  readonly width: number
  readonly height: number
}

/** 216 dots an inch. */
const PIXELS_PER_POINT = 3
const MARGIN = { left: 40, right: 10, top: 14, bottom: 28 }
const TICK_STYLE = { size: 7.5, colour: INK.muted }

const span = ([low, high]: Range) => high - low
const joined = (...parts: string[]) => parts.filter(Boolean).join(', ')

/** By how much to stretch a side to make it at least a share of another: 1, or a round number. */
function stretch(side: number, other: number, share: number): number {
  const needed = (share * other) / side
  return needed < 1.5 ? 1 : Number(needed.toPrecision(1))
}

/** Draws views of one mesh. */
export class MeshViews {
  readonly #mesh: ViewMesh
  readonly #units: UnitSystem
  readonly #bounds: Range[]
  readonly #shown: (metres: number) => number

  constructor(mesh: ViewMesh, units: UnitSystem) {
    this.#mesh = mesh
    this.#units = units
    const { low, high } = boundsOf(mesh)
    this.#bounds = low.map((start, axis) => [start, high[axis]])
    this.#shown = displayConverter('length', units)
  }

  /** A mesh one cell thick, from the side that shows the most cells: it may dip, or be a wedge. */
  section(room: Room): MeshView {
    const faces = allFaces(this.#mesh)
    const pixels = 400
    const visible = (axis: Axis) => {
      const project = this.#flatProjection(axis, { x: 0, y: 0, width: pixels, height: pixels })
      return new Set(rasterise(faces, project, pixels, pixels).cells).size
    }
    const sides = ([1, 2, 0] as const).filter((axis) =>
      PAGE_AXES[axis].every((one) => span(this.#bounds[one]) > 0),
    )
    const counts = sides.length > 1 ? sides.map(visible) : [1]
    return this.#flat('', faces, sides[counts.indexOf(Math.max(...counts))], this.#mesh.markers, room)
  }

  /** The outside, a plan at mid-height, and two vertical slices through the first well or the middle. */
  solid(room: Room): MeshView[] {
    const mesh = this.#mesh
    const middle = this.#bounds.map(([low, high]) => (low + high) / 2)
    const well = mesh.markers.find(({ role }) => role === 'well')?.points.at(0)
    const slices = ([2, 1, 0] as const).map((axis) => {
      // Through a cell's centre, so that the plane does not lie on faces.
      const target = axis === 1 && well ? well[axis] : middle[axis]
      const offset = (cell: number) => Math.abs(mesh.centres[3 * cell + axis] - target)
      let nearest = 0
      for (let cell = 1; cell < mesh.centres.length / 3; cell++)
        if (offset(cell) < offset(nearest)) nearest = cell
      const level = mesh.centres[3 * nearest + axis]
      const reach = (points: readonly Point[]) => finiteRange([points.map((point) => point[axis])])
      const [low, high] = reach(cornersOf(mesh, nearest))
      const markers = mesh.markers.filter(({ points }) => reach(points)[0] <= high && reach(points)[1] >= low)
      const place = `${axisName(this.#mesh, axis)} = ${formatNumber(this.#shown(level))} ${unitText('length', this.#units)}`
      return this.#flat(`Slice at ${place}`, slice(mesh, axis, level), axis, markers, room)
    })
    return [this.#shaded(room), ...slices]
  }

  #stretchNote(axis: Axis, factor: number): string {
    return factor > 1 ? `${axisName(this.#mesh, axis)} stretched ×${factor}` : ''
  }

  #flatProjection(axis: Axis, { x, y, width, height }: Rectangle): Projection {
    const [across, up] = PAGE_AXES[axis]
    const [u, v] = [this.#bounds[across], this.#bounds[up]]
    return (point) => [
      x + (width * (point[across] - u[0])) / span(u),
      y + (height * (v[1] - point[up])) / span(v),
      axis === 1 ? point[axis] : -point[axis],
    ]
  }

  #flat(caption: string, surface: Surface, axis: Axis, markers: readonly Marker[], room: Room): MeshView {
    const [across, up] = PAGE_AXES[axis]
    const [wide, high] = [span(this.#bounds[across]), span(this.#bounds[up])]
    const [widen, heighten] = [stretch(wide, high, 0.4), stretch(high, wide, 70 / room.width)]
    const box = fit(wide * widen, high * heighten, room)
    const project = this.#flatProjection(axis, box)
    const [left, right, top, bottom] = [box.x, box.x + box.width, box.y, box.y + box.height]
    const overlay = [
      this.#ruler(across, [left, bottom], [right, bottom], [0, 1]),
      this.#ruler(up, [left, bottom], [left, top], [-1, 0]),
      drawMarkers(markers, project, box),
    ]
    const notes = joined(caption, this.#stretchNote(across, widen), this.#stretchNote(up, heighten))
    return viewOf(notes, surface, project, box, overlay, false)
  }

  /** From above the corner of least x and y. */
  #shaded(room: Room): MeshView {
    const [xs, ys, zs] = this.#bounds
    const heighten = stretch(span(zs), Math.max(span(xs), span(ys)), 0.3)
    const [turn, tilt] = [0.6, 0.5]
    const turned: Projection = ([x, y, z]) => {
      const away = (x - xs[0]) * Math.sin(turn) + (y - ys[0]) * Math.cos(turn)
      const up = (z - zs[0]) * heighten
      return [
        (x - xs[0]) * Math.cos(turn) - (y - ys[0]) * Math.sin(turn),
        -away * Math.sin(tilt) - up * Math.cos(tilt),
        away * Math.cos(tilt) - up * Math.sin(tilt),
      ]
    }
    const corners = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => turned([x, y, z]))))
    const [u, v] = [0, 1].map((axis) => finiteRange([corners.map((corner) => corner[axis])]))
    const box = fit(span(u), span(v), room)
    const scale = box.width / span(u)
    const project: Projection = (point) => {
      const [x, y, depth] = turned(point)
      return [box.x + scale * (x - u[0]), box.y + scale * (y - v[0]), scale * depth]
    }
    const corner = (i: number, j: number, k: number): Xy => {
      const [x, y] = project([xs[i], ys[j], zs[k]])
      return [x, y]
    }
    const overlay = [
      this.#ruler(0, corner(0, 0, 0), corner(1, 0, 0), [0.5, 0.87]),
      this.#ruler(1, corner(0, 0, 0), corner(0, 1, 0), [-0.7, 0.7]),
      this.#ruler(2, corner(0, 1, 0), corner(0, 1, 1), [-1, 0]),
      drawMarkers(this.#mesh.markers, project, box),
    ]
    const caption = joined('Shaded view', this.#stretchNote(2, heighten))
    return viewOf(caption, allFaces(this.#mesh), project, box, overlay, true)
  }

  /** An axis from its low end to its high end, with its numbers and name towards `out`. */
  #ruler(axis: Axis, from: Xy, to: Xy, out: Xy): string {
    const [low, high] = this.#bounds[axis].map(this.#shown)
    const at = (share: number, offset: number, drop = 0): Xy => [
      from[0] + share * (to[0] - from[0]) + offset * out[0],
      from[1] + share * (to[1] - from[1]) + offset * out[1] + drop,
    ]
    const upright = out[1] === 0
    const ticks = ticksOf([low, high], Math.hypot(to[0] - from[0], to[1] - from[1]) / (upright ? 24 : 38))
    const marks = ticks.map(({ value, text }) => {
      const share = (value - low) / (high - low)
      const number = label(text, at(share, upright ? 5 : 10, 2.6), {
        ...TICK_STYLE,
        anchor: upright ? 'end' : 'middle',
      })
      return line([at(share, 0), at(share, 3)]) + number
    })
    const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text, TICK_STYLE)))
    const place = upright ? at(0.5, widest + 10) : at(0.5, 21 + 12 * Math.abs(out[0]), 2.6)
    const name = label(withUnit({ label: axisName(this.#mesh, axis), kind: 'length' }, this.#units), place, {
      anchor: 'middle',
      upright,
    })
    return [line([from, to]), ...marks, name].join('')
  }
}

/** The largest box of a shape that leaves the margins free. */
function fit(wide: number, high: number, room: Room): Rectangle {
  const free = room.width - MARGIN.left - MARGIN.right
  const scale = Math.min(free / wide, (room.height - MARGIN.top - MARGIN.bottom) / high)
  return {
    x: MARGIN.left + (free - scale * wide) / 2,
    y: MARGIN.top,
    width: scale * wide,
    height: scale * high,
  }
}

function viewOf(
  caption: string,
  surface: Surface,
  project: Projection,
  box: Rectangle,
  overlay: string[],
  shaded: boolean,
): MeshView {
  const [width, height] = [box.width, box.height].map((side) => Math.ceil(side * PIXELS_PER_POINT))
  const toPixels: Projection = (point) => {
    const [x, y, depth] = project(point)
    return [((x - box.x) * width) / box.width, ((y - box.y) * height) / box.height, depth * PIXELS_PER_POINT]
  }
  const raster = rasterise(surface, toPixels, width, height, shaded)
  return { caption, height: box.y + box.height + MARGIN.bottom, box, raster, overlay: overlay.join('') }
}

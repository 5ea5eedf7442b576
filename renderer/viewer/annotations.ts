import { displayConverter, type UnitSystem } from '../../core/formula/kinds.ts'
import { withUnit } from '../../core/formula/unit-labels.ts'
import { digitsFor, ticksBetween } from '../../core/maths/ticks.ts'
import type { Bounds } from '../../core/mesh/bounds.ts'
import { colourAt } from '../../core/mesh/colour-map.ts'
import { byAxis } from '../../core/mesh/points.ts'
import type { Marker, Point } from '../../core/mesh/view-mesh.ts'
import type { Output } from '../../core/models/simulation.ts'
import { readableNumber } from '../parts/quantities.ts'
import type { Size } from '../parts/size.ts'
import type { Palette } from '../shell/palette.ts'
import type { Camera } from './camera.ts'

/** Draws what is laid over the cells. Lengths are CSS pixels. */
export interface Sheet {
  readonly pen: CanvasRenderingContext2D
  readonly size: Size
  readonly camera: Camera
  readonly palette: Palette
  readonly units: UnitSystem
}

type Pixel = readonly [number, number]

/** The width that the colour bar and its numbers take. */
export const BAR_ROOM = 92

function stroke(pen: CanvasRenderingContext2D, colour: string, width: number, ...path: Pixel[]): void {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: 'round', lineJoin: 'round' })
  pen.beginPath()
  for (const pixel of path) pen.lineTo(...pixel)
  pen.stroke()
}

/** With a rim, so that it can be read over any colour. */
function write(
  { pen, palette, size }: Sheet,
  text: string,
  at: Pixel,
  textAlign: CanvasTextAlign,
  isStrong = false,
): void {
  Object.assign(pen, {
    textAlign,
    textBaseline: 'middle',
    font: `${isStrong ? '600 12px' : '11px'} ${palette.sans}`,
  })
  Object.assign(pen, { strokeStyle: palette.panel, lineWidth: 3, lineJoin: 'round' })
  pen.fillStyle = isStrong ? palette.text : palette.muted
  // A number is squeezed rather than cut by the edge.
  const room = textAlign === 'left' ? Math.max(50, size.width - at[0] - 2) : undefined
  pen.strokeText(text, ...at, room)
  pen.fillText(text, ...at, room)
}

/** Along the edge of the bounds that lies lowest on screen, or furthest left if it stands upright. */
export function drawAxis(sheet: Sheet, { low, high }: Bounds, axis: number, name: string): void {
  const { pen, camera, palette, units } = sheet
  const edges = [0, 1, 2, 3].map(
    (edge) => (at: number) =>
      camera.project(
        byAxis((other) =>
          other === axis ? at : ((edge >> (((other - axis + 3) % 3) - 1)) & 1 ? high : low)[other],
        ),
      ),
  )
  const [dx, dy] = [0, 1].map((on) => edges[0](high[axis])[on] - edges[0](low[axis])[on])
  const length = Math.hypot(dx, dy)
  if (length < 18) return
  const isUpright = Math.abs(dx) < 0.05 * length
  const side = isUpright ? Math.sign(dy) : Math.sign(dx)
  const [outX, outY] = [(-side * dy) / length, (side * dx) / length]
  const outwardness = (edge: (at: number) => Pixel) => edge(low[axis])[0] * outX + edge(low[axis])[1] * outY
  const edge = edges.reduce((best, other) => (outwardness(other) > outwardness(best) ? other : best))
  const off = (at: number, by: number): Pixel => [edge(at)[0] + by * outX, edge(at)[1] + by * outY]
  const align = Math.abs(outX) < 0.45 ? 'center' : outX < 0 ? 'right' : 'left'

  stroke(pen, palette.edge, 1, off(low[axis], 4), off(high[axis], 4))
  const shown = displayConverter('length', units)
  const ticks = ticksBetween(
    shown(low[axis]),
    shown(high[axis]),
    Math.min(40, length / (isUpright ? 45 : 75)),
  )
  const labels = ticks.map((tick) => readableNumber(tick, 9))
  ticks.forEach((tick, at) => {
    stroke(pen, palette.edge, 1, off(tick / shown(1), 4), off(tick / shown(1), 8))
    write(sheet, labels[at], off(tick / shown(1), align === 'center' ? 17 : 13), align)
  })
  const widest = Math.max(0, ...labels.map((label) => pen.measureText(label).width))
  const title = withUnit({ label: name, kind: 'length' }, units)
  write(sheet, title, off((low[axis] + high[axis]) / 2, align === 'center' ? 35 : 22 + widest), align)
}

function drawDot({ pen }: Sheet, at: Pixel, fill: string): void {
  pen.beginPath()
  pen.arc(...at, 4, 0, 2 * Math.PI)
  Object.assign(pen, { fillStyle: fill, strokeStyle: '#111', lineWidth: 1.5 })
  pen.fill()
  pen.stroke()
}

function drawTag({ pen, palette }: Sheet, text: string, [x, y]: Pixel, isCentred: boolean): void {
  Object.assign(pen, { font: `600 11px ${palette.sans}`, textAlign: 'left', textBaseline: 'middle' })
  const width = pen.measureText(text).width + 10
  const left = isCentred ? x - width / 2 : x
  pen.beginPath()
  pen.roundRect(left, y - 8, width, 16, 5)
  Object.assign(pen, { fillStyle: palette.panel, strokeStyle: palette.edge, lineWidth: 1 })
  pen.fill()
  pen.stroke()
  pen.fillStyle = palette.text
  pen.fillText(text, left + 5, y + 0.5)
}

/** Wells and probes show through the cells around them. A well rises to `top`, which a plan does not have. */
export function drawMarker(sheet: Sheet, { name, role, points }: Marker, top?: number): void {
  const path = points.map((point) => sheet.camera.project(point))
  if (points.length === 0) return
  let [x, y] = path[0]
  if (role === 'well') {
    const highest = points.reduce((best, point) => (point[2] > best[2] ? point : best))
    ;[x, y] = sheet.camera.project([highest[0], highest[1], top ?? highest[2]])
    if (top !== undefined) y -= 16 * sheet.camera.up[2]
    const stem = [[x, y] as const, sheet.camera.project(highest)]
    for (const line of [stem, path]) stroke(sheet.pen, '#111', 4, ...line)
    for (const line of [stem, path]) stroke(sheet.pen, '#fff', 2, ...line)
  }
  drawDot(sheet, path[path.length - 1], '#fff')
  drawTag(sheet, name, role === 'well' ? [x, y - 14] : [x + 9, y], role === 'well')
}

/** More would hide the field under them. */
const MOST_STREAMLINES = 28

/** Each path is x, y and z of its points in turn. */
export function drawStreamlines({ pen, camera }: Sheet, paths: readonly (readonly number[])[]): void {
  const stride = Math.ceil(paths.length / MOST_STREAMLINES)
  for (const path of paths.filter((_, at) => at % stride === stride >> 1)) {
    const pixels = Array.from({ length: path.length / 3 }, (_, point) =>
      camera.project(byAxis((axis) => path[3 * point + axis])),
    )
    stroke(pen, '#0006', 2, ...pixels)
    stroke(pen, '#fff', 0.8, ...pixels)
  }
}

export const drawPicked = (sheet: Sheet, centre: Point): void =>
  drawDot(sheet, sheet.camera.project(centre), '#ff5d8f')

/** `range` is SI. Its ends are always written, and round values between them where they fit. */
export function drawColourBar(sheet: Sheet, field: Output, range: readonly [number, number]): void {
  const { pen, size, units } = sheet
  const [low, high] = range.map(displayConverter(field.kind, units))
  const [left, top, height] = [size.width - BAR_ROOM + 14, 44, Math.min(300, size.height - 80)]
  pen.fillStyle = sheet.palette.panel
  pen.fillRect(size.width - BAR_ROOM, 0, BAR_ROOM, size.height)
  write(sheet, withUnit(field, units), [size.width - 14, 18], 'right', true)
  if (!(high >= low)) return
  for (let row = 0; row < height; row++) {
    pen.fillStyle = `rgb(${colourAt(high > low ? 1 - row / (height - 1) : 0).join()})`
    pen.fillRect(left, top + row, 12, 1.5)
  }
  const label = (value: number, y: number) =>
    write(sheet, readableNumber(value, digitsFor(low, high)), [left + 17, y], 'left')
  if (high === low) {
    label(low, top + height / 2)
    return
  }
  label(high, top)
  label(low, top + height)
  for (const tick of ticksBetween(low, high, height / 50)) {
    const down = (height * (high - tick)) / (high - low)
    if (down > 14 && down < height - 14) label(tick, top + down)
  }
}

export const drawCaption = (sheet: Sheet, caption: string): void =>
  write(sheet, caption, [14, 18], 'left', true)

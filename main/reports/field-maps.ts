import { displayConverter, formatNumber, type UnitSystem } from '../../core/formula/kinds.ts'
import { withUnit } from '../../core/formula/unit-labels.ts'
import { finiteRange, type Range } from '../../core/maths/extremes.ts'
import { colourAt } from '../../core/mesh/colour-map.ts'
import { encodePng } from '../formats/png.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { bitmap, INK, label, line, picture, TEXT_WIDTH, title, type Picture } from './drawing.ts'
import { framesToShow, timeText } from './frames.ts'
import { MeshViews, type MeshView } from './mesh-views.ts'
import { paint } from './raster.ts'
import { isSteady } from './run-summary.ts'
import { isUniform, ticksOf, tickText } from './scale.ts'

interface Panel {
  readonly view: MeshView
  readonly caption: string
  readonly values: Float64Array
}

const WHOLE = { width: TEXT_WIDTH, height: 250 }
/** Two pictures of four such views fill a page. */
const HALF = { width: TEXT_WIDTH / 2, height: 136 }
const BAR = { x: (TEXT_WIDTH - 260) / 2, width: 260, height: 8, room: 42 }

function colourBar(name: string, range: Range, top: number): string[] {
  const [low, high] = range
  const box = { ...BAR, y: top + 14 }
  const [middle, bottom] = [BAR.x + BAR.width / 2, box.y + BAR.height]
  const heading = label(name, [middle, top + 10], { anchor: 'middle', room: TEXT_WIDTH })
  const note = { size: 7.5, colour: INK.muted, anchor: 'middle' } as const
  if (low > high) return [heading, label('No cell has a finite value', [middle, bottom], note)]
  const shares = isUniform(range) ? [0.5] : Array.from({ length: 256 }, (_, at) => at / 255)
  const strip = bitmap(box, encodePng(Uint8Array.from(shares.flatMap(colourAt)), shares.length, 1))
  if (isUniform(range))
    return [heading, strip, label(`${formatNumber(low)} throughout`, [middle, bottom + 11], note)]
  const ticks = ticksOf(range, 5).map(({ value, text }) => {
    const x = BAR.x + (BAR.width * (value - low)) / (high - low)
    return (
      line([
        [x, bottom],
        [x, bottom + 3],
      ]) + label(text, [x, bottom + 11], note)
    )
  })
  const end = (value: number) => tickText(value, (high - low) / 5)
  return [
    ...[heading, strip, ...ticks],
    label(`min ${end(low)}`, [BAR.x - 6, bottom - 1.5], { ...note, anchor: 'end' }),
    label(`max ${end(high)}`, [BAR.x + BAR.width + 6, bottom - 1.5], { ...note, anchor: 'start' }),
  ]
}

/** One panel across the page, or several in pairs, over one colour bar if there is a quantity. */
function plate(name: string, panels: readonly Panel[], quantity?: string): Picture {
  const range = finiteRange(panels.map(({ values }) => values))
  const [low, high] = range
  const uniform = isUniform(range)
  const shareOf = (value: number) =>
    !Number.isFinite(value) ? NaN : uniform ? 0.5 : (value - low) / (high - low)
  const parts = [title(name, TEXT_WIDTH)]
  let top = 16
  for (let first = 0; first < panels.length; first += 2) {
    const pair = panels.slice(first, first + 2)
    const captionRoom = pair.some(({ caption }) => caption) ? 12 : 0
    pair.forEach(({ view, caption, values }, column) => {
      const cells = bitmap(view.box, paint(view.raster, values.map(shareOf)))
      const heading = label(caption, [view.box.x + view.box.width / 2, -1], {
        colour: INK.muted,
        anchor: 'middle',
      })
      parts.push(
        `<g transform="translate(${column * HALF.width} ${top + captionRoom})">${heading}${cells}${view.overlay}</g>`,
      )
    })
    top += captionRoom + Math.ceil(Math.max(...pair.map(({ view }) => view.height)))
  }
  if (quantity === undefined) return picture(name, TEXT_WIDTH, top, parts)
  return picture(name, TEXT_WIDTH, top + BAR.room, [...parts, ...colourBar(quantity, range, top)])
}

function panelMaker(views: MeshViews, { layout }: RunRecord): (values: Float64Array) => Panel[] {
  const made = layout.mesh.dimension === 3 ? views.solid(HALF) : [views.section(WHOLE)]
  return (values) => made.map((view) => ({ view, caption: view.caption, values }))
}

/** The geometry in grey, for a run with no field to show. */
export function meshPicture(record: RunRecord, units: UnitSystem): Picture {
  const panelsOf = panelMaker(new MeshViews(record.layout.mesh, units), record)
  return plate('Geometry', panelsOf(new Float64Array(record.layout.cells).fill(NaN)))
}

/** The first `count` fields in the last frame; in two dimensions, also the first field on its way there. */
export function fieldMaps(record: RunRecord, units: UnitSystem, count: number): Picture[] {
  const { layout, rows } = record
  const views = new MeshViews(layout.mesh, units)
  const panelsOf = panelMaker(views, record)
  const last = rows.length - 1
  return layout.fields.slice(0, count).flatMap(({ label: name, kind }, field) => {
    const valuesAt = (frame: number) => record.field(frame, field).map(displayConverter(kind, units))
    const quantity = withUnit({ label: name, kind }, units)
    const heading = isSteady(record) ? name : `${name} at ${timeText(record, last, units)}`
    const final = plate(heading, panelsOf(valuesAt(last)), quantity)
    if (field > 0 || layout.mesh.dimension === 3 || last < 2) return [final]
    const view = views.section(HALF)
    const earlier = framesToShow(last, [0.05, 0.15, 0.35, 0.65]).map((frame) => {
      const caption = [timeText(record, frame, units), view.caption].filter(Boolean).join(', ')
      return { view, caption, values: valuesAt(frame) }
    })
    return [plate(`${name} over time`, earlier, quantity), final]
  })
}

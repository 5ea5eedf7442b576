import { expect, test } from 'vitest'
import { colourAt } from '../../../core/mesh/colour-map.ts'
import type { ViewMesh } from '../../../core/mesh/view-mesh.ts'
import { label, picture } from '../../../main/reports/drawing.ts'
import { galleryOf } from '../../../main/reports/gallery.ts'
import { lineChart } from '../../../main/reports/line-chart.ts'
import { MeshViews, type MeshView } from '../../../main/reports/mesh-views.ts'
import { pngOf } from '../../../main/reports/picture-png.ts'
import { ticksOf } from '../../../main/reports/scale.ts'
import { readPng } from './read-back.ts'
import { box, madeUp, tetrahedra } from './records.ts'

const ROOM = { width: 400, height: 300 }

/** At shares of the way across and down. */
const cellAt = ({ raster: { cells, width, height } }: MeshView, across: number, down: number) =>
  cells[Math.floor(down * height) * width + Math.floor(across * width)]

function moved(mesh: ViewMesh, move: (x: number, y: number, z: number) => number[]): ViewMesh {
  const all = (from: Float64Array) =>
    from.map((_, at) => move(from[at - (at % 3)], from[at - (at % 3) + 1], from[at - (at % 3) + 2])[at % 3])
  return { ...mesh, points: all(mesh.points), centres: all(mesh.centres) }
}

test('the colour map gets lighter all the way, and holds at its ends', () => {
  const lightness = Array.from({ length: 21 }, (_, at) => colourAt(at / 20)).map(
    ([r, g, b]) => 0.21 * r + 0.72 * g + 0.07 * b,
  )
  expect(lightness).toEqual(lightness.toSorted((a, b) => a - b))
  expect([colourAt(-1), colourAt(2)]).toEqual([
    [68, 1, 84],
    [253, 231, 37],
  ])
})

test('a vertical section has layer 1 on top, and a plan has y upwards', () => {
  const [section, plan] = [box(3, 1, 2), box(3, 2, 1)].map((mesh) => new MeshViews(mesh, 'si').section(ROOM))
  expect([cellAt(section, 0.1, 0.1), cellAt(section, 0.9, 0.9)]).toEqual([0, 5])
  expect([cellAt(plan, 0.1, 0.9), cellAt(plan, 0.9, 0.1)]).toEqual([0, 5])
})

test.each([
  ['a dipping layer', moved(box(6, 5, 1), (x, y, z) => [x, y, z - 0.5 * x])],
  ['a wedge of degenerate hexahedra', moved(box(6, 1, 5), (x, y, z) => [x, 0.2 * x * (y - 0.5), z])],
])('every cell of %s is seen', (_, mesh) => {
  const seen = new Set(new MeshViews(mesh, 'si').section(ROOM).raster.cells)
  seen.delete(-1)
  expect(seen.size).toBe(30)
})

test('the shaded view hides the inside, and the slices show it', () => {
  const [shaded, ...slices] = new MeshViews(box(3, 3, 3), 'si').solid(ROOM)
  // Three faces of a cube of 27 show all but the far 8, and there is the background.
  expect(new Set(shaded.raster.cells).size).toBe(27 - 8 + 1)
  expect(cellAt(shaded, 0.5, 0.15)).toBeLessThan(9)
  expect(slices.map((view) => cellAt(view, 0.5, 0.5))).toEqual([13, 13, 13])
})

test('slices through tetrahedra have no holes', () => {
  const [, ...slices] = new MeshViews(tetrahedra(box(3, 3, 3)), 'si').solid(ROOM)
  expect(slices.map(({ raster }) => raster.cells.includes(-1))).toEqual([false, false, false])
})

test('a PNG colours the cells by their values, from left to right', async () => {
  const { fields } = galleryOf(madeUp(box(3, 1, 2)), 'metric', 'brief')
  const { width, height, at } = readPng(await pngOf(fields[1]))
  expect([0.3, 0.53, 0.75].map((share) => at(share * width, 0.65 * height))).toEqual(
    [0, 0.5, 1].map(colourAt),
  )
})

test('a PNG draws different characters differently, in any script', async () => {
  const drawn = async (text: string) =>
    Buffer.from(await pngOf(picture('', 60, 20, [label(text, [0, 12])]))).toString('base64')
  const texts = ['', '試', '験', 'Ñ', 'N', '<', '\u{1f9ea}', '\u{1f9eb}']
  expect(new Set(await Promise.all(texts.map(drawn))).size).toBe(texts.length)
})

test('names are escaped in every picture', () => {
  const { charts, fields } = galleryOf(madeUp(box(4, 1, 1)), 'si', 'whole')
  for (const { svg } of [...charts, ...fields]) {
    expect(svg).toContain('&lt;img onerror=x&gt;')
    expect(svg).not.toContain('<img')
  }
})

test.each([
  [5, 1, 1],
  [5, 1, 2],
])('constant and missing values draw cleanly on %i by %i by %i cells', (...counts) => {
  for (const value of [0, 300, NaN]) {
    const record = madeUp(box(...counts))
    const field = () => new Float64Array(record.layout.cells).fill(value)
    for (const { svg } of galleryOf({ ...record, field }, 'si', 'brief').fields)
      expect(svg.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity/)
  }
})

test('ticks on a narrow range far from zero can be told apart', () => {
  expect(ticksOf([101325, 101325.4], 2).map(({ text }) => text)).toEqual(['101325', '101325.2', '101325.4'])
})

test("a logger's 200,000 points are drawn as a few thousand", () => {
  const places = Array.from({ length: 2e5 }, (_, at) => at)
  const lines = [{ label: 'Cu', colour: '#123456', isMeasured: true, places, values: places.map(Math.sin) }]
  const drawn = lineChart({ title: 'Grade', along: 'Time', quantity: 'Cu', extent: [0, 2e5], lines })
  expect(JSON.stringify(drawn).split('#123456').length / 3000).toBeCloseTo(1, 1)
})

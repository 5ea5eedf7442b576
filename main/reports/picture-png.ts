import { readFile } from 'node:fs/promises'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { encodePng } from '../formats/png.ts'
import { picture, type Picture } from './drawing.ts'
import { FAMILIES, fontPath } from './fonts.ts'
import { installed } from './packages.ts'

const PIXELS_PER_POINT = 3
const MARGIN = 10

let started: Promise<void> | undefined

export async function pngOf({ name, width, height, svg }: Picture): Promise<Uint8Array> {
  await (started ??= initWasm(readFile(installed.resolve('@resvg/resvg-wasm/index_bg.wasm'))))
  const families = FAMILIES.filter((family) => svg.includes(`font-family="${family}"`))
  const fontBuffers = await Promise.all(families.map((family) => readFile(fontPath(family))))
  const inner = svg.replace(/^<svg[^>]*>|<\/svg>$/g, '')
  const framed = picture(name, width + 2 * MARGIN, height + 2 * MARGIN, [
    `<g transform="translate(${MARGIN} ${MARGIN})">${inner}</g>`,
  ])
  // resvg knows this face as a weight of its family.
  const source = framed.svg.replaceAll(
    '<text font-family="Roboto Medium"',
    '<text font-family="Roboto" font-weight="500"',
  )
  const renderer = new Resvg(source, {
    background: '#fff',
    fitTo: { mode: 'zoom', value: PIXELS_PER_POINT },
    font: { fontBuffers, defaultFontFamily: 'Roboto' },
  })
  const image = renderer.render()
  try {
    // Node's zlib is several times quicker than the encoder inside resvg.
    return encodePng(image.pixels, image.width, image.height, 4)
  } finally {
    image.free()
    renderer.free()
  }
}

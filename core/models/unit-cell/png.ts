import { unzlibSync } from 'fflate'
import { ValueError } from '../../formula/value-error.ts'

/** Files reach a case as text, so a picture comes as this and its bytes in base 64. */
export const PNG_AS_TEXT = 'data:image/png;base64,'
const MAX_PIXELS = 25e6
/** By colour type: grey, colour, palette, grey with opacity, and colour with opacity. */
const FORMATS: Partial<Record<number, { channels: number; depths: number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
}
/** Where each of Adam7's passes starts, and its steps: x, y, dx, dy. */
const INTERLACED = ['0088', '4088', '0448', '2044', '0224', '1022', '0112'].map((pass) =>
  Array.from(pass, Number),
)

const damaged = (file: string) =>
  new ValueError(`${file} is damaged or cut short.`, 'Save it again as a PNG.')

function checksum(bytes: Uint8Array): number {
  let sum = -1
  for (const byte of bytes) {
    sum ^= byte
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (0xedb88320 & -(sum & 1))
  }
  return ~sum >>> 0
}

/** The data of each type of chunk, joined. */
function chunksOf(file: string, text: string): Partial<Record<string, Uint8Array>> {
  const encoded = text.slice(PNG_AS_TEXT.length)
  if (!text.startsWith(PNG_AS_TEXT) || /[^\w+/=]/.test(encoded))
    throw new ValueError(`${file} is not a PNG picture.`, 'Save it as one.')
  const parts = new Map<string, Uint8Array[]>()
  try {
    const bytes = Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))
    const view = new DataView(bytes.buffer)
    for (let at = 8; !parts.has('IEND'); at += view.getUint32(at) + 12) {
      const end = at + 8 + view.getUint32(at)
      if (view.getUint32(end) !== checksum(bytes.subarray(at + 4, end))) throw damaged(file)
      const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8))
      if (!parts.get(type)?.push(bytes.subarray(at + 8, end))) parts.set(type, [bytes.subarray(at + 8, end)])
    }
  } catch {
    throw damaged(file)
  }
  return Object.fromEntries(
    [...parts].map(([type, pieces]) => {
      const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0))
      pieces.reduce((at, piece) => (joined.set(piece, at), at + piece.length), 0)
      return [type, joined]
    }),
  )
}

/** Undoes a row's filter in place. `step` is the bytes of a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  for (let at = 0; at < row.length && filter > 0; at++) {
    const left = at < step ? 0 : row[at - step]
    const up = above[at]
    if (filter < 4) row[at] += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1
    else {
      const corner = at < step ? 0 : above[at - step]
      const least = Math.min(Math.abs(up - corner), Math.abs(left - corner), Math.abs(left + up - 2 * corner))
      row[at] += least === Math.abs(up - corner) ? left : least === Math.abs(left - corner) ? up : corner
    }
  }
}

const brightness = (red: number, green: number, blue: number) => 0.299 * red + 0.587 * green + 0.114 * blue
const onWhite = (grey: number, opacity: number) => opacity * grey + 1 - opacity

/** The brightness of a pixel of a row, from 0 to 1. */
function greyReader(
  type: number,
  depth: number,
  { PLTE = new Uint8Array(), tRNS }: ReturnType<typeof chunksOf>,
) {
  const [top, channels] = [2 ** depth - 1, FORMATS[type]?.channels ?? 0]
  const sample = (row: Uint8Array, at: number) =>
    depth === 16
      ? 256 * row[2 * at] + row[2 * at + 1]
      : (row[(at * depth) >> 3] >> (8 - depth - ((at * depth) % 8))) & top
  return (row: Uint8Array, pixel: number): number => {
    const at = pixel * channels
    const first = sample(row, at)
    if (type === 3)
      return onWhite(
        brightness(PLTE[3 * first], PLTE[3 * first + 1], PLTE[3 * first + 2]) / 255,
        (tRNS?.[first] ?? 255) / 255,
      )
    const grey = (channels < 3 ? first : brightness(first, sample(row, at + 1), sample(row, at + 2))) / top
    if (channels % 2 === 0) return onWhite(grey, sample(row, at + channels - 1) / top)
    let isClear = tRNS !== undefined
    for (let k = 0; tRNS && k < channels; k++)
      isClear &&= sample(row, at + k) === 256 * tRNS[2 * k] + tRNS[2 * k + 1]
    return isClear ? 1 : grey
  }
}

/** Brightness from 0 to 1, with what is clear as white, row by row from the bottom. */
export function readPng(file: string, text: string): { width: number; height: number; greys: Float64Array } {
  const chunks = chunksOf(file, text)
  const { IHDR, IDAT } = chunks
  if (IHDR?.length !== 13 || !IDAT) throw damaged(file)
  const [width, height] = [0, 4].map((at) => new DataView(IHDR.buffer).getUint32(at))
  const [depth, type, , , interlace] = IHDR.subarray(8)
  const format = FORMATS[type]
  if (!format?.depths.includes(depth) || width * height === 0 || interlace > 1) throw damaged(file)
  if (width * height > MAX_PIXELS)
    throw new ValueError(`${file} has more than ${MAX_PIXELS / 1e6} million pixels.`, 'Crop or shrink it.')
  const passes = (interlace ? INTERLACED : [[0, 0, 1, 1]])
    .map(([x, y, dx, dy]) => ({
      x,
      y,
      dx,
      dy,
      columns: Math.ceil((width - x) / dx),
      rows: Math.ceil((height - y) / dy),
    }))
    .filter(({ columns, rows }) => columns > 0 && rows > 0)
  const lengthOf = (pixels: number) => Math.ceil((pixels * format.channels * depth) / 8)
  const due = passes.reduce((sum, { columns, rows }) => sum + rows * (1 + lengthOf(columns)), 0)
  let data: Uint8Array
  try {
    data = unzlibSync(IDAT, { out: new Uint8Array(due + 1) })
  } catch {
    throw damaged(file)
  }
  const [greys, greyOf] = [new Float64Array(width * height), greyReader(type, depth, chunks)]
  let at = 0
  for (const { x, y, dx, dy, columns, rows } of passes) {
    let above: Uint8Array = new Uint8Array(lengthOf(columns))
    for (let line = 0; line < rows; line++) {
      if (data.length !== due || data[at] > 4) throw damaged(file)
      const row = data.subarray(at + 1, at + 1 + above.length)
      unfilter(data[at], row, above, lengthOf(1))
      for (let pixel = 0; pixel < columns; pixel++)
        greys[x + dx * pixel + width * (height - 1 - y - dy * line)] = greyOf(row, pixel)
      at += 1 + row.length
      above = row
    }
  }
  if (greys.includes(NaN)) throw damaged(file)
  return { width, height, greys }
}

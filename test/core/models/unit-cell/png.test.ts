import { crc32, deflateSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readPng } from '../../../../core/models/unit-cell/png.ts'
import { encodePng } from '../../../../main/formats/png.ts'
import { decodeText } from '../../../../main/formats/text-file.ts'
import { expectClose, finished } from '../../../run-case.ts'
import { DARCY, filesOf, plane } from './cases.ts'

function png(
  width: number,
  height: number,
  [depth, type, interlace]: number[],
  rows: number[],
  extra: Record<string, number[]> = {},
) {
  const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255)
  const chunks = {
    IHDR: [...word(width), ...word(height), depth, type, 0, 0, interlace],
    ...extra,
    IDAT: [...deflateSync(Uint8Array.from(rows))],
    IEND: [],
  }
  const framed = Object.entries<number[]>(chunks).flatMap(([name, data]) => {
    const body = [...Buffer.from(name), ...data]
    return [...word(data.length), ...body, ...word(crc32(Uint8Array.from(body)))]
  })
  return Uint8Array.of(...Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...framed)
}

const greysOf = (bytes: Uint8Array) =>
  [...readPng('ore.png', decodeText(bytes)).greys].map((grey) => Math.round(255 * grey))

// Each is the picture with 10 and 20 above 30 and 70.
test.each([
  ['no filter', png(2, 2, [8, 0, 0], [0, 10, 20, 0, 30, 70])],
  ['left and up', png(2, 2, [8, 0, 0], [1, 10, 10, 2, 20, 50])],
  ['mean and Paeth', png(2, 2, [8, 0, 0], [3, 10, 15, 4, 20, 40])],
  ['16 bits', png(2, 2, [16, 0, 0], [0, 10, 10, 20, 20, 0, 30, 30, 70, 70])],
  ['interlacing', png(2, 2, [8, 0, 1], [0, 10, 0, 20, 0, 30, 70])],
  [
    'a palette of 2 bits',
    png(2, 2, [2, 3, 0], [0, 0b00010000, 0, 0b10110000], {
      PLTE: [10, 20, 30, 70].flatMap((grey) => [grey, grey, grey]),
    }),
  ],
])('a picture with %s is read from its bottom row up', (_, bytes) => {
  expect(greysOf(bytes)).toEqual([30, 70, 10, 20])
})

test('colours count by their brightness, and what is clear as white', () => {
  expect(greysOf(encodePng(Uint8Array.of(255, 0, 0, 255, 0, 0, 0, 0), 2, 1, 4))).toEqual([76, 255])
})

test('a picture that is cut short or changed anywhere is refused', () => {
  const whole = png(2, 2, [8, 0, 0], [0, 10, 20, 0, 30, 70])
  for (let at = 8; at < whole.length; at++) {
    expect(() => greysOf(whole.subarray(0, at))).toThrow('damaged')
    expect(() => greysOf(whole.with(at, whole[at] ^ 1))).toThrow('damaged')
  }
  expect(() => greysOf(png(2, 3, [8, 0, 0], [0, 10, 20, 0, 30, 70]))).toThrow('damaged')
  expect(() => readPng('ore.png', 'PERMX 1 /')).toThrow('not a PNG')
})

test('a picture of a dark band over a light one is a laminate with material 1 on top', () => {
  const files = filesOf({ 'ore.png': decodeText(png(2, 2, [1, 0, 0], [0, 0, 0, 0b11000000])) })
  const run = finished(
    plane([8, 8], { structure: { type: 'image', file: 'ore.png' }, rock: { permeability: ['1 D', '3 D'] } }),
    files,
  )
  expectClose(run.figure('permeability.yy') / DARCY, 1.5, 1e-9)
  expectClose(run.field('permeability')[63] / DARCY, 1, 1e-12)
})

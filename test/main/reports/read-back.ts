import { inflateSync } from 'node:zlib'
import { extractText } from 'unpdf'
import type { UnitSystem } from '../../../core/formula/kinds.ts'
import type { RunRecord } from '../../../main/formats/run-record.ts'
import { exportRun } from '../../../main/reports/exports.ts'

/** Each page's text as pdf.js reads it, with runs of white space as one space. */
export async function pdfPages(record: RunRecord, units: UnitSystem = 'metric'): Promise<string[]> {
  const { bytes } = await exportRun(record, 'pdf', units)
  const { text } = await extractText(Uint8Array.from(bytes))
  return text.map((page) => page.replace(/\s+/g, ' '))
}

/** Of a PNG with one data chunk and unfiltered rows. */
export function readPng(bytes: Uint8Array) {
  const file = Buffer.from(bytes)
  const [width, height, channels] = [file.readUInt32BE(16), file.readUInt32BE(20), file[25] === 6 ? 4 : 3]
  const rows = inflateSync(file.subarray(41, 41 + file.readUInt32BE(33)))
  const at = (x: number, y: number) => {
    const start = Math.floor(y) * (channels * width + 1) + 1 + channels * Math.floor(x)
    return [...rows.subarray(start, start + 3)]
  }
  return { width, height, at }
}

import { mkdir, readdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import { finalFieldsTable, outcomeTables } from '../formats/columns.ts'
import { csvLines } from '../formats/csv.ts'
import { safeFileStem } from '../formats/file-name.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { seriesCsv } from '../formats/series-csv.ts'
import { paraViewFiles } from '../formats/vtu.ts'
import type { Gallery } from './gallery.ts'

export const EXPORT_FORMATS = ['pdf', 'xlsx', 'csv', 'vtu', 'png'] as const
export type ExportFormat = (typeof EXPORT_FORMATS)[number]

export interface ExportedFile {
  readonly fileName: string
  readonly bytes: Uint8Array
}

interface Part {
  /** Within the folder or archive, with forward slashes. */
  readonly path: string
  readonly bytes: Uint8Array
}

interface Source {
  readonly record: RunRecord
  readonly units: UnitSystem
  readonly gallery: () => Promise<Gallery>
}

const textPart = (path: string, text: string): Part => ({ path, bytes: new TextEncoder().encode(text) })

// The libraries behind these imports take longer to load than most cases take to run.
const WRITERS: Record<ExportFormat, (source: Source) => Iterable<Part> | AsyncIterable<Part>> = {
  async *pdf({ record, units, gallery }) {
    const { pdfReport } = await import('./pdf-report.ts')
    yield { path: 'report.pdf', bytes: await pdfReport(record, units, await gallery()) }
  },
  async *xlsx({ record, units }) {
    const { workbook } = await import('./workbook.ts')
    yield { path: 'results.xlsx', bytes: await workbook(record, units) }
  },
  *csv({ record, units }) {
    yield textPart('series.csv', seriesCsv(record.layout, record.rows, units))
    yield textPart('final-fields.csv', [...csvLines(finalFieldsTable(record, units))].join(''))
    for (const [at, table] of outcomeTables(record, units).entries())
      yield textPart(
        `tables/table-${String(at + 1).padStart(2, '0')}-${safeFileStem(table.title)}.csv`,
        [...csvLines(table)].join(''),
      )
  },
  *vtu({ record }) {
    for (const { path, text } of paraViewFiles(record)) yield textPart(path, text)
  },
  async *png({ gallery }) {
    const { pngOf } = await import('./picture-png.ts')
    const { fields, charts, plots } = await gallery()
    for (const [at, picture] of [...fields, ...charts, ...plots].entries()) {
      const path = `pictures/picture-${String(at + 1).padStart(2, '0')}-${safeFileStem(picture.name)}.png`
      yield { path, bytes: await pngOf(picture) }
    }
  },
}

/** The files whose number changes from run to run, by folder. */
const NUMBERED = {
  tables: /^table-\d{2,}-.+\.csv$/,
  frames: /^(frame-\d{5,}|mesh)\.vtu$/,
  pictures: /^picture-\d{2,}-.+\.png$/,
}

function sourceOf(record: RunRecord, units: UnitSystem, extent: 'brief' | 'whole'): Source {
  let drawn: Promise<Gallery> | undefined
  const draw = async () => (await import('./gallery.ts')).galleryOf(record, units, extent)
  return { record, units, gallery: () => (drawn ??= draw()) }
}

/** A format's one file, or a ZIP archive if it has several, named after the run. */
export async function exportRun(
  record: RunRecord,
  format: ExportFormat,
  units: UnitSystem,
): Promise<ExportedFile> {
  const parts: Part[] = []
  for await (const part of WRITERS[format](sourceOf(record, units, format === 'png' ? 'whole' : 'brief')))
    parts.push(part)
  const stem = safeFileStem(record.name)
  if (parts.length === 1 && format !== 'vtu') return { fileName: `${stem}.${format}`, bytes: parts[0].bytes }
  const { zipSync } = await import('fflate')
  const entries = Object.fromEntries(parts.map(({ path, bytes }) => [path, bytes]))
  const bytes = zipSync(entries, { level: format === 'png' ? 0 : 1 })
  return { fileName: `${stem}-${format}.zip`, bytes }
}

/** Writes every format, a file at a time, in place of an earlier export. Gives the paths written. */
export async function writeExports(record: RunRecord, folder: string, units: UnitSystem): Promise<string[]> {
  for (const [name, pattern] of Object.entries(NUMBERED)) {
    await mkdir(join(folder, name), { recursive: true })
    for (const file of await readdir(join(folder, name)))
      if (pattern.test(file)) await rm(join(folder, name, file))
  }
  const source = sourceOf(record, units, 'brief')
  const written: string[] = []
  // The numbers come first, so that they are safe before anything is drawn.
  for (const format of ['csv', 'vtu', 'xlsx', 'pdf', 'png'] as const) {
    for await (const { path, bytes } of WRITERS[format](source)) {
      const target = join(folder, path)
      await writeFile(target, bytes)
      written.push(target)
    }
  }
  return written
}

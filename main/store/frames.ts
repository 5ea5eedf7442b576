import { ValueError } from '../../core/formula/value-error.ts'
import { doublesOf } from './packing.ts'
import type { ProjectFile } from './project-file.ts'
import type { FrameRow } from './records.ts'

const OF_RUN = 'run = (SELECT number FROM runs WHERE id = ?)'
/** SQLite reads a whole field to cut one cell out, so a history comes in parts that keep the service free. */
const HISTORY_PART = 100

/** The saved results of runs. Frames and fields count from zero. */
export class Frames {
  private readonly file: ProjectFile

  constructor(file: ProjectFile) {
    this.file = file
  }

  rows(id: string, from = 0): FrameRow[] {
    return this.file
      .all<{ time: number; series: Uint8Array; ranges: Uint8Array }>(
        `SELECT time, series, ranges FROM frames WHERE ${OF_RUN} AND frame >= ? ORDER BY frame`,
        ...[id, from],
      )
      .map(({ time, series, ranges }) => ({
        time,
        series: [...doublesOf(series)],
        ranges: [...doublesOf(ranges)],
      }))
  }

  field(id: string, frame: number, field: number): Float64Array {
    const found = this.file
      .all<{ cells: Uint8Array }>(
        `SELECT cells FROM fields WHERE ${OF_RUN} AND frame = ? AND field = ?`,
        id,
        frame,
        field,
      )
      .at(0)
    if (!found) throw new ValueError('The run has no such saved field.', 'Choose another time or field.')
    return doublesOf(found.cells)
  }

  /** One cell's values in the next frames from `from`; none once they are all read. */
  history(id: string, field: number, cell: number, from: number): number[] {
    const size = Float64Array.BYTES_PER_ELEMENT
    return this.file
      .all<{ value: Uint8Array }>(
        `SELECT substr(cells, ?, ?) AS value FROM fields WHERE ${OF_RUN} AND frame >= ? AND field = ? ORDER BY frame LIMIT ?`,
        ...[1 + size * cell, size, id, from, field, HISTORY_PART],
      )
      .map(({ value }) => {
        if (value.length < size) throw new ValueError('The run has no such cell.', 'Choose another.')
        return doublesOf(value)[0]
      })
  }
}

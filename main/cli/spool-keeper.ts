import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Outcome } from '../../core/models/simulation.ts'
import manifest from '../../package.json' with { type: 'json' }
import type { SeriesRow } from '../formats/run-record.ts'
import { explainStorageError } from '../store/storage-errors.ts'
import { textWithSettings } from '../../core/case/settings.ts'
import type { Keeper } from './keeper.ts'
import type { LoadedCase } from './load-case.ts'

/** For a run without a project. Its fields go to a file in `folder` that has no name, and so ends with the process. */
export function spoolKeeper(
  folder: string,
  { simulation, text, files }: LoadedCase,
  settings: readonly string[],
): Keeper {
  const { layout, warnings } = simulation
  const startedAt = new Date().toISOString()
  const rows: SeriesRow[] = []
  let outcome: Outcome | undefined
  let file: number | undefined

  function field(frame: number, index: number): Float64Array {
    const values = new Float64Array(layout.cells)
    const position = (frame * layout.fields.length + index) * values.byteLength
    if (file === undefined || readSync(file, values, { position }) < values.byteLength)
      throw new Error(`Frame ${frame} has no field ${index}.`)
    return values
  }

  return {
    save(events) {
      try {
        const path = join(folder, `.${randomUUID()}`)
        file = openSync(path, 'wx+')
        unlinkSync(path)
        for (const event of events) {
          if (event.type === 'end') outcome = event.outcome
          if (event.type !== 'frame') continue
          const { fields, ...row } = event.frame
          rows.push(row)
          for (const values of fields) writeFileSync(file, values)
        }
      } catch (error) {
        throw explainStorageError(error, folder)
      }
    },
    record: () => ({
      ...{ name: layout.title, notes: '', productVersion: manifest.version, startedAt },
      ...{ caseText: textWithSettings(text, settings), fileNames: files.map(({ name }) => name) },
      ...{ layout, status: outcome?.status ?? 'interrupted', warnings, outcome, rows, field },
    }),
    close() {
      if (file !== undefined) closeSync(file)
    },
  }
}

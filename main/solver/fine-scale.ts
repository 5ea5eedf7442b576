import { transfer, type Transfer } from '../../core/case/transfer/transfer.ts'
import { ValueError } from '../../core/formula/value-error.ts'
import type { Detail } from '../../core/models/simulation.ts'
import { readStored } from './jobs.ts'
import type { Jobs } from './protocol.ts'

export function detail({ input, frame, window }: Jobs['detail']['task']): Detail | null {
  const reading = readStored(input)
  if (!reading.ok) throw new ValueError(reading.problems[0].cause, reading.problems[0].mend)
  return reading.simulation.detail?.(frame, window) ?? null
}

export function applyCell({ cell, target, fileName }: Jobs['applyCell']['task']): Transfer {
  const fields = new Map(cell.fields)
  return transfer({ ...cell, field: (name) => fields.get(name) }, target.text, fileName, (text, file) =>
    readStored({ text, files: file ? [file, ...target.files] : target.files }),
  )
}

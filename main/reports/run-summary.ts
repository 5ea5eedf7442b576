import { formatQuantity, type UnitSystem } from '../../core/formula/kinds.ts'
import type { RunRecord } from '../formats/run-record.ts'

export const STATUS_WORDS = {
  finished: 'Finished',
  failed: 'Failed',
  cancelled: 'Cancelled',
  interrupted: 'Interrupted',
  running: 'Still running',
} as const

/** A steady model has one state and no time to speak of. */
export const isSteady = ({ layout }: RunRecord): boolean => layout.frames <= 1

export const warningsOf = (record: RunRecord): readonly string[] =>
  record.outcome?.warnings ?? record.warnings

/** How far the run came, in a sentence or two. */
export function statusSentence(record: RunRecord, units: UnitSystem): string {
  const { status, outcome, rows, layout } = record
  const time = (seconds: number) => formatQuantity(seconds, 'time', units)
  if (status === 'finished')
    return isSteady(record) ? 'Finished.' : `Finished: ${time(outcome?.time ?? layout.duration)} simulated.`
  const last = rows.at(-1)
  if (!last) return `${STATUS_WORDS[status]}, with no results.`
  if (isSteady(record)) return `${STATUS_WORDS[status]}. The results are incomplete.`
  const reached = `${time(outcome?.time ?? last.time)} of ${time(layout.duration)}`
  return `${STATUS_WORDS[status]} after ${reached}. The results are incomplete.`
}

/** What identifies the run and its cost. */
export function runFacts(record: RunRecord): [label: string, value: string | number][] {
  const { layout, outcome, fileNames } = record
  const culprit = outcome?.cutsByPlace?.at(0)
  const facts: [string, string | number | undefined][] = [
    ['Model', layout.model],
    ['Started', record.startedAt.replace(/T(\d\d:\d\d)[\d:.]*Z$/, ' $1 UTC')],
    ['Porefront version', record.productVersion],
    ['Cells', layout.cells],
    ['Time steps', isSteady(record) ? undefined : outcome?.steps],
    ['Steps taken back', isSteady(record) ? undefined : outcome?.cuts],
    ['Most often taken back in', culprit && `${culprit.place} (${culprit.count}): ${culprit.cause}`],
    ['Newton iterations', outcome?.newtonIterations],
    ['Files used', fileNames.length > 0 ? fileNames.join(', ') : undefined],
  ]
  return facts.flatMap(([label, value]) => (value === undefined ? [] : [[label, value]]))
}

export const BALANCE_TERMS = [
  ['initial', 'At start'],
  ['gained', 'In or made'],
  ['lost', 'Out or used'],
  ['final', 'At end'],
] as const

export const inputLines = ({ caseText }: RunRecord): string[] => caseText.replace(/\r?\n$/, '').split(/\r?\n/)

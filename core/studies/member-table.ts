import { formatNumber } from '../formula/kinds.ts'
import { withoutBlankColumns } from '../models/result-table.ts'
import type { Curve, Figure, ResultTable, TableCell } from '../models/simulation.ts'
import type { MemberResult } from './member.ts'
import { isFinished, valueOf } from './study.ts'

/** More lines than this make a chart that cannot be read. */
const MOST_LINES = 30

export interface Member {
  /** What tells it from the others, column by column. */
  readonly cells: readonly string[]
  readonly result: MemberResult
}

/** Every member has a row, the failed ones too. */
export function memberTable(
  columns: readonly string[],
  members: readonly Member[],
  outputs: readonly Figure[],
  showsCost = false,
): ResultTable {
  const rows = members.map(({ cells, result }): TableCell[] => [
    ...cells,
    ...outputs.map(({ name, kind }) => {
      const value = valueOf(result, name)
      return value === undefined ? '' : { value, kind }
    }),
    isFinished(result) ? result.imbalance.toExponential(0) : '',
    ...(showsCost
      ? isFinished(result)
        ? [String(result.steps), `${formatNumber(result.seconds, 2)} s`]
        : ['', '']
      : []),
    result.failure === undefined ? '' : `${result.isRefused ? 'Refused' : 'Failed'}. ${result.failure}`,
  ])
  return withoutBlankColumns({
    title: 'Members',
    columns: [
      ...columns,
      ...outputs.map(({ label }) => label),
      'Balance',
      ...(showsCost ? ['Steps', 'Time taken'] : []),
      'Remark',
    ],
    rows,
  })
}

/** A chart for each series, with a line for each member. */
export function overlays(names: readonly string[], members: readonly Member[]): Curve[] {
  return names.flatMap((name) => {
    const lines = members.flatMap(({ cells, result }) =>
      result.series.filter((one) => one.name === name).map((line) => ({ ...line, label: cells.join(', ') })),
    )
    if (lines.length === 0) return []
    const { x, y } = lines[0]
    const title = `${name}${lines.length > MOST_LINES ? `, the first ${MOST_LINES} members` : ', by member'}`
    return [
      { title, x, y, lines: lines.slice(0, MOST_LINES).map(({ label, points }) => ({ label, points })) },
    ]
  })
}

export function failureWarnings(results: readonly MemberResult[], consequence = ''): string[] {
  const failed = results.filter((result) => !isFinished(result))
  return failed.length === 0
    ? []
    : [
        `${failed.length} of ${results.length} members did not finish${consequence}. The first said: ${failed[0].failure ?? ''}`,
      ]
}

export const countFigures = (results: readonly MemberResult[]): Figure[] => [
  { name: 'members', label: 'Members', kind: 'number', value: results.length },
  {
    name: 'failedMembers',
    label: 'Members that did not finish',
    kind: 'number',
    value: results.filter((result) => !isFinished(result)).length,
  },
]

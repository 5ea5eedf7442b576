import { formatNumber } from '../../formula/kinds.ts'
import { withoutBlankColumns } from '../../models/result-table.ts'
import type { ResultTable } from '../../models/simulation.ts'
import type { Convergence } from './checks.ts'
import type { VerificationResult } from './verification.ts'

const shown = (value?: number) => (value === undefined ? '' : formatNumber(value, 5))

function convergenceTable({ title, refined, levels, columns }: Convergence): ResultTable {
  return {
    title,
    columns: [refined, ...columns.flatMap(({ label }) => [label, 'Printed', 'Order'])],
    rows: levels.map((level, at) => [
      shown(level),
      ...columns.flatMap(({ errors, printed, orders }) => [
        errors[at].toExponential(3),
        printed?.at(at)?.toExponential(3) ?? '',
        at === 0 ? '' : orders[at - 1].toFixed(2),
      ]),
    ]),
  }
}

/** Its checks, and then its refinement studies, as the terminal, the app and the report all show them. */
export function resultTables({ checks, tables }: VerificationResult): ResultTable[] {
  const rows = checks.map(({ label, printed, expected, computed, criterion, passed }) => [
    label,
    ...[printed, expected, computed].map(shown),
    criterion,
    passed ? 'ok' : 'FAILED',
  ])
  return [
    { title: 'Checks', columns: ['Check', 'Printed', 'Expected', 'Computed', 'Judged', 'Result'], rows },
    ...tables.map(convergenceTable),
  ].map(withoutBlankColumns)
}

export function verdictOn(results: readonly VerificationResult[]): string {
  const checks = results.flatMap((result) => result.checks)
  return `${checks.filter(({ passed }) => passed).length} of ${checks.length} checks passed.`
}

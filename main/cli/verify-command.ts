import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../core/formula/kinds.ts'
import { suggestName } from '../../core/formula/value-error.ts'
import type { Check, Convergence } from '../../core/studies/verification/checks.ts'
import { VERIFICATIONS } from '../../core/studies/verification/list.ts'
import { verify, type VerificationResult } from '../../core/studies/verification/verification.ts'
import { readTextFile } from '../formats/text-file.ts'
import { EXIT, Refusal } from './refusal.ts'
import { table } from './summary.ts'

/** This module lies in dist once it is bundled, and one folder deeper as source. */
function readAsset(path: string): string {
  const bundled = join(import.meta.dirname, '../assets')
  return readTextFile(join(existsSync(bundled) ? bundled : join(import.meta.dirname, '../../assets'), path))
}

const shown = (value?: number) => (value === undefined ? '' : formatNumber(value, 5))

function checkLines(checks: readonly Check[]): string[] {
  const rows = checks.map(({ label, printed, expected, computed, criterion, passed }) => [
    label,
    ...[printed, expected, computed].map(shown),
    criterion,
    passed ? 'ok' : 'FAILED',
  ])
  return table([['', 'printed', 'expected', 'computed', 'judged', ''], ...rows])
}

function convergenceLines({ title, refined, levels, columns }: Convergence): string[] {
  const head = columns.flatMap(({ label, printed }) => [label, ...(printed ? ['printed'] : []), 'order'])
  const rows = levels.map((level, at) => [
    shown(level),
    ...columns.flatMap(({ errors, printed, orders }) => [
      errors[at].toExponential(3),
      ...(printed ? [printed.at(at)?.toExponential(3) ?? ''] : []),
      at === 0 ? '' : orders[at - 1].toFixed(2),
    ]),
  ])
  return ['', `  ${title}`, ...table([[refined, ...head], ...rows])]
}

function report({ name, title, source, checks, tables }: VerificationResult): string {
  const lines = [
    `${name}: ${title}. ${source}`,
    ...checkLines(checks),
    ...tables.flatMap(convergenceLines),
    '',
  ]
  return lines.map((line) => line.trimEnd()).join('\n')
}

export function verifyCommand(
  name: string | undefined,
  options: { json?: boolean; coarse?: boolean },
): number {
  const chosen = VERIFICATIONS.filter((one) => name === undefined || one.name === name)
  if (name !== undefined && chosen.length === 0) {
    const names = VERIFICATIONS.map((one) => one.name)
    throw Refusal.of(`There is no verification "${name}".`, suggestName(name, names))
  }
  const results = chosen.map((one, at) => {
    console.error(`Verifying ${one.name} (${at + 1} of ${chosen.length})`)
    const result = verify(one, options.coarse ? 'coarse' : 'full', readAsset)
    if (!options.json) console.log(report(result))
    return result
  })
  const checks = results.flatMap((result) => result.checks)
  const failed = checks.filter(({ passed }) => !passed).length
  if (options.json) console.log(JSON.stringify({ passed: failed === 0, verifications: results }))
  else console.log(`${checks.length - failed} of ${checks.length} checks passed.`)
  return failed === 0 ? EXIT.finished : EXIT.fault
}

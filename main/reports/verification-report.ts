import { arch, platform } from 'node:os'
import type { Content } from 'pdfmake/interfaces.js'
import { resultTables, verdictOn } from '../../core/studies/verification/result-tables.ts'
import type { VerificationResult } from '../../core/studies/verification/verification.ts'
import manifest from '../../package.json' with { type: 'json' }
import { INK } from './drawing.ts'
import { masthead, MEDIUM, section, words } from './pdf-blocks.ts'
import { pdfDocument } from './pdf-document.ts'
import { resultTable } from './pdf-table.ts'

const TITLE = 'Published cases, computed on this machine'
const verdictOf = ({ passed, depth }: VerificationResult) =>
  `${passed ? 'Passed' : 'Failed'}${depth === 'coarse' ? ', on the coarse levels only' : ''}`

function chapter(result: VerificationResult): Content[] {
  const tables = resultTables(result).flatMap((one, at) => [
    ...(at === 0 ? [] : [{ ...words(one.title, { ...MEDIUM, margin: [0, 10, 0, 2] }), headlineLevel: 1 }]),
    ...resultTable(one, 'si'),
  ])
  return section(
    result.title,
    [
      words(`${result.source}. ${verdictOf(result)}. ${result.caveat ?? ''}`, {
        color: INK.muted,
        margin: [0, 0, 0, 4],
      }),
      ...tables,
    ],
    false,
  )
}

export function verificationReport(results: readonly VerificationResult[]): Promise<Uint8Array> {
  const verdict = verdictOn(results)
  const overview = {
    title: '',
    columns: ['Case', 'Source', 'Result'],
    rows: results.map((one) => [
      one.title,
      one.source,
      `${verdictOf(one)}${one.caveat ? '; see its note' : ''}`,
    ]),
  }
  const subtitle = `${new Date().toISOString().slice(0, 10)}, on ${platform()} ${arch()}`
  return pdfDocument(
    { title: TITLE, subject: 'Verification', footing: verdict, productVersion: manifest.version },
    [
      ...masthead({
        kind: 'VERIFICATION',
        title: TITLE,
        subtitle,
        verdict,
        isGood: results.every(({ passed }) => passed),
      }),
      ...section('Overview', resultTable(overview, 'si'), false),
      ...results.flatMap(chapter),
    ],
  )
}

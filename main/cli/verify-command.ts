import { VERIFICATIONS, verificationCalled } from '../../core/studies/verification/list.ts'
import { resultTables, verdictOn } from '../../core/studies/verification/result-tables.ts'
import { verify } from '../../core/studies/verification/verification.ts'
import { readAsset } from '../formats/assets.ts'
import { writeWholeFile } from '../service/whole-file.ts'
import { EXIT } from './refusal.ts'
import { tableLines } from './summary.ts'

export interface VerifyOptions {
  readonly json?: boolean
  readonly coarse?: boolean
  readonly out?: string
}

export async function verifyCommand(name: string | undefined, options: VerifyOptions): Promise<number> {
  const chosen = name === undefined ? VERIFICATIONS : [verificationCalled(name)]
  const results = chosen.map((one, at) => {
    console.error(`Verifying ${one.name} (${at + 1} of ${chosen.length})`)
    const result = verify(one, options.coarse ? 'coarse' : 'full', readAsset)
    const tables = resultTables(result).flatMap((table) => tableLines(table, 'si', Infinity))
    const heading = [`${one.name}: ${one.title}. ${one.source}`, one.caveat ?? []].flat()
    if (!options.json) console.log([...heading, ...tables, ''].join('\n'))
    return result
  })
  const passed = results.every((result) => result.passed)
  console.log(options.json ? JSON.stringify({ passed, verifications: results }) : verdictOn(results))
  if (options.out !== undefined) {
    const { verificationReport } = await import('../reports/verification-report.ts')
    await writeWholeFile(options.out, await verificationReport(results))
  }
  return passed ? EXIT.finished : EXIT.fault
}

import { previewTable, type TablePreview } from '../../core/case/tables/preview.ts'
import type { VerificationResult } from '../../core/studies/verification/verification.ts'
import { readAsset } from '../formats/assets.ts'
import type { Jobs } from './protocol.ts'

export const table = ({ file, sheet }: Jobs['table']['task']): TablePreview =>
  previewTable(file.name, file.text, sheet)

// Checks and runs start sooner without the published cases.
const published = () => import('../../core/studies/verification/list.ts')

export const verifications = async (): Promise<Jobs['verifications']['value']> =>
  (await published()).VERIFICATIONS.map(({ name, title, source }) => ({ name, title, source }))

export async function verification({
  name,
  depth,
}: Jobs['verification']['task']): Promise<VerificationResult> {
  const { verify } = await import('../../core/studies/verification/verification.ts')
  return verify((await published()).verificationCalled(name), depth, readAsset)
}

export async function verificationPdf(results: Jobs['verificationPdf']['task']): Promise<Uint8Array> {
  const { verificationReport } = await import('../reports/verification-report.ts')
  // A view would take its whole buffer along.
  return new Uint8Array(await verificationReport(results))
}

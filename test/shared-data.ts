import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import Papa from 'papaparse'
import { test } from 'vitest'

/** Papers and published data are not ours to copy, so they lie in `shared`, beside the repository. */
export const sharedPath = (relative: string): string => resolve(import.meta.dirname, '../../shared', relative)

/** Whether tests that need the shared data run. In CI they always do, so that its absence fails them. */
export const hasShared: boolean = existsSync(sharedPath('.')) || process.env.CI === 'true'

/** A test that reads the shared data, and says why it is skipped without them. */
export function testWithShared(name: string, body: () => void | Promise<void>): void {
  test(name, ({ skip }) => {
    skip(!hasShared, `the reference data are not in ${sharedPath('.')}`)
    return body()
  })
}

/** The rows of a shared CSV file of numbers, by its header's names. */
export function readSharedCsv(relative: string): Record<string, number>[] {
  const text = readFileSync(sharedPath(relative), 'utf8')
  return Papa.parse<Record<string, number>>(text, { header: true, dynamicTyping: true, skipEmptyLines: true })
    .data
}

import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { onTestFinished } from 'vitest'

const COMMAND = resolve(import.meta.dirname, '../../../bin/porefront.js')

/** Runs the built command. */
export function porefront(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    maxBuffer: 1e8,
  })
  return { status, stdout, stderr }
}

/** A folder that lasts as long as the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'porefront-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export function caseFile(contents: string | Uint8Array, folder = scratchFolder()) {
  const path = join(folder, 'case.yaml')
  writeFileSync(path, contents)
  return path
}

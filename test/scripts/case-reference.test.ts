import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { caseReference } from '../../scripts/case-reference.ts'

test('the case reference is as the schemas stand; `npm run docs` rewrites it', () => {
  const written = readFileSync(new URL('../../docs/case-reference.md', import.meta.url), 'utf8')
  expect(written.replaceAll('\r\n', '\n')).toBe(caseReference())
})

import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import {
  atLeast,
  atMost,
  between,
  ordersOf,
  within,
  withinShare,
} from '../../../core/studies/verification/checks.ts'
import { VERIFICATIONS } from '../../../core/studies/verification/list.ts'
import { verify } from '../../../core/studies/verification/verification.ts'

const readAsset = (path: string) =>
  readFileSync(resolve(import.meta.dirname, '../../../assets', path), 'utf8')

test.each(VERIFICATIONS)('$name meets $source at its coarse levels', (verification) => {
  const { checks } = verify(verification, 'coarse', readAsset)
  expect(checks.length).toBeGreaterThan(0)
  for (const { label, computed, criterion, expected, passed } of checks)
    expect.soft(passed, `${label}: ${computed} against ${expected}, ${criterion}`).toBe(true)
})

test('no two verifications share a name', () => {
  expect(new Set(VERIFICATIONS.map(({ name }) => name)).size).toBe(VERIFICATIONS.length)
})

test.each([
  [(value: number) => within('', value, 2, 0.1), 2.05, 2.2],
  [(value: number) => withinShare('', value, -2, 0.1), -2.15, -2.3],
  [(value: number) => between('', value, 1, 2), 1, 0.9],
  [(value: number) => atMost('', value, 1), 1, 1.1],
  [(value: number) => atLeast('', value, 1), 1, 0.9],
])('criterion %# passes a good value, and fails a bad one and one that is no number', (check, good, bad) => {
  expect([good, bad, NaN].map((value) => check(value).passed)).toEqual([true, false, false])
})

test('orders follow uneven refinements', () => {
  expect(ordersOf([1 / 4, 1 / 9], [2, 3])[0]).toBeCloseTo(2, 12)
})

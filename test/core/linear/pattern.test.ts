import { expect, test } from 'vitest'
import { entryOf, patternOf } from '../../../core/linear/pattern.ts'

const pattern = patternOf(4, [
  { from: [2, 0], to: [0, 2] },
  { from: [1, 1], to: [0, 1] },
])

test('a pattern is symmetric and sorted, and holds each block and every diagonal once', () => {
  expect([...pattern.rowStarts]).toEqual([0, 3, 5, 7, 8])
  expect([...pattern.columns]).toEqual([0, 1, 2, 0, 1, 0, 2, 3])
})

test('a stored block is found, and a missing one is an error', () => {
  expect(entryOf(pattern, 2, 0)).toBe(5)
  expect(() => entryOf(pattern, 1, 2)).toThrow('no block (1, 2)')
})

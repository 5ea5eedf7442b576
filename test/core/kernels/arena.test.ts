import { expect, test } from 'vitest'
import { Arena, OutOfMemoryError } from '../../../core/kernels/arena.ts'

test('arrays are zeroed, aligned for pairs, apart, and never at address zero', () => {
  const arena = new Arena()
  const [first, second] = [arena.integers([1, 2, 3]), arena.doubles(100_001)]
  expect([...first]).toEqual([1, 2, 3])
  expect(second.every((value) => value === 0)).toBe(true)
  expect(first.byteOffset).toBeGreaterThan(0)
  expect(second.byteOffset % 16).toBe(0)
  expect(second.byteOffset).toBeGreaterThan(first.byteOffset + first.byteLength)
})

test('a request beyond 2 GiB is refused and leaves the arena usable', () => {
  const arena = new Arena()
  expect(() => arena.doubles(2 ** 28)).toThrow(OutOfMemoryError)
  expect(arena.doubles(4)).toHaveLength(4)
})

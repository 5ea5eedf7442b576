import { expect, test } from 'vitest'
import { thinned } from '../../core/maths/thinning.ts'

test('a long line is thinned without losing its ends or a peak of one point', () => {
  const peaks: Record<number, number> = { 31_416: 9, 31_417: -9 }
  const points = Array.from({ length: 100_000 }, (_, at) => [at, peaks[at] ?? Math.sin(at)] as const)
  const kept = thinned(points, 1)
  expect(kept.length).toBeLessThan(3100)
  expect(kept).toEqual(kept.toSorted(([a], [b]) => a - b))
  for (const at of [0, 31_416, 31_417, 99_999]) expect(kept).toContain(points[at])
  expect(thinned(points.slice(0, 2000), 1)).toHaveLength(2000)
})

import { expect, test } from 'vitest'
import { oneAtATime } from '../../renderer/service/one-at-a-time.ts'

test('calls during a turn become one more turn, which sees the last wish even if the first fails', async () => {
  const seen: number[] = []
  let wish = 0
  const refresh = oneAtATime(async () => {
    const mine = wish
    await Promise.resolve()
    seen.push(mine)
    if (mine !== 3) throw new Error(`No ${mine}`)
  })
  const wishFor = (value: number) => {
    wish = value
    return refresh()
  }
  await Promise.all([1, 2, 3].map(wishFor))
  expect(seen).toEqual([1, 3])
  await expect(wishFor(4)).rejects.toThrow('No 4')
})

import { expect, test } from 'vitest'
import { trialOf } from './trial.ts'

test.each(Array.from({ length: 14 }, (_, at) => at + 1))(
  'seed %i finishes and closes its balances',
  (seed) => {
    const { verdict, message } = trialOf(seed)
    expect(verdict, message).toBe('finished')
  },
)

test('oil that fills a steamed cell beside the last trace of its water does not hold the steps back', () => {
  const { verdict, message, outcome } = trialOf(2520)
  expect(verdict, message).toBe('finished')
  expect(outcome?.cuts).toBeLessThan(200)
})

test('a seeded injector whose rate the rock cannot take stops at once, and is named', () => {
  const { verdict, message, outcome } = trialOf(254)
  expect(verdict).toBe('stopped')
  expect(message).toMatch(/well "injector" has reached 100000 kPa, because what it injects has nowhere to go/)
  expect(outcome?.newtonIterations).toBeLessThan(100)
})

import { expect, test } from 'vitest'
import { numberIn, partsOf, written } from '../../renderer/editor/form/written-quantity.ts'

test.each([
  ['200 degF', 'degC', '93.33333333'],
  ['32 degF', 'degC', '0'],
  ['0 psig', 'kPa', '101.325'],
  ['0.33', '%', '33'],
  ['24 L/h/m2', 'm/d', '0.576'],
  ['1 kPa', 'm', undefined],
  ['2 * T', 'm', undefined],
])('%s in %s is %s', (text, unit, number) => {
  expect(numberIn(text, unit, 10)).toBe(number)
})

test('a typed number gets the unit beside it, unless it brings its own', () => {
  expect(['5', ' 1e-3 ', '5 ft', '1,5', '2 * x'].map((typed) => written(typed, 'm'))).toEqual([
    '5 m',
    '1e-3 m',
    '5 ft',
    '1,5 m',
    '2 * x',
  ])
  expect(written('0.50', '')).toBe(0.5)
})

test('only a number and a unit are split, with the number as it was written', () => {
  expect(partsOf('3.490e6 Btu/lbmol')).toEqual({ number: '3.490e6', unit: 'Btu/lbmol' })
  for (const text of ['1,5 m', '1e m', '2 * T', '5 furlongs']) expect(partsOf(text), text).toBeUndefined()
})

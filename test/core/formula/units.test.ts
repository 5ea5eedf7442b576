import { describe, expect, test } from 'vitest'
import { formatDimension } from '../../../core/formula/dimension.ts'
import { fromSI, parseQuantity, parseUnit } from '../../../core/formula/units.ts'
import { refusal } from './refusal.ts'

describe('conversion to SI', () => {
  // Factors of NIST Special Publication 811, appendix B, which has seven digits.
  test.each([
    ['1 psi', 6.894757e3, 'kg/m/s2'],
    ['1 bbl', 1.589873e-1, 'm3'],
    ['1 gal/min', 6.30902e-5, 'm3/s'],
    ['1 darcy', 9.869233e-13, 'm2'],
    ['1 mD', 9.869233e-16, 'm2'],
    ['1 cP', 1e-3, 'kg/m/s'],
    ['1 lb/ft3', 1.601846e1, 'kg/m3'],
    ['1 Btu', 1.055056e3, 'kg*m2/s2'],
    ['1 Btu/lb', 2.326e3, 'm2/s2'],
    ['1 Btu/lb/degF', 4.1868e3, 'm2/s2/K'],
    ['1 Btu*ft/(h*ft2*degF)', 1.730735, 'kg*m/s3/K'],
    ['1 cal', 4.184, 'kg*m2/s2'],
    ['1 kWh', 3.6e6, 'kg*m2/s2'],
    ['1 deg', 1.745329e-2, 'rad'],
    // The molar volume of an ideal gas at 0 °C and 1 atm is 22.41396954 L (CODATA 2018).
    ['0.02241396954 Nm3', 1, 'mol'],
    ['3.6 L/h/m2', 1e-6, 'm/s'],
    ['2e-3 1/kPa', 2e-6, 'm*s2/kg'],
    ['12 %', 0.12, '1'],
  ])('%s', (text, value, dimension) => {
    const quantity = parseQuantity(text)
    expect(quantity.value / value).toBeCloseTo(1, 6)
    expect(formatDimension(quantity.dimension)).toBe(dimension)
  })

  test('a pound mole of gas fills 379.48 standard cubic feet', () => {
    expect(parseQuantity('1 lbmol').value / parseQuantity('1 scf').value).toBeCloseTo(379.48, 2)
  })
})

describe('units with an offset', () => {
  test.each([
    ['212 degF', 373.15],
    ['-40 degF', 233.15],
    ['-40 °C', 233.15],
    ['491.67 degR', 273.15],
    ['0 psig', 101325],
    ['2 barg', 301325],
  ])('%s alone is absolute', (text, value) => {
    expect(parseQuantity(text).value).toBeCloseTo(value, 9)
  })

  test.each([
    ['9 degF/min', 5 / 60],
    ['1 1/degF', 1.8],
    ['3 degC/m', 3],
    ['1 barg/m', 1e5],
  ])('%s is an interval', (text, value) => {
    expect(parseQuantity(text).value).toBeCloseTo(value, 9)
  })

  test('the offset is taken off on the way back', () => {
    expect(fromSI(373.15, parseUnit('degF'))).toBeCloseTo(212, 9)
    expect(fromSI(2 * 101325, parseUnit('psig'))).toBeCloseTo(14.69595, 5)
  })
})

test.each([
  ['W/(m K)', 'W/m/K'],
  ['W·m⁻¹·K⁻¹', 'W/m/K'],
  ['kg m-3', 'kg/m3'],
  ['kg/m³', 'kg/m^3'],
  ['Pa.s', 'Pa*s'],
  ['(m/s)^2', 'J/kg'],
  ['/d', '1/day'],
  ['µm', 'um'],
  ['ºC', 'degC'],
  ['Sm³', 'Sm3'],
])('%s is %s', (written, plain) => {
  expect(parseUnit(written)).toEqual(parseUnit(plain))
})

test.each([
  ['5 kpa', /"kpa" is not a known unit.*"kPa"/],
  ['70 F', /"degF"/],
  ['1 W/m*K', /ambiguous/],
  ['1 W/(m*K', /closing bracket/],
  ['1 m)', /opening bracket/],
  ['1 m/', /ends too soon/],
  ['1 m//s', /two signs/],
  ['1,5 m', /comma/],
  ['1 000 m', /separator/],
  ['1e999 m', /too large/],
  ['m', /does not start with a number/],
  ['1 constructor', /not a known unit/],
])('%s is refused', (text, message) => {
  expect(refusal(() => parseQuantity(text))).toMatch(message)
})

import { expect, test } from 'vitest'
import { partialDerivative } from '../../../core/formula/derivative.ts'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { constant, ONE, symbol } from '../../../core/formula/expression.ts'
import { boilingPoint, latentHeat } from '../../../core/laws/latent-heat.ts'
import { redlichKwong } from '../../../core/laws/redlich-kwong.ts'
import { coreyStone } from '../../../core/laws/relative-permeability.ts'
import { brooksCorey, Retention, vanGenuchten } from '../../../core/laws/retention.ts'
import { expectClose, expectWithin } from '../../run-case.ts'

const R = 8.31446261815324
const CO2 = { pressure: 7.377e6, temperature: 304.13 }

test.each([
  [1e5, 300],
  [5e6, 300],
  [1e7, 330],
  [3e7, 400],
  [1e8, 900],
])("Redlich and Kwong's root at %d Pa and %d K meets their equation in its original form", (p, T) => {
  const { compressibility, isCondensing } = redlichKwong(constant(p), constant(T), [
    { fraction: ONE, critical: CO2 },
  ])
  const v = (evaluate(compressibility) * R * T) / p
  const a = (0.4274802 * R ** 2 * CO2.temperature ** 2.5) / CO2.pressure
  const b = (0.08664035 * R * CO2.temperature) / CO2.pressure
  expectClose((R * T) / (v - b) - a / (Math.sqrt(T) * v * (v + b)), p, 1e-5)
  expect(evaluate(isCondensing)).toBe(0)
})

test.each([1e3, 5e6])("the gas's enthalpy changes with pressure at %d Pa as v − T ∂v/∂T", (p) => {
  const at = (p: number, T: number) => {
    const { compressibility, departure } = redlichKwong(constant(p), constant(T), [
      { fraction: ONE, critical: CO2 },
    ])
    return { volume: (evaluate(compressibility) * R * T) / p, departure: evaluate(departure) }
  }
  const slope = (at(1.001 * p, 350).departure - at(0.999 * p, 350).departure) / (0.002 * p)
  expectClose(slope, at(p, 350).volume - (350 * (at(p, 350.01).volume - at(p, 349.99).volume)) / 0.02, 1e-4)
})

test('a gas pressed far past its vapour pressure is flagged, and stays finite', () => {
  const { compressibility, isCondensing } = redlichKwong(constant(8e6), constant(260), [
    { fraction: ONE, critical: CO2 },
  ])
  expect(evaluate(isCondensing)).toBe(1)
  expect(evaluate(compressibility)).toBeGreaterThan(0.2)
})

test("Riedel and Watson give hexane's measured latent heats", () => {
  const critical = { pressure: 3.025e6, temperature: 507.6 }
  // Antoine's equation for n-hexane, in bar; it boils at 341.9 K.
  const boiling = boilingPoint((T) => 10 ** (4.00266 - 1171.53 / (T - 48.784)) / 1.01325, critical)
  expectWithin(boiling, 341.9, 0.1)
  const at = (T: number) => evaluate(latentHeat(constant(T), boiling, critical))
  expectClose(at(341.9), 28850, 0.015)
  expectClose(at(298.15), 31560, 0.015)
  expect(at(510)).toBe(0)
})

test("Stone's model reduces to the two-phase curves, and leaves no oil mobile where there is none", () => {
  const curves = {
    residual: { water: 0.2, oilToWater: 0.3, oilToGas: 0.1, gas: 0.05 },
    endPoint: { water: 0.25, oil: 0.9, gas: 0.7 },
    exponent: { water: 3, oilToWater: 2, oilToGas: 4, gas: 1.5 },
  }
  const at = (water: number, gas: number, law = curves) =>
    Object.values(
      coreyStone(law, { water: constant(water), oil: constant(1 - water - gas), gas: constant(gas) }),
    ).map((kr) => evaluate(kr))
  expect(at(0.45, 0)).toEqual([0.25 / 8, 0, 0.9 / 4].map((kr) => expect.closeTo(kr, 12)))
  expect(at(0.2, 0.35)).toEqual([0, 0.7 * (0.3 / 0.65) ** 1.5, 0.9 / 16].map((kr) => expect.closeTo(kr, 12)))
  const linear = {
    ...curves,
    exponent: { water: 1, oilToWater: 1, oilToGas: 1, gas: 1 },
    endPoint: { water: 1, oil: 1, gas: 1 },
  }
  expectWithin(at(0.5, 0.5, linear)[2], 0, 1e-12)
})

test.each([
  ['sand', vanGenuchten(14.5 / 9807, 2.68, 0.5, 1 / 3)],
  ['clay', vanGenuchten(0.8 / 9807, 1.09, 0.5, 1 / 3)],
  ['nearly n = 1', vanGenuchten(1e-4, 1.001, 0.5, 1 / 3)],
  ['Brooks and Corey', brooksCorey(2000, 0.5)],
])('the curves of %s are monotone, with finite slopes from dry to flooded', (_, law) => {
  const retention = new Retention(law)
  const se = symbol('se')
  const curves = [
    retention.capillaryPressure(se),
    retention.liquidPermeability(se),
    retention.airPermeability(se),
  ]
  for (const value of [0, 1e-9, 1e-3, 0.1, 0.5, 0.9, 0.999, 1 - 1e-6, 1]) {
    const [pc, liquid, air] = curves.map((curve) => evaluate(partialDerivative(se)(curve), () => value))
    expect([pc, liquid, air].every(Number.isFinite)).toBe(true)
    expect([pc < 0, liquid >= 0, air <= 0]).toEqual([true, true, true])
  }
  for (const value of [0.995, 1 - 5e-5, 1]) {
    expectWithin(evaluate(retention.saturation(retention.capillaryPressure(constant(value)))), value, 1e-10)
  }
})

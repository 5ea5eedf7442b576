import { describe, expect, test } from 'vitest'
import { partialDerivative } from '../../../core/formula/derivative.ts'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { symbol, type Expr } from '../../../core/formula/expression.ts'
import { f } from '../../../core/formula/formula.ts'
import {
  liquidWater,
  regionThreePressure,
  saturationPressure,
  steam,
  WATER,
  waterViscosity,
} from '../../../core/laws/water.ts'
import { readSharedCsv, testWithShared } from '../../shared-data.ts'
import { runGenerated } from '../kernels/run-generated.ts'

const [p, T] = ['p', 'T'].map(symbol)
const [byP, byT] = [p, T].map(partialDerivative)
const liquid = liquidWater(p, T)
const vapour = steam(p, T)
const liquidVolume = f`1 / ${liquid.density}`
const vapourVolume = f`${vapour.compressibility} * 461.526 * ${T} / ${p}`

const plainly = (formula: Expr, point: number[]) => evaluate(formula, (x) => point[x === T ? 1 : 0])
const generated = (formula: Expr, points: number[][]) => runGenerated([formula], [p, T], points).flat()

function expectValue(formula: Expr, point: number[], expected: number, tolerance = 1e-8): void {
  for (const found of [plainly(formula, point), ...generated(formula, [point])]) {
    expect(Math.abs(found / expected - 1), `at ${point.join(', ')}`).toBeLessThan(tolerance)
  }
}

function expectWithin(formula: Expr, points: number[][], low: number, high: number): void {
  const values = generated(formula, points).map((value, at) => [...points[at], value])
  expect(values.filter(([, , value]) => !(value >= low && value <= high)).slice(0, 5)).toEqual([])
}

const steps = (from: number, to: number, step: number) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step)

describe('the verification values of IAPWS', () => {
  testWithShared('volume, enthalpy, heat capacity and speed of sound in regions 1, 2 and 5', () => {
    const rows = readSharedCsv('data/thermal/if97-single-phase.csv').filter(({ region }) => region !== 3)
    expect(new Set(rows.map(({ region }) => region))).toEqual(new Set([1, 2, 5]))
    for (const row of rows) {
      const [v, h] = row.region === 1 ? [liquidVolume, liquid.enthalpy] : [vapourVolume, vapour.enthalpy]
      const point = [1e6 * row.p_MPa, row.T_K]
      expectValue(v, point, row.v_m3_kg)
      expectValue(h, point, 1e3 * row.h_kJ_kg)
      expectValue(byT(h), point, 1e3 * row.cp_kJ_kgK)
      expectValue(f`${v} / sqrt(-${byP(v)} - ${T} * ${byT(v)}^2 / ${byT(h)})`, point, row.w_m_s)
    }
  })

  testWithShared('saturation pressure', () => {
    const rows = readSharedCsv('data/thermal/if97-saturation.csv')
    expect(rows).not.toHaveLength(0)
    for (const row of rows) expectValue(saturationPressure(T), [0, row.T_K], 1e6 * row.p_MPa, 3e-8)
  })

  testWithShared('viscosity', () => {
    const rows = readSharedCsv('data/thermal/iapws-viscosity.csv')
    expect(rows).not.toHaveLength(0)
    for (const row of rows) {
      expectValue(waterViscosity(f`${row.density_kg_m3}`, T), [0, row.T_K], 1e-6 * row.viscosity_uPa_s, 5e-8)
    }
  })

  test('the line to region 3 runs from saturation at 623.15 K to 100 MPa at 863.15 K', () => {
    expectValue(regionThreePressure(T), [0, 623.15], 16.5291643e6)
    expectValue(saturationPressure(T), [0, 623.15], 16.5291643e6)
    expectValue(regionThreePressure(T), [0, 863.15], 100e6)
  })
})

test.each([280, 373.15, 500, 600])('the three regions obey Clapeyron at %d K', (temperature) => {
  const point = [plainly(saturationPressure(T), [0, temperature]), temperature]
  const slope = f`(${vapour.enthalpy} - ${liquid.enthalpy}) / (${T} * (${vapourVolume} - ${liquidVolume}))`
  expectValue(slope, point, plainly(byT(saturationPressure(T)), point), 5e-4)
})

describe('beyond the range of IF97', () => {
  const temperatures = [...steps(250, 1200, 2.5), ...steps(1250, 3000, 50), 273.15, 623.15, 1073.15]
  const pressures = [-100, 0, ...steps(2, 6.9, 0.1).map((power) => 10 ** power), ...steps(1e7, 1e8, 1e6)]
  const everywhere = pressures.flatMap((pressure) =>
    temperatures.map((temperature) => [pressure, temperature]),
  )

  test('saturation pressure rises from 200 K to the critical point, and stays there', () => {
    const along = (from: number, to: number) => steps(from, to, 1).map((temperature) => [0, temperature])
    expectWithin(byT(saturationPressure(T)), along(200, 647), 1e-3, 3e5)
    expectWithin(
      f`${saturationPressure(T)} / ${WATER.criticalPressure}`,
      along(648, 3000),
      1 - 1e-9,
      1 + 1e-9,
    )
  })

  test.each([235, 250, 265])('saturation pressure follows supercooled water at %d K', (t) => {
    // Murphy and Koop (2005), doi:10.1256/qj.04.94, equation 10.
    const trend = 54.842763 - 6763.22 / t - 4.21 * Math.log(t) + 0.000367 * t
    const turn =
      Math.tanh(0.0415 * (t - 218.8)) * (53.878 - 1331.22 / t - 9.44523 * Math.log(t) + 0.014025 * t)
    expectValue(saturationPressure(T), [0, t], Math.exp(trend + turn), 0.01)
  })

  test('the liquid stays dense, and its enthalpy rises with temperature', () => {
    expectWithin(liquid.density, everywhere, 570, 1050)
    expectWithin(byP(liquid.density), everywhere, 0, 1e-4)
    expectWithin(byT(liquid.enthalpy), everywhere, 3500, 11_000)
    expectWithin(waterViscosity(liquid.density, T), everywhere, 5e-5, 1e-2)
  })

  test('steam stays a gas', () => {
    expectWithin(vapour.compressibility, everywhere, 0.35, 1.2)
    expectWithin(vapour.enthalpy, everywhere, 2.4e6, 1e7)
    expectWithin(
      waterViscosity(f`1 / ${vapourVolume}`, T),
      everywhere.filter(([pressure, temperature]) => pressure > 0 && (pressure < 1e5 || temperature > 860)),
      7e-6,
      2e-4,
    )
  })

  test('every slope is finite', () => {
    const laws = [...Object.values(liquid), ...Object.values(vapour), waterViscosity(liquid.density, T)]
    for (const slope of [...laws.map(byP), ...laws.map(byT)]) expectWithin(slope, everywhere, -1e6, 1e6)
  })

  test('steam at no pressure is an ideal gas', () => {
    expectWithin(
      vapour.compressibility,
      temperatures.map((temperature) => [0, temperature]),
      1 - 1e-15,
      1 + 1e-15,
    )
  })

  test.each([273.15, 623.15, 1073.15, 1098.15])('nothing jumps at %d K', (temperature) => {
    for (const law of [...Object.values(liquid), ...Object.values(vapour)]) {
      for (const pressure of [1e3, 1e7, 5e7]) {
        expectValue(law, [pressure, temperature + 1e-9], plainly(law, [pressure, temperature - 1e-9]), 1e-6)
      }
    }
  })

  test('the heat capacity of steam keeps its size from region 2 into region 5', () => {
    const points = [0, 1e7, 5e7].flatMap((pressure) => steps(1070, 1100, 0.5).map((at) => [pressure, at]))
    expectWithin(byT(vapour.enthalpy), points, 2300, 3000)
  })
})

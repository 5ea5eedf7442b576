import { test } from 'vitest'
import { partialDerivative } from '../../../../core/formula/derivative.ts'
import { evaluate } from '../../../../core/formula/evaluate.ts'
import { constant, symbol, type Expr } from '../../../../core/formula/expression.ts'
import { f } from '../../../../core/formula/formula.ts'
import { Arena } from '../../../../core/kernels/arena.ts'
import { engquistOsher } from '../../../../core/schemes/fractional-flow/engquist-osher.ts'
import { mixtureOf, phaseVelocities } from '../../../../core/schemes/fractional-flow/mixture.ts'
import { airExcess, turningSaturation } from '../../../../core/schemes/fractional-flow/saturation-tables.ts'
import { expectWithin } from '../../../run-case.ts'
import { exactFields, FLUIDS } from '../../../../core/studies/verification/two-phase-fields.ts'

test.each([
  [1, 1],
  [0.5, 2],
])('the global pressure has its closed form for equal viscosities, γ = %d and Θ = %d', (gamma, theta) => {
  const excess = airExcess(new Arena(), {
    ...FLUIDS,
    capillaryPressure: (s) => f`(1 - ${s}) * (${gamma} * (1 / ${s} - 1) + ${theta})`,
    waterMobility: (s) => s,
    airMobility: (s) => f`1 - ${s}`,
  })
  for (const s of [0.02, 0.1, 0.3337, 0.5, 0.77, 1]) {
    expectWithin(-excess(s), gamma * Math.log(s) + ((gamma - theta) * (1 - s ** 2)) / 2, 1e-6)
  }
})

test("the phase velocities add up to the total, and obey each phase's Darcy law", () => {
  const [x, z, t] = ['x', 'z', 't'].map(symbol)
  const exact = exactFields(FLUIDS, { x, z, t })
  const gradient = (field: Expr) => [x, symbol('y'), z].map((axis) => partialDerivative(axis)(field))
  const mixture = mixtureOf(FLUIDS, exact.s, exact.p, 1)
  const total = gradient(exact.p).map(
    (slope, axis) => f`-${mixture.conductivity} * (${slope} + ${axis === 2 ? mixture.weight : 0})`,
  )
  const { water, air } = phaseVelocities(mixture, total, gradient(exact.s))
  const excess = airExcess(new Arena(), FLUIDS)
  for (const place of [
    { x: 0.3, z: 0.2 },
    { x: 1.7, z: 0.9 },
    { x: 3.6, z: 0.35 },
  ]) {
    const at = (field: Expr) => evaluate(field, ({ name }) => ({ ...place, t: 0.1 })[name])
    for (const [axis, name] of [
      [0, 'X'],
      [2, 'Z'],
    ] as const) {
      expectWithin(at(water[axis]) + at(air[axis]), at(total[axis]), 1e-12)
      expectWithin(at(water[axis]), at(exact[`water${name}`]), 1e-6)
      expectWithin(at(air[axis]), at(exact[`air${name}`]), 1e-6)
    }
    expectWithin(at(exact.p) + excess(at(exact.s)), at(exact.air), 1e-6)
  }
})

test('the Engquist-Osher flux is the sum of the rises up to one saturation and the falls up to the other', () => {
  const fluids = {
    ...FLUIDS,
    waterMobility: (s: Expr) => f`${s}^3`,
    airMobility: (s: Expr) => f`5 * (1 - ${s})^2`,
  }
  const arena = new Arena()
  const [kernel, turnAt] = [engquistOsher(arena, 1, fluids), turningSaturation(arena, fluids)]
  const mixtures = Array.from({ length: 1001 }, (_, at) => mixtureOf(fluids, constant(at / 1000), 0, 1))
  const cases = [-2, -0.3, 0, 0.3, 2].flatMap((total) => [-1, 1].map((fall) => [total, fall]))
  for (const [total, fall] of cases) {
    const flows = mixtures.map(({ waterShare, exchange }) => total * waterShare.value + fall * exchange.value)
    const part = (upTo: number, pick: typeof Math.max) =>
      flows.slice(1, 1000 * upTo + 1).reduce((sum, flow, at) => sum + pick(flow - flows[at], 0), 0)
    for (const [a, b] of [
      [0.2, 0.9],
      [0.9, 0.2],
      [0.5, 0.5],
      [1, 0],
    ]) {
      for (const [name, value] of Object.entries({ a, b, total, fall, turn: turnAt(-total / fall) }))
        kernel[name as 'a'][0] = value
      kernel.update()
      expectWithin(kernel.flow[0], part(a, Math.max) + part(b, Math.min), 1e-5)
    }
  }
})

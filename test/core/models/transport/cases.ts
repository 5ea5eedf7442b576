import { expect } from 'vitest'
import { METHOD_NAMES, METHODS } from '../../../../core/models/transport/methods.ts'
import { attempt } from '../../../run-case.ts'

export type MethodName = (typeof METHOD_NAMES)[number]

export const allBut = (...others: MethodName[]) => METHOD_NAMES.filter((name) => !others.includes(name))

/** A metre of sand that liquid crosses in a day. */
export const STRIP = {
  model: 'transport',
  geometry: { shape: 'rectangle', size: ['1 m', '0.2 m'], cells: [20, 1] },
  rock: {
    porosity: 0.25,
    permeability: '1e-12 m2',
    dispersivity: { longitudinal: '5 cm', transverse: '1 cm' },
  },
  fluid: { viscosity: '1 cP' },
  species: { dye: { diffusion: '1e-9 m2/s' } },
  boundaries: { left: { inflow: '0.25 m/d', feed: { dye: '1 mol/m3' } }, right: { pressure: '1 bar' } },
  schedule: [{ for: '0.5 d' }],
  report: { every: '0.25 d' },
}

/** Runs a case that must finish, with its balances closed as well as its method claims. */
export function run(
  written: { method?: MethodName; [key: string]: unknown },
  options?: Parameters<typeof attempt>[1],
  slack = 0.02,
) {
  const result = attempt(written, options)
  expect(result.outcome.failure).toBeUndefined()
  expect(result.frames).toHaveLength(result.layout.frames)
  expect(
    result.frames
      .flatMap(({ series, fields }) => [...series, ...fields.flatMap((one) => [...one])])
      .every(Number.isFinite),
  ).toBe(true)
  for (const { name, relativeError } of result.outcome.balances)
    expect(relativeError, name).toBeLessThan(METHODS[written.method ?? 'fv'].isConservative ? 1e-8 : slack)
  return result
}

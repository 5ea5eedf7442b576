import { square } from '../../maths/small-tensors.ts'
import { addScaled, inner, products, spread, type Values } from '../lattice/values.ts'
import { column, type CellBox, type CellSolution } from './cell-box.ts'
import type { Coefficients } from './medium.ts'

/** k b̄ − b: how the local flow lags behind a front of speed b̄. */
export const lagBehind = ({ b, k }: Coefficients, speed: readonly number[]): Values[] =>
  b.map((part, j) => products([speed[j], k], [-1, part]))

/**
 * Henning and Ohlberger, definition 3.3, for a flow without sources:
 * ∫ a (eⱼ + ∇wⱼ)·∇v + b·(eⱼ + ∇wⱼ) v = ∫ k b̄ⱼ v. The tensor then holds the dispersion that the flow causes.
 */
export function largeDriftCell(box: CellBox, given = box.sample()): CellSolution {
  const { space, axes, anchor } = box
  const [k, b] = [box.mean(given.k), given.b.map((part) => box.mean(part))]
  const lag = lagBehind(
    given,
    b.map((part) => part / k),
  )
  box.use([1, box.stiffness(given.a, given.b)])
  // A sampled flow is not quite free of sources, so a multiplier of the uniform load makes the problem solvable.
  const uniform = space.load(1)
  const lacking = box.residual(anchor, uniform, box.anchored(uniform))
  const first = axes.map((j) => {
    const load = box.load(column(given.a, j), lag[j])
    const w = box.anchored(load)
    const multiplier = box.residual(anchor, load, w) / lacking
    return box.solve(addScaled(load, -multiplier, uniform))
  })
  const [values, fluxes] = [first.map((w) => space.atPoints(w)), first.map((w, j) => box.flux(given.a, j, w))]
  const a = square(axes.length, (i, j) => box.mean(products([1, fluxes[j][i]], [lag[i], values[j]])))
  return { a, b, r: box.mean(given.r), k, correctors: [{ first }] }
}

/** ∫ |div b| over ∫ |b| per length of the box: zero without sources, and about one where they shape the flow. */
export function sourceStrength(box: CellBox, { b }: Coefficients): number {
  const count = box.space.weights.length
  const flow = box.space.integral(
    products(...b.map((part) => [1, spread(part, count).map(Math.abs)] as const)),
  )
  return flow === 0 ? 0 : (Math.min(...box.options.size) * inner(box.load(b).map(Math.abs), 1)) / flow
}

/** The largest |b| h / 2a of an element. Above one the correctors may oscillate, as nothing is upwinded. */
export function meshPeclet({ space, options, axes }: CellBox, { a, b }: Coefficients): number {
  const count = space.weights.length
  return Math.max(
    ...axes.map((j) => {
      const [speed, diffusion] = [spread(b[j], count), spread(a[j][j], count)]
      const most = speed.reduce((high, part, point) => Math.max(high, Math.abs(part) / diffusion[point]), 0)
      return (most * options.size[j]) / options.counts[j] / 2
    }),
  )
}

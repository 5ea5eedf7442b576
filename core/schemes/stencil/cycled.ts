import { totalOf } from '../../maths/sums.ts'
import type { Sweep } from './relaxation.ts'
import type { Stencil } from './stencil.ts'

/** The least iteration parameter: that which damps the smoothest error, with the mean conductances. */
function leastParameter({ axes, counts, links }: Stencil): number {
  const means = axes.map((axis) => totalOf(links[axis]) + Number.MIN_VALUE)
  const all = totalOf(means)
  return Math.min(
    1,
    ...axes.map((axis, at) => Math.max(1e-6, (Math.PI ** 2 * means[at]) / (2 * counts[axis] ** 2 * all))),
  )
}

/** From 1 down to `least`, evenly in the logarithm. */
function parameters(least: number): number[] {
  const count = least > 0.01 ? 5 : 7
  return Array.from({ length: count }, (_, at) => least ** (at / (count - 1)))
}

/** Alternating directions as an iteration: Peaceman and Rachford's in two, Douglas and Rachford's in three. */
export function iterativeAdi(stencil: Stencil): Sweep {
  const cycle = parameters(leastParameter(stencil))
  const damped = new Float64Array(stencil.count)
  const { axes } = stencil
  return (shift, r, pass) => {
    const share = axes.length === 1 ? 0 : cycle[pass % cycle.length]
    for (let cell = 0; cell < r.length; cell++) damped[cell] = shift[cell] + share * stencil.total(cell)
    for (const axis of axes) {
      for (let cell = 0; cell < r.length && axis !== axes[0]; cell++) {
        r[cell] *= axes.length === 2 ? 2 * damped[cell] - shift[cell] : damped[cell]
      }
      stencil.solveLines(axis, damped, r)
    }
  }
}

/** Stone's (1968) strongly implicit procedure, in two directions. */
export function stronglyImplicit(stencil: Stencil): Sweep {
  const cycle = parameters(leastParameter(stencil)).map((least) => 1 - least)
  const [along, across = along] = stencil.axes
  const hasRows = across !== along
  const [step, row] = [stencil.strides[along], stencil.strides[across]]
  const [e, f] = [new Float64Array(stencil.count), new Float64Array(stencil.count)]
  return (shift, r, pass) => {
    const sigma = cycle[pass % cycle.length]
    for (let m = 0; m < r.length; m++) {
      // Out of the grid the conductance is zero, so any cell in range may stand in.
      const west = Math.max(m - step, 0)
      const south = Math.max(m - row, 0)
      const b = hasRows ? -stencil.before(across, m) / (1 + sigma * e[south]) : 0
      const c = -stencil.before(along, m) / (1 + sigma * f[west])
      const d =
        shift[m] + stencil.total(m) + sigma * (b * e[south] + c * f[west]) - b * f[south] - c * e[west]
      const upper = (-stencil.links[along][m] - sigma * b * e[south]) / d
      f[m] = hasRows ? (-stencil.links[across][m] - sigma * c * f[west]) / d : 0
      e[m] = upper
      r[m] = (r[m] - b * r[south] - c * r[west]) / d
    }
    for (let m = r.length - 1; m >= 0; m--) {
      if (m + step < r.length) r[m] -= e[m] * r[m + step]
      if (m + row < r.length) r[m] -= f[m] * r[m + row]
    }
  }
}

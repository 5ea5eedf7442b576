import type { Stencil, StencilSolver } from './stencil.ts'

const MAX_ITERATIONS = 50_000
/** A residual that has grown this many times has diverged. */
const DIVERGED = 1e6
/** Iterations over which the contraction is averaged. */
const WINDOW = 24

/** Turns a residual into a correction, in place. `pass` counts the iterations of a solve. */
export type Sweep = (shift: Float64Array, residual: Float64Array, pass: number) => void

/** Iterates x += sweep(b − A x) until the residual has fallen to `tolerance` of the first. */
export class Relaxation implements StencilSolver {
  iterations = 0
  contraction = NaN
  private readonly stencil: Stencil
  private readonly sweep: Sweep
  private readonly tolerance: number
  private readonly residual: Float64Array
  private readonly norms = new Float64Array(WINDOW)

  constructor(stencil: Stencil, sweep: Sweep, tolerance: number) {
    this.stencil = stencil
    this.sweep = sweep
    this.tolerance = tolerance
    this.residual = new Float64Array(stencil.count)
  }

  solve(shift: Float64Array, b: Float64Array, x: Float64Array): boolean {
    const { residual, norms } = this
    x.fill(0)
    let first = 0
    for (let pass = 0; pass < MAX_ITERATIONS; pass++) {
      for (let cell = 0; cell < x.length; cell++) residual[cell] = b[cell] - shift[cell] * x[cell]
      this.stencil.add(1, x, residual)
      let norm = 0
      for (let cell = 0; cell < x.length; cell++) norm += Math.abs(residual[cell])
      if (pass === 0) first = norm
      else
        this.contraction =
          (norm / (pass < WINDOW ? first : norms[pass % WINDOW])) ** (1 / Math.min(pass, WINDOW))
      norms[pass % WINDOW] = norm
      if (norm <= this.tolerance * first) return true
      if (!(norm < DIVERGED * first)) return false
      this.sweep(shift, residual, pass)
      for (let cell = 0; cell < x.length; cell++) x[cell] += residual[cell]
      this.iterations++
    }
    return false
  }
}

export const jacobi =
  (stencil: Stencil): Sweep =>
  (shift, r) => {
    for (let cell = 0; cell < r.length; cell++) r[cell] /= shift[cell] + stencil.total(cell)
  }

type Relaxed = (shift: Float64Array, residual: Float64Array, factor: number) => void

/** What the corrections of cells that come earlier along the axes pass to one. */
function fromEarlier(stencil: Stencil, axes: readonly number[], r: Float64Array, cell: number): number {
  let passed = 0
  for (const axis of axes)
    if (cell >= stencil.strides[axis]) passed += stencil.before(axis, cell) * r[cell - stencil.strides[axis]]
  return passed
}

export const pointwise =
  (stencil: Stencil): Relaxed =>
  (shift, r, factor) => {
    for (let cell = 0; cell < r.length; cell++) {
      r[cell] =
        (factor * (r[cell] + fromEarlier(stencil, stencil.axes, r, cell))) /
        (shift[cell] + stencil.total(cell))
    }
  }

/** Whole lines along the first axis at a time. */
export function linewise(stencil: Stencil): Relaxed {
  const [along, ...across] = stencil.axes
  const [stride, length] = [stencil.strides[along], stencil.counts[along]]
  const lumped = new Float64Array(stencil.count)
  return (shift, r, factor) => {
    for (let first = 0; first < r.length; first += stride * length) {
      for (let cell = first; cell < first + stride * length; cell += stride) {
        r[cell] = factor * (r[cell] + fromEarlier(stencil, across, r, cell))
        lumped[cell] = shift[cell]
        for (const axis of across)
          lumped[cell] += stencil.links[axis][cell] + stencil.before(axis, cell) + stencil.leaks[axis][cell]
      }
      stencil.solveLine(along, first, lumped, r)
    }
  }
}

/** With the factor given, or else Young's best, from the rate at which unrelaxed sweeps shrink a smooth error. */
export function overRelaxed(stencil: Stencil, relaxed: Relaxed, given?: number): Sweep {
  const [error, r] = [new Float64Array(stencil.count), new Float64Array(stencil.count)]
  const trials = 6 * Math.max(...stencil.counts)
  let factor = given ?? 1
  let estimatedFor = NaN
  function estimate(shift: Float64Array): number {
    error.fill(1)
    let radius = 0
    for (let trial = 0; trial < trials; trial++) {
      for (let cell = 0; cell < r.length; cell++) r[cell] = -shift[cell] * error[cell]
      stencil.add(1, error, r)
      relaxed(shift, r, 1)
      radius = 0
      for (let cell = 0; cell < r.length; cell++) radius += Math.abs((error[cell] += r[cell])) / r.length
      if (radius < 1e-9) break
      for (let cell = 0; cell < r.length; cell++) error[cell] /= radius
    }
    return 2 / (1 + Math.sqrt(Math.max(1 - radius, 1e-8)))
  }
  return (shift, residual, pass) => {
    if (given === undefined && pass === 0 && !(Math.abs(shift[0] - estimatedFor) <= 0.3 * estimatedFor)) {
      estimatedFor = shift[0]
      factor = estimate(shift)
    }
    relaxed(shift, residual, factor)
  }
}

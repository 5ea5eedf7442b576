import type { Triple } from '../../mesh/grid.ts'

/**
 * The operator L = X + Y + Z of diffusion on a lattice. Along each axis a cell has a conductance to the
 * next cell, and a leak to a set value, which is a boundary's or a well's.
 */
export class Stencil {
  readonly counts: Triple<number>
  readonly count: number
  readonly strides: Triple<number>
  /** Those along which there is more than one cell or a leak. */
  readonly axes: number[]
  readonly links: readonly Float64Array[]
  readonly leaks: readonly Float64Array[]
  /** Pairs of cells that are not neighbours along an axis. Only the sparse solver takes them. */
  readonly diagonals: { from: number[]; to: number[]; conductance: number[] } = {
    from: [],
    to: [],
    conductance: [],
  }
  private readonly work: Float64Array

  constructor(counts: Triple<number>) {
    this.counts = counts
    this.count = counts[0] * counts[1] * counts[2]
    this.strides = [1, counts[0], counts[0] * counts[1]]
    this.axes = [0, 1, 2].filter((axis) => counts[axis] > 1)
    if (this.axes.length === 0) this.axes.push(0)
    this.links = counts.map(() => new Float64Array(this.count))
    this.leaks = counts.map(() => new Float64Array(this.count))
    this.work = new Float64Array(this.count)
  }

  /** The axis whose operator takes a leak across `axis`. One cell thick, that has no sweep of its own. */
  sweepFor(axis: number): number {
    return this.axes.includes(axis) ? axis : this.axes[0]
  }

  indexAlong(axis: number, cell: number): number {
    return Math.floor(cell / this.strides[axis]) % this.counts[axis]
  }

  /** The conductance to the cell before. */
  before(axis: number, cell: number): number {
    return cell >= this.strides[axis] ? this.links[axis][cell - this.strides[axis]] : 0
  }

  /** The sum of a cell's conductances and leaks. */
  total(cell: number): number {
    let total = 0
    for (const axis of this.axes)
      total += this.links[axis][cell] + this.before(axis, cell) + this.leaks[axis][cell]
    return total
  }

  /** out += factor × (the operator along one axis) p, with the set values at zero. */
  addAlong(axis: number, factor: number, p: Float64Array, out: Float64Array): void {
    const [links, leaks, stride] = [this.links[axis], this.leaks[axis], this.strides[axis]]
    for (let cell = 0; cell < this.count; cell++) {
      out[cell] -= factor * leaks[cell] * p[cell]
      if (links[cell] === 0) continue
      const flow = factor * links[cell] * (p[cell] - p[cell + stride])
      out[cell] -= flow
      out[cell + stride] += flow
    }
  }

  /** out += factor × L p */
  add(factor: number, p: Float64Array, out: Float64Array): void {
    for (const axis of this.axes) this.addAlong(axis, factor, p, out)
    const { from, to, conductance } = this.diagonals
    for (let pair = 0; pair < from.length; pair++) {
      const flow = factor * conductance[pair] * (p[from[pair]] - p[to[pair]])
      out[from[pair]] -= flow
      out[to[pair]] += flow
    }
  }

  /** Solves (shift − the operator along one axis) x = b on the line that starts at `first`, in place (Thomas). */
  solveLine(axis: number, first: number, shift: Float64Array, x: Float64Array): void {
    const { work } = this
    const links = this.links[axis]
    const stride = this.strides[axis]
    const last = first + (this.counts[axis] - 1) * stride
    for (let cell = first; cell <= last; cell += stride) {
      const back = cell === first ? 0 : links[cell - stride]
      const kept = cell === first ? 0 : back * (1 - work[cell - stride])
      const pivot = shift[cell] + this.leaks[axis][cell] + links[cell] + kept
      work[cell] = links[cell] / pivot
      x[cell] = (x[cell] + (cell === first ? 0 : back * x[cell - stride])) / pivot
    }
    for (let cell = last - stride; cell >= first; cell -= stride) x[cell] += work[cell] * x[cell + stride]
  }

  solveLines(axis: number, shift: Float64Array, x: Float64Array): void {
    for (let cell = 0; cell < this.count; cell++)
      if (this.indexAlong(axis, cell) === 0) this.solveLine(axis, cell, shift, x)
  }
}

/** Solves (shift − L) x = b. */
export interface StencilSolver {
  /** Over all solves. */
  readonly iterations: number
  /** By how much an iteration shrank the residual, late in the last solve. */
  readonly contraction?: number
  /** Returns whether it converged. `isSameMatrix` says that the shift and the leaks are as last time. */
  solve(shift: Float64Array, b: Float64Array, x: Float64Array, isSameMatrix: boolean): boolean
}

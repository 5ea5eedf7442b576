import type { Cells } from './cells.ts'

/** Flows between cells that sharpen a bounded solution, as far as makes no new high or low (Zalesak 1979). */
export class Corrections {
  /** Amounts to move along each face's normal. */
  readonly amounts: Float64Array
  private readonly cells: Cells
  private readonly work: Record<'gain' | 'loss' | 'high' | 'low', Float64Array>

  constructor(cells: Cells) {
    this.cells = cells
    this.amounts = new Float64Array(cells.mesh.faces.count)
    const [gain, loss, high, low] = [0, 1, 2, 3].map(() => new Float64Array(cells.mesh.count))
    this.work = { gain, loss, high, low }
  }

  /** Starts the amounts as what the skew part of the dispersion moves in a step. */
  beginWithSkews(skews: Float64Array, gradients: Float64Array, step: number): void {
    const { inner, mesh } = this.cells
    const { from, to } = mesh.faces
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      let flow = 0
      for (let axis = 0; axis < 3; axis++)
        flow -= skews[3 * face + axis] * (gradients[3 * from[face] + axis] + gradients[3 * to[face] + axis])
      this.amounts[face] = (step * flow) / 2
    }
  }

  /** Adds to `moved` what each cell gets, given its value `c` and how much it holds per unit of that. */
  limit(c: Float64Array, held: Float64Array, moved: Float64Array): void {
    const { inner, mesh } = this.cells
    const { from, to } = mesh.faces
    const { amounts } = this
    const { gain, loss, high, low } = this.work
    // Dispersion along a diagonal comes from cells that share no face, so the bounds are those of two rings.
    this.widen(c, c, gain, loss)
    this.widen(gain, loss, high, low)
    gain.fill(0)
    loss.fill(0)
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      const a = from[face]
      const b = to[face]
      gain[amounts[face] > 0 ? b : a] += Math.abs(amounts[face])
      loss[amounts[face] > 0 ? a : b] += Math.abs(amounts[face])
    }
    for (let cell = 0; cell < c.length; cell++) {
      if (gain[cell] > 0) gain[cell] = Math.min(1, (held[cell] * (high[cell] - c[cell])) / gain[cell])
      if (loss[cell] > 0) loss[cell] = Math.min(1, (held[cell] * (c[cell] - low[cell])) / loss[cell])
    }
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      const a = from[face]
      const b = to[face]
      const amount =
        amounts[face] * (amounts[face] > 0 ? Math.min(gain[b], loss[a]) : Math.min(gain[a], loss[b]))
      moved[a] -= amount
      moved[b] += amount
    }
  }

  /** Writes the extremes over each cell and its neighbours. */
  private widen(highs: Float64Array, lows: Float64Array, high: Float64Array, low: Float64Array): void {
    const { inner, mesh } = this.cells
    const { from, to } = mesh.faces
    high.set(highs)
    low.set(lows)
    for (let one = 0; one < inner.length; one++) {
      const a = from[inner[one]]
      const b = to[inner[one]]
      if (highs[b] > high[a]) high[a] = highs[b]
      if (highs[a] > high[b]) high[b] = highs[a]
      if (lows[b] < low[a]) low[a] = lows[b]
      if (lows[a] < low[b]) low[b] = lows[a]
    }
  }
}

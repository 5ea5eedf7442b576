import type { Cells } from './cells.ts'
import { Corrections } from './corrections.ts'
import type { Port } from './ports.ts'

/** What one component's implicit step needs. */
export interface StepTerms {
  /** The implicit flow through an inner face is forward · c behind it − backward · c before it. */
  readonly forward: Float64Array
  readonly backward: Float64Array
  /** What each cell gets from the others before that. */
  readonly moved: Float64Array
  /** For each cell, from zero where convection is centred in time to one where it is wholly implicit. */
  readonly lag: Float64Array
}

/** Of what a cell holds, how much convection and dispersion may take from it in the explicit part of a step. */
const ROOM = { convection: 0.5, dispersion: 0.4 }

/**
 * Fluxes of second order that make no new high or low, at any step. Half of each flux is explicit, where a
 * cell holds enough for that. The implicit part leans from upstream towards central weighting as far as
 * dispersion keeps its matrix monotone. The rest of that, and the skew part of dispersion, are limited.
 */
export class BoundedFluxes {
  private readonly cells: Cells
  private readonly corrections: Corrections
  /** For each face, the weight of the cell before it in a linear interpolation. */
  private readonly weights: Float64Array
  private readonly spans: Float64Array
  /** For each inner face: the dispersion that upstream weighting leaves to add, and then its implicit part. */
  private readonly mixing: Float64Array
  private readonly work: Record<'outflow' | 'explicit' | 'spreading' | 'held' | 'c', Float64Array>

  constructor(cells: Cells) {
    const { mesh, reaches } = cells
    this.cells = cells
    this.corrections = new Corrections(cells)
    const way = (half: number) =>
      Math.abs(
        [0, 1, 2].reduce(
          (all, axis) => all + reaches[3 * half + axis] * mesh.faces.normals[3 * (half >> 1) + axis],
          0,
        ),
      )
    this.spans = mesh.faces.measures.map((_, face) => way(2 * face) + way(2 * face + 1))
    this.weights = this.spans.map((span, face) => way(2 * face) / span)
    const [outflow, explicit, spreading, held, c] = [0, 1, 2, 3, 4].map(() => new Float64Array(mesh.count))
    this.work = { outflow, explicit, spreading, held, c }
    this.mixing = new Float64Array(cells.inner.length)
  }

  /**
   * s; beyond it the limiter would hold back much of the corrections, and a flow that changes would lag.
   * It is a mean weighted by the flows, so that a few cells at a well do not decide it.
   */
  longestStep(k: number, isFlowChanging: boolean): number {
    const { inner, mesh, flow, held, dispersion } = this.cells
    const { conductances, skews } = dispersion[k]
    const lagging = this.work.outflow.fill(0)
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      const flux = Math.abs(flow.fluxes[face])
      const skew = Math.abs(skews[3 * face]) + Math.abs(skews[3 * face + 1]) + Math.abs(skews[3 * face + 2])
      const part =
        (isFlowChanging ? flux / 2 : Math.max(0, flux / 2 - conductances[face])) + skew / this.spans[face]
      lagging[mesh.faces.from[face]] += part
      lagging[mesh.faces.to[face]] += part
    }
    let [total, weighted] = [0, 0]
    for (let cell = 0; cell < mesh.count; cell++) {
      total += lagging[cell]
      weighted += lagging[cell] ** 2 / held[k][cell]
    }
    return weighted > 0 ? total / weighted : Infinity
  }

  prepare(
    k: number,
    step: number,
    ports: readonly Port[],
    { forward, backward, moved, lag }: StepTerms,
  ): void {
    const { inner, mesh, flow, gradients, reaches } = this.cells
    const { from, to } = mesh.faces
    const { conductances, skews } = this.cells.dispersion[k]
    const { explicit, held, c } = this.work
    const { amounts } = this.corrections
    this.convect(k, step, ports, moved)
    this.disperse(k, step, moved)
    for (let cell = 0; cell < lag.length; cell++) lag[cell] = 1 - 2 * explicit[cell]
    for (let cell = 0; cell < c.length; cell++)
      c[cell] = (this.cells.held[k][cell] * this.cells.c[k][cell] + moved[cell]) / held[cell]
    const slopes = gradients.update(c)
    this.corrections.beginWithSkews(skews, slopes, step)
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      const flux = flow.fluxes[face]
      const isForward = flux > 0
      const up = isForward ? from[face] : to[face]
      const down = from[face] + to[face] - up
      const weight = isForward ? this.weights[face] : 1 - this.weights[face]
      const upstreamMixing = Math.abs(flux) * weight
      const central = upstreamMixing > conductances[face] ? conductances[face] / upstreamMixing : 1
      const mixing = this.mixing[one]
      const implicit = Math.abs(flux) * (1 - explicit[up])
      forward[one] = mixing + (isForward ? implicit : 0)
      backward[one] = mixing + (isForward ? 0 : implicit)
      // From the upstream centre to the face, and from the line between the centres to the face.
      let extrapolated = 0
      let offLine = 0
      for (let axis = 0; axis < 3; axis++) {
        const fromUp = reaches[6 * face + (isForward ? 0 : 3) + axis]
        const fromDown = reaches[6 * face + (isForward ? 3 : 0) + axis]
        extrapolated += slopes[3 * up + axis] * fromUp
        offLine +=
          (((1 - weight) * fromUp + weight * fromDown) * (slopes[3 * up + axis] + slopes[3 * down + axis])) /
          2
      }
      // These shares make the value at the face of third order on an even grid (van Leer 1977).
      const leaning = (weight * (c[down] - c[up]) + offLine + 2 * extrapolated) / 3
      amounts[face] += step * flux * (central * offLine + (1 - central) * leaning)
    }
    this.corrections.limit(c, held, moved)
  }

  /** The explicit part of upstream convection. It leaves each cell a volume, and a mixture of old values. */
  private convect(k: number, step: number, ports: readonly Port[], moved: Float64Array): void {
    const { inner, mesh, flow } = this.cells
    const { from, to } = mesh.faces
    const { outflow, explicit, held } = this.work
    const [old, whole] = [this.cells.c[k], this.cells.held[k]]
    outflow.fill(0)
    for (const port of ports) outflow[port.node] += Math.max(port.outflow, 0)
    for (let one = 0; one < inner.length; one++) {
      const flux = flow.fluxes[inner[one]]
      outflow[flux > 0 ? from[inner[one]] : to[inner[one]]] += Math.abs(flux)
    }
    for (let cell = 0; cell < held.length; cell++)
      explicit[cell] = Math.min(0.5, (ROOM.convection * whole[cell]) / (step * outflow[cell]))
    held.set(whole)
    moved.fill(0)
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      const up = flow.fluxes[face] > 0 ? from[face] : to[face]
      const down = from[face] + to[face] - up
      const volume = step * explicit[up] * Math.abs(flow.fluxes[face])
      held[up] -= volume
      held[down] += volume
      moved[up] -= volume * old[up]
      moved[down] += volume * old[up]
    }
  }

  /** The explicit part of the dispersion. */
  private disperse(k: number, step: number, moved: Float64Array): void {
    const { inner, mesh, flow, dispersion } = this.cells
    const { from, to } = mesh.faces
    const [old, whole, { mixing, weights }] = [this.cells.c[k], this.cells.held[k], this]
    const shares = this.work.spreading.fill(0)
    for (let one = 0; one < inner.length; one++) {
      const face = inner[one]
      const flux = flow.fluxes[face]
      mixing[one] = Math.max(
        0,
        dispersion[k].conductances[face] - flux * (flux > 0 ? weights[face] : weights[face] - 1),
      )
      shares[from[face]] += mixing[one]
      shares[to[face]] += mixing[one]
    }
    for (let cell = 0; cell < shares.length; cell++)
      shares[cell] = Math.min(0.5, (ROOM.dispersion * whole[cell]) / (step * shares[cell]))
    for (let one = 0; one < inner.length; one++) {
      const a = from[inner[one]]
      const b = to[inner[one]]
      const explicit = mixing[one] * Math.min(shares[a], shares[b])
      mixing[one] -= explicit
      moved[a] -= step * explicit * (old[a] - old[b])
      moved[b] += step * explicit * (old[a] - old[b])
    }
  }
}

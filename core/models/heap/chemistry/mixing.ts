import type { Expr } from '../../../formula/expression.ts'
import type { Faces } from '../../../mesh/cell-mesh.ts'
import type { Result, Setting } from '../../../schemes/finite-volume/row-data.ts'
import type { Companion, State } from '../../../schemes/finite-volume/system.ts'
import type { Bed } from '../bed.ts'
import type { HeapCase } from '../heap-case.ts'

/** Across the flow, as a share of the dispersivity along it, where the case does not say. */
const TRANSVERSE_SHARE = 0.1

/**
 * Makes upstream transport second order. Upstream weighting mixes as a dispersivity of half a cell does, so that
 * much is taken off the real dispersion. Where the real one is less, the excess is moved back before the step,
 * as far as makes no new high or low (Zalesak 1979).
 */
export class Mixing implements Companion {
  private readonly bed: Bed
  private readonly faces: Faces
  private readonly volumes: Float64Array
  private readonly flux: Result
  private readonly fluxes: Float64Array
  private readonly mobileVolume: Result
  /** m³/s per face: the dispersion that upstream weighting leaves to add, and what it has added too much. */
  private readonly remaining: Setting
  private readonly excess: Float64Array
  private readonly along: Float64Array
  private readonly across: Float64Array
  private readonly solutes: { concentration: Result; moved: Setting }[] = []
  private readonly velocity: Float64Array
  private readonly work: Record<'held' | 'c' | 'gain' | 'loss' | 'high' | 'low', Float64Array>

  constructor(bed: Bed, { geometry, ores }: HeapCase, flux: Result, mobileVolume: Expr) {
    const { faces, volumes } = geometry.mesh
    this.bed = bed
    this.faces = faces
    this.volumes = volumes
    this.flux = flux
    this.mobileVolume = bed.cells.result(mobileVolume)
    this.remaining = bed.faces.setting()
    this.fluxes = new Float64Array(faces.area.length)
    this.excess = new Float64Array(faces.area.length)
    const along = volumes.map((_, cell) => ores.valueOf('dispersivity', cell) ?? 0)
    const across = along.map(
      (length, cell) => ores.valueOf('transverseDispersivity', cell) ?? TRANSVERSE_SHARE * length,
    )
    const atFaces = (values: Float64Array) =>
      this.excess.map((_, face) => (values[faces.from[face]] + values[faces.to[face]]) / 2)
    this.along = atFaces(along)
    this.across = atFaces(across)
    this.velocity = new Float64Array(3 * volumes.length)
    const [held, c, gain, loss, high, low] = Array.from({ length: 6 }, () => new Float64Array(volumes.length))
    this.work = { held, c, gain, loss, high, low }
    bed.system.companions.push(this)
  }

  /** m³/s; times the fall of concentration it gives the dispersion to add to the upstream flux. */
  get conductance(): Expr {
    return this.remaining.expr
  }

  /** mol that each cell gets back in a step. They add up to nothing. */
  movedBack(concentration: Expr): Expr {
    const moved = this.bed.cells.setting()
    this.solutes.push({ concentration: this.bed.cells.result(concentration), moved })
    return moved.expr
  }

  beforeSolve(state: State, _: number, step: number): void {
    if (step === 0) return
    state.values(this.flux, this.fluxes)
    const hasExcess = this.findDispersion()
    state.values(this.mobileVolume, this.work.held)
    for (const { concentration, moved } of this.solutes) {
      moved.values.fill(0)
      if (!hasExcess) continue
      state.values(concentration, this.work.c)
      this.moveBack(step, moved.values)
    }
  }

  /** The diagonal of Bear's tensor. Returns whether upstream weighting mixes more than that anywhere. */
  private findDispersion(): boolean {
    const { from, to, axis, area, fromDistance, toDistance } = this.faces
    const { velocity, volumes } = this
    const flux = this.fluxes
    velocity.fill(0)
    for (let face = 0; face < flux.length; face++) {
      velocity[3 * from[face] + axis[face]] +=
        (Math.abs(flux[face]) * fromDistance[face]) / volumes[from[face]]
      velocity[3 * to[face] + axis[face]] += (Math.abs(flux[face]) * toDistance[face]) / volumes[to[face]]
    }
    let hasExcess = false
    for (let face = 0; face < flux.length; face++) {
      let sideways = 0
      for (let other = 0; other < 3; other++) {
        if (other !== axis[face])
          sideways += (velocity[3 * from[face] + other] + velocity[3 * to[face] + other]) ** 2 / 4
      }
      const normal = (flux[face] / area[face]) ** 2
      // A closed face has no flux at all.
      const spreading =
        normal === 0
          ? 0
          : (this.along[face] * normal + this.across[face] * sideways) / Math.sqrt(normal + sideways)
      const upstreamWay = flux[face] > 0 ? fromDistance[face] : toDistance[face]
      const net =
        (spreading * area[face] - Math.abs(flux[face]) * upstreamWay) /
        (fromDistance[face] + toDistance[face])
      this.remaining.values[face] = Math.max(net, 0)
      this.excess[face] = Math.max(-net, 0)
      hasExcess ||= net < 0
    }
    return hasExcess
  }

  private moveBack(step: number, moved: Float64Array): void {
    const { from, to } = this.faces
    const { excess } = this
    const { held, c, gain, loss, high, low } = this.work
    gain.fill(0)
    loss.fill(0)
    high.set(c)
    low.set(c)
    for (let face = 0; face < excess.length; face++) {
      if (excess[face] === 0) continue
      const richer = c[from[face]] > c[to[face]] ? from[face] : to[face]
      const poorer = from[face] + to[face] - richer
      const amount = step * excess[face] * (c[richer] - c[poorer])
      gain[richer] += amount
      loss[poorer] += amount
      high[poorer] = Math.max(high[poorer], c[richer])
      low[richer] = Math.min(low[richer], c[poorer])
    }
    for (let cell = 0; cell < c.length; cell++) {
      if (gain[cell] > 0) gain[cell] = Math.min(1, (held[cell] * (high[cell] - c[cell])) / gain[cell])
      if (loss[cell] > 0) loss[cell] = Math.min(1, (held[cell] * (c[cell] - low[cell])) / loss[cell])
    }
    for (let face = 0; face < excess.length; face++) {
      const richer = c[from[face]] > c[to[face]] ? from[face] : to[face]
      const poorer = from[face] + to[face] - richer
      const amount = step * excess[face] * (c[richer] - c[poorer]) * Math.min(gain[richer], loss[poorer])
      moved[richer] += amount
      moved[poorer] -= amount
    }
  }
}

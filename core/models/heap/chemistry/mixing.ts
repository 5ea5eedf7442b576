import type { Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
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
 * as far as makes no new high or low (Zalesak 1979). So is what backward Euler smears a moving front by.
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
  /** mol per face that would be moved back if there were no bounds. */
  private readonly wanted: Float64Array
  private readonly along: Float64Array
  private readonly across: Float64Array
  private readonly solutes: { concentration: Result; rate: Result; moved: Setting }[] = []
  private readonly velocity: Float64Array
  private readonly work: Record<'held' | 'c' | 'rate' | 'gain' | 'loss' | 'high' | 'low', Float64Array>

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
    this.wanted = new Float64Array(faces.area.length)
    const along = volumes.map((_, cell) => ores.valueOf('dispersivity', cell) ?? 0)
    const across = along.map(
      (length, cell) => ores.valueOf('transverseDispersivity', cell) ?? TRANSVERSE_SHARE * length,
    )
    const atFaces = (values: Float64Array) =>
      this.excess.map((_, face) => (values[faces.from[face]] + values[faces.to[face]]) / 2)
    this.along = atFaces(along)
    this.across = atFaces(across)
    this.velocity = new Float64Array(3 * volumes.length)
    const [held, c, rate, gain, loss, high, low] = Array.from(
      { length: 7 },
      () => new Float64Array(volumes.length),
    )
    this.work = { held, c, rate, gain, loss, high, low }
    bed.system.companions.push(this)
  }

  /** m³/s; times the fall of concentration it gives the dispersion to add to the upstream flux. */
  get conductance(): Expr {
    return this.remaining.expr
  }

  /** mol that each cell gets back in a step. They add up to nothing. */
  movedBack(concentration: Expr): Expr {
    const { cells, system } = this.bed
    const moved = cells.setting()
    const rate = cells.memory(
      0,
      () => f`(${concentration} - ${cells.previous(concentration)}) / ${system.clock.step}`,
    )
    this.solutes.push({ concentration: cells.result(concentration), rate: cells.result(rate.now), moved })
    return moved.expr
  }

  beforeSolve(state: State, _: number, step: number): void {
    if (step === 0) return
    state.values(this.flux, this.fluxes)
    this.findDispersion()
    state.values(this.mobileVolume, this.work.held)
    for (const { concentration, rate, moved } of this.solutes) {
      state.values(concentration, this.work.c)
      state.values(rate, this.work.rate)
      this.moveBack(step, moved.values)
    }
  }

  /** The diagonal of Bear's tensor. */
  private findDispersion(): void {
    const { from, to, axis, area, fromDistance, toDistance } = this.faces
    const { velocity, volumes } = this
    const flux = this.fluxes
    velocity.fill(0)
    for (let face = 0; face < flux.length; face++) {
      velocity[3 * from[face] + axis[face]] +=
        (Math.abs(flux[face]) * fromDistance[face]) / volumes[from[face]]
      velocity[3 * to[face] + axis[face]] += (Math.abs(flux[face]) * toDistance[face]) / volumes[to[face]]
    }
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
    }
  }

  private moveBack(step: number, moved: Float64Array): void {
    const { from, to } = this.faces
    const { excess, wanted, fluxes } = this
    const { held, c, rate, gain, loss, high, low } = this.work
    moved.fill(0)
    gain.fill(0)
    loss.fill(0)
    high.set(c)
    low.set(c)
    for (let face = 0; face < excess.length; face++) {
      wanted[face] = 0
      if (fluxes[face] === 0) continue
      const richer = c[from[face]] > c[to[face]] ? from[face] : to[face]
      const poorer = from[face] + to[face] - richer
      const difference = c[richer] - c[poorer]
      const passed = step * Math.abs(fluxes[face])
      const upstream = fluxes[face] > 0 ? from[face] : to[face]
      // The flux at the step's end less that at its middle, as far as the front's own travel explains it.
      const lead = (passed * step * (rate[richer] + rate[poorer]) * (upstream === richer ? 1 : -1)) / 4
      const smeared = Math.min(Math.max(lead, 0), (passed * passed * difference) / (2 * held[upstream]))
      const amount = (wanted[face] = step * excess[face] * difference + smeared)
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
      const amount = wanted[face] * Math.min(gain[richer], loss[poorer])
      moved[richer] += amount
      moved[poorer] -= amount
    }
  }
}

import { rangeOf } from '../../maths/extremes.ts'
import { pointAt } from '../../mesh/points.ts'
import { Conserved, type Account } from '../../schemes/finite-volume/ledger.ts'
import type { Conditions } from '../../schemes/transport/problem.ts'
import type { Solution } from '../../schemes/transport/scheme.ts'
import type { Substance } from './substances.ts'
import type { TransportCase } from './transport-case.ts'

/** A flow out, and the flow of each component with it. */
export interface Effluent {
  volume: number
  readonly carried: number[]
}

/** The accounts and the extremes of one species, or of heat. */
export class Ledger {
  readonly quantity: Conserved
  readonly reacted: Account
  /** Through the openings, over the run. */
  fed = 0
  drained = 0
  /** The values that a right answer stays between, and those that the scheme has reached. */
  readonly bounds: [low: number, high: number]
  readonly reached: [low: number, high: number]
  readonly openings: Account[]

  constructor({ name, label, isHeat, given }: Substance, openings: number, values: Float64Array) {
    this.quantity = new Conserved(isHeat ? 'heat' : name, label, isHeat ? 'energy' : 'amount')
    this.reacted = this.quantity.account()
    this.openings = Array.from({ length: openings }, () => this.quantity.account())
    this.reached = rangeOf(values)
    this.bounds = given.isSampled
      ? rangeOf(values, Float64Array.of(given.low, given.high))
      : [given.low, given.high]
  }
}

/** Keeps the books of a run, from a scheme's state and the rates that it reports. */
export class Books {
  readonly ledgers: readonly Ledger[]
  readonly liquid = new Conserved('liquid', 'liquid', 'volume')
  /** By opening, as last surveyed. */
  readonly effluents: readonly Effluent[]
  /** m³ that have left. */
  passed = 0
  private readonly flows: readonly Account[]
  private readonly transport: TransportCase
  private readonly solution: Solution

  constructor(transport: TransportCase, solution: Solution) {
    const { substances, schedule, medium, domain } = transport
    this.transport = transport
    this.solution = solution
    const values = solution.values()
    this.ledgers = substances.map((one, k) => new Ledger(one, schedule.openings.length, values[k]))
    this.flows = schedule.openings.map(() => this.liquid.account())
    this.effluents = schedule.openings.map(() => ({ volume: 0, carried: substances.map(() => 0) }))
    this.liquid.stored = medium.poreVolume
    this.liquid.open()
    const volume = domain.mesh.measures.reduce(
      (all, one, cell) => all + one * domain.depthAt(pointAt(domain.mesh.centres, cell)),
      0,
    )
    solution.stored().forEach((stored, k) => {
      const { amount, scale, isHeat } = substances[k]
      const { quantity } = this.ledgers[k]
      quantity.capacity = amount * scale * (isHeat ? volume : medium.poreVolume)
      quantity.stored = amount * stored
      quantity.open()
    })
    this.survey(schedule.stages[0])
  }

  book(step: number, conditions: Conditions): void {
    const { solution } = this
    const [stored, values] = [solution.stored(), solution.values()]
    this.survey(conditions)
    this.liquid.book(step)
    for (const { volume } of this.effluents) this.passed += step * volume
    this.ledgers.forEach((ledger, k) => {
      const { amount } = this.transport.substances[k]
      ledger.reacted.rate = amount * solution.exchange.made[k]
      ledger.openings.forEach((account, at) => {
        account.rate = amount * solution.exchange.gained[k][at]
        // An opening feeds or drains as its liquid does, so cold liquid feeds less than no heat.
        const [leaving, entering] = [
          this.effluents[at].volume,
          this.effluents[at].volume + this.flows[at].rate,
        ]
        if (entering > 0 === leaving > 0 ? account.rate > 0 : entering > 0) ledger.fed += step * account.rate
        else ledger.drained -= step * account.rate
      })
      ledger.quantity.stored = amount * stored[k]
      ledger.quantity.book(step)
      const [low, high] = rangeOf(values[k])
      ledger.reached[0] = Math.min(ledger.reached[0], low)
      ledger.reached[1] = Math.max(ledger.reached[1], high)
    })
  }

  /** How far any value has gone below and above what the data allow, as shares of their range. */
  excursions(): { undershoot: number; overshoot: number } {
    const { substances, medium } = this.transport
    const found = { undershoot: 0, overshoot: 0 }
    this.ledgers.forEach(({ bounds, reached }, k) => {
      const { isHeat, scale, given } = substances[k]
      const moves = (sense: number) =>
        medium.reactions.some(
          ({ yields, isReversible }) => sense * yields[k] > 0 || (isReversible && yields[k] !== 0),
        )
      const low = moves(-1) ? (isHeat ? reached[0] : 0) : Math.min(bounds[0], given.met[0])
      const high = Math.max(bounds[1], given.met[1], moves(1) ? reached[1] : -Infinity)
      const range = high - low || scale
      found.undershoot = Math.max(found.undershoot, (low - reached[0]) / range)
      found.overshoot = Math.max(found.overshoot, (reached[1] - high) / range)
    })
    return found
  }

  private survey({ patches, wells }: Conditions): void {
    const { outflows, values } = this.solution.boundary()
    const means = wells.length > 0 ? this.solution.means() : []
    const add = (opening: number, outflow: number, from: readonly Float64Array[], at: number) => {
      const effluent = this.effluents[opening]
      this.flows[opening].rate -= outflow
      if (outflow <= 0) return
      effluent.volume += outflow
      for (let k = 0; k < from.length; k++) effluent.carried[k] += outflow * from[k][at]
    }
    this.effluents.forEach((effluent, at) => {
      effluent.volume = this.flows[at].rate = 0
      effluent.carried.fill(0)
    })
    patches.forEach(({ faces }, patch) => faces.forEach((face) => add(patch, outflows[face], values, face)))
    wells.forEach(({ cells, rates }, well) =>
      cells.forEach((cell, at) => add(patches.length + well, -rates[at], means, cell)),
    )
  }
}

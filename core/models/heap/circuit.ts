import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { Conserved, type Account } from '../../schemes/finite-volume/ledger.ts'
import type { Setting } from '../../schemes/finite-volume/row-data.ts'
import type { Companion } from '../../schemes/finite-volume/system.ts'
import type { Bed } from './bed.ts'
import type { SolutionFlow } from './flow.ts'
import type { PondPlan } from './read-ponds.ts'
import type { Timeline } from './timeline.ts'
import { valueAt, type Weather } from './weather.ts'

/** Pumps stop at this share of a pond's capacity. */
const HEEL = 0.01

/** The ponds at the end of a step, and the flows [m³/s] during it. */
class PondStep {
  readonly volumes: Float64Array
  readonly overflows: Float64Array
  treated = 0
  /** Over all ponds. */
  weathered = 0
  madeUp = 0
  /** The share of the irrigation that could be pumped, and the flow of feed that ran off the heap's top. */
  pumped = 1
  bypassed = 0

  constructor(volumes: readonly number[]) {
    this.volumes = Float64Array.from(volumes)
    this.overflows = new Float64Array(volumes.length)
  }
}

/** The water of the ponds and the plant, stepped beside the heap's. */
export class Circuit implements Companion {
  /** As tried last, and as accepted last. */
  trial: PondStep
  accepted: PondStep
  readonly water = new Conserved('ponds', 'solution in ponds', 'volume')
  readonly accounts: Record<'heap' | 'pumps' | 'weather' | 'makeUp' | 'bleed' | 'overflow', Account>
  /** m³ by pond: the most it has held, and all that has overflowed. */
  readonly highest: number[]
  readonly overflowed: number[]
  readonly warnings: { time: number; message: string }[] = []
  private readonly plan: PondPlan
  private readonly weather: Weather
  private readonly timeline: Timeline
  private readonly pumping: Setting
  private heap?: { accounts: SolutionFlow['accounts']; bypassed: Account }
  private time = 0
  private lastInflow = 0

  constructor(plan: PondPlan, weather: Weather, { system, timeline }: Bed) {
    this.plan = plan
    this.weather = weather
    this.timeline = timeline
    this.pumping = system.setting()
    system.companions.push(this)
    this.highest = plan.ponds.map(({ volume }) => volume)
    this.overflowed = plan.ponds.map(() => 0)
    this.trial = new PondStep(this.highest)
    this.accepted = new PondStep(this.highest)
    const [heap, pumps, sky, makeUp, bleed, overflow] = Array.from({ length: 6 }, () => this.water.account())
    this.accounts = { heap, pumps, weather: sky, makeUp, bleed, overflow }
    this.water.capacity = plan.ponds.reduce((total, { capacity }) => total + capacity, 0)
    this.water.stored = this.highest.reduce((a, b) => a + b)
    this.water.open()
  }

  /** The share of the irrigation that its pond can supply. */
  get pumped(): Expr {
    return this.pumping.expr
  }

  collectFrom({ bed, accounts, rates }: SolutionFlow): void {
    const bypassed = bed.system.tally()
    bed.cells.tally(bypassed, f`${rates.applied} * ${rates.bypass}`)
    this.heap = { accounts, bypassed }
  }

  /** Throttles the pumps to what their pond would hold if the drainage stayed as it was. */
  beforeSolve(_: unknown, time: number, step: number): void {
    const { from, demand } = this.timeline.stage
    this.time = time
    this.trial.pumped = 1
    if (from >= 0 && demand > 0 && step > 0) {
      const lacking = HEEL * this.plan.ponds[from].capacity - this.route(step, this.lastInflow, demand)
      if (lacking > 0) this.trial.pumped = Math.max(0, 1 - lacking / (step * demand))
    }
    this.pumping.values[0] = this.trial.pumped
  }

  afterSolve(_: unknown, step: number): string | undefined {
    const { from, demand } = this.timeline.stage
    this.trial.bypassed = this.heap?.bypassed.rate ?? 0
    const left = this.route(step, this.inflow, from < 0 ? 0 : this.trial.pumped * demand)
    return left < 0 ? `the pumps drew more than pond "${this.plan.ponds[from].name}" held` : undefined
  }

  afterStep(_: unknown, step: number): void {
    const { accounts, plan, water } = this
    const done = this.trial
    this.trial = this.accepted
    this.accepted = done
    this.lastInflow = this.inflow
    accounts.heap.rate = this.inflow
    accounts.pumps.rate = this.timeline.stage.from < 0 ? 0 : -(this.heap?.accounts.applied.rate ?? 0)
    accounts.weather.rate = done.weathered
    accounts.makeUp.rate = done.madeUp
    accounts.bleed.rate = -done.treated * (plan.plant?.bleed ?? 0)
    accounts.overflow.rate = 0
    plan.ponds.forEach(({ name, spillsInto }, pond) => {
      if (spillsInto < 0) accounts.overflow.rate -= done.overflows[pond]
      if (done.overflows[pond] > 0)
        this.warnOnce(`Pond "${name}" overflows${spillsInto < 0 ? ', and the solution is lost' : ''}.`)
      this.overflowed[pond] += step * done.overflows[pond]
      this.highest[pond] = Math.max(this.highest[pond], done.volumes[pond])
    })
    if (done.pumped < 1)
      this.warnOnce(
        `Pond "${plan.ponds[this.timeline.stage.from].name}" has run dry, and the irrigation falls short.`,
      )
    water.stored = done.volumes.reduce((a, b) => a + b)
    water.book(step)
  }

  save() {
    const { highest, overflowed, warnings, lastInflow } = this
    return structuredClone({
      accepted: this.accepted,
      books: this.water.save(),
      highest,
      overflowed,
      warnings,
      lastInflow,
    })
  }

  load(data: unknown): void {
    const saved = structuredClone(data) as ReturnType<Circuit['save']>
    Object.assign(this.accepted, saved.accepted)
    Object.assign(this.highest, saved.highest)
    Object.assign(this.overflowed, saved.overflowed)
    this.warnings.push(...saved.warnings)
    this.water.load(saved.books)
    this.lastInflow = saved.lastInflow
  }

  private get inflow(): number {
    return this.heap ? -(this.heap.accounts.drained.rate + this.heap.accounts.runoff.rate) : 0
  }

  private warnOnce(message: string): void {
    if (!this.warnings.some((known) => known.message === message))
      this.warnings.push({ time: this.time, message })
  }

  /** Fills in the trial step. Returns what the irrigation's pond is left with, which may be less than nothing. */
  private route(step: number, inflow: number, pumped: number): number {
    const { ponds, plant } = this.plan
    const { trial, weather } = this
    const { volumes, overflows } = trial
    const { from, to, given } = this.timeline.stage
    const [rain, evaporation] = [weather.elements.rain, weather.elements.evaporation].map((one) =>
      valueAt(one, this.time + step / 2),
    )
    volumes.set(this.accepted.volumes)
    volumes[to] += step * inflow
    trial.weathered = trial.madeUp = trial.treated = 0
    ponds.forEach(({ area }, pond) => {
      const change = Math.max(step * area * (rain - evaporation), -volumes[pond])
      volumes[pond] += change
      trial.weathered += change / step
    })
    if (from >= 0) volumes[from] -= step * pumped
    if (plant) {
      const spare = Math.max(0, volumes[plant.from] - HEEL * ponds[plant.from].capacity)
      const drawnShare = plant.from === plant.to ? plant.bleed : 1
      trial.treated = Math.min(given.plantFlow ?? 0, drawnShare > 0 ? spare / (step * drawnShare) : Infinity)
      volumes[plant.from] -= step * trial.treated
      volumes[plant.to] += step * trial.treated * (1 - plant.bleed)
    }
    ponds.forEach(({ capacity, keepAbove, spillsInto }, pond) => {
      const added =
        keepAbove === undefined ? 0 : Math.max(0, Math.max(keepAbove, HEEL * capacity) - volumes[pond])
      const spilt = Math.max(0, volumes[pond] - capacity)
      volumes[pond] = added > 0 ? Math.max(keepAbove ?? 0, HEEL * capacity) : volumes[pond] - spilt
      trial.madeUp += added / step
      overflows[pond] = spilt / step
      if (spillsInto >= 0) volumes[spillsInto] += spilt
    })
    return from < 0 ? 0 : volumes[from]
  }
}

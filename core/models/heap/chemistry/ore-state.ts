import { clamp, max, min, ONE, sum, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { arrhenius, coreConversion, genericConversion } from '../../../laws/particle-kinetics.ts'
import { centreOf } from '../../../mesh/cell-mesh.ts'
import type { Bed } from '../bed.ts'
import type { HeapCase } from '../heap-case.ts'
import type { Mineral } from './minerals.ts'
import type { PoreSolution, Region } from './pore-solution.ts'
import { usesSize, type Kinetics, type Reaction } from './reactions.ts'
import { USUAL_WATER_CONTENT, type Chemistry } from './read-chemistry.ts'
import type { Species } from './species.ts'

/** The error that a step may make in a mineral's conversion, and as a share of what grows on itself. */
const STEP_TOLERANCE = { conversion: 1e-3, growth: 5e-3 }
/** Kinetics are met this much closer than the engine's usual share of an amount. */
const KINETIC_SCALE = 0.03
/** mol/m³; keeps a conversion defined where there is no mineral. */
const NOTHING = 1e-30

/** The part of a mineral that is in some size classes and touches one region. Amounts are mol per bulk volume. */
interface Lot {
  readonly mineral: Mineral
  readonly region: Region
  /** One class, or all of them where size makes no difference. */
  readonly classes: readonly number[]
  readonly massShare: number
  readonly initial: Expr
}

/** How far one reaction has gone in one lot or, without a mineral, in one region. */
interface Extent {
  readonly reaction: Reaction
  readonly region: Region
  readonly lot?: Lot
  readonly now: Expr
  readonly before: Expr
  readonly scale: number
}

/** The minerals of a cell, with one local unknown for each reaction in each lot. */
export class Ore {
  /** J released in the cell so far, and W in this step. */
  readonly heat: Expr
  readonly heatRate: Expr
  private readonly bed: Bed
  private readonly heap: HeapCase
  private readonly chemistry: Chemistry
  private readonly solution: PoreSolution
  private readonly moles: Map<Mineral, Expr>
  private readonly lots: Lot[]
  private readonly extents: Extent[]

  constructor(bed: Bed, heap: HeapCase, chemistry: Chemistry, solution: PoreSolution) {
    this.bed = bed
    this.heap = heap
    this.chemistry = chemistry
    this.solution = solution
    this.moles = new Map(
      chemistry.minerals.map((mineral) => [mineral, bed.cells.data((cell) => mineral.moles[cell])]),
    )
    this.lots = chemistry.minerals.flatMap((mineral) => this.lotsOf(mineral))
    this.extents = chemistry.reactions.flatMap((reaction) =>
      reaction.mineral
        ? this.lots
            .filter(({ mineral }) => mineral === reaction.mineral)
            .map((lot) => this.extentOf(reaction, lot.region, lot))
        : solution.regions.map((region) => this.extentOf(reaction, region)),
    )
    this.addKinetics()
    this.heat = f`${bed.volume} * ${sum(this.extents.map(({ reaction, now }) => f`${reaction.heat} * ${now}`))}`
    this.heatRate = f`(${this.heat} - ${bed.cells.previous(this.heat)}) / ${bed.system.clock.step}`
  }

  /** mol in the cell that reactions make in this step. */
  made(species: Species, region?: Region): Expr {
    const extents = this.extents.filter((extent) => !region || extent.region === region)
    return f`${this.bed.volume} * ${sum(extents.map(({ reaction, now, before }) => f`${reaction.yieldOf(species)} * (${now} - ${before})`))}`
  }

  /** At the start of the run. This and the following are mol per bulk volume. */
  initial(mineral: Mineral): Expr {
    return f`${this.moles.get(mineral) ?? ZERO} * ${1 - mineral.cured * mineral.reachable.reduce((a, b) => a + b)}`
  }

  left(mineral: Mineral): Expr {
    return sum([
      this.initial(mineral),
      ...this.extents.map(({ reaction, now }) => f`${reaction.yieldOf(mineral)} * ${now}`),
    ])
  }

  used(mineral: Mineral): Expr {
    return sum(this.lots.filter((lot) => lot.mineral === mineral).map((lot) => this.usedIn(lot, 'now')))
  }

  leftInClass(mineral: Mineral, sizeClass: number): Expr {
    const lots = this.lots.filter((lot) => lot.mineral === mineral && lot.classes.includes(sizeClass))
    const reachable = (lot: Lot) => lot.classes.reduce((all, at) => all + mineral.reachable[at], 0)
    const part = (lot: Lot) => (reachable(lot) > 0 ? mineral.reachable[sizeClass] / reachable(lot) : 0)
    const changes = lots.map((lot) => {
      const made = f`(${this.everIn(lot)} - ${lot.initial}) * ${(lot.region.contact * this.chemistry.sizes[sizeClass].share) / lot.massShare}`
      return f`${made} - ${part(lot)} * ${this.usedIn(lot, 'now')}`
    })
    return sum([f`${this.moles.get(mineral) ?? ZERO} * ${mineral.spread[sizeClass]}`, ...changes])
  }

  private lotsOf(mineral: Mineral): Lot[] {
    const { sizes, reactions } = this.chemistry
    const all = [...sizes.keys()].filter((at) => sizes[at].share > 0)
    const isSized = reactions.some((reaction) => reaction.yieldOf(mineral) !== 0 && usesSize(reaction))
    return this.solution.regions
      .filter(({ contact }) => contact > 0)
      .flatMap((region) =>
        (isSized ? all.map((at) => [at]) : [all]).map((classes) => {
          const share = (of: (at: number) => number) =>
            region.contact * classes.reduce((total, at) => total + of(at), 0)
          const initial = f`${this.moles.get(mineral) ?? ZERO} * ${share((at) => mineral.reachable[at])}`
          return { mineral, region, classes, initial, massShare: share((at) => sizes[at].share) }
        }),
      )
  }

  private extentOf(reaction: Reaction, region: Region, lot?: Lot): Extent {
    const { chemistry } = this
    const solutes = chemistry.species.filter((one) => !one.gas && reaction.yieldOf(one) !== 0)
    const inSolution = Math.min(
      1e3,
      ...solutes.map(
        (one) => (USUAL_WATER_CONTENT * chemistry.scaleOf(one)) / Math.abs(reaction.yieldOf(one)),
      ),
    )
    const scale = lot ? chemistry.scaleOf(lot.mineral) * lot.massShare : inSolution
    const { kinetics } = reaction
    const slowsToTheEnd = lot && kinetics.law === 'formula' && kinetics.rate.variables.includes('X')
    // A rate such as (1 − X)^½ has no slope at the end, so an iterate only ever comes near it.
    const advance = (value: Expr, change: Expr) =>
      f`${value} + ${slowsToTheEnd ? min(change, f`0.99 * max(${this.everIn(lot)} - ${this.usedIn(lot, 'now')}, 0)`) : change}`
    const now = this.bed.cells.unknown({ initial: 0, scale, advance })
    return { reaction, region, lot, now, scale, before: this.bed.cells.previous(now) }
  }

  private usedIn(lot: Lot, when: 'now' | 'before'): Expr {
    return sum([
      f`${lot.mineral.cured} * ${lot.initial}`,
      ...this.extents.filter((one) => one.lot === lot).map((one) => one[when]),
    ])
  }

  /** What the lot started with and all that reactions have added. What they make stays in its region and class. */
  private everIn(lot: Lot): Expr {
    const additions = this.extents.map(({ reaction, lot: source, now }) => {
      if (reaction.yieldOf(lot.mineral) <= 0) return ZERO
      const { sizes } = this.chemistry
      const shared = lot.classes
        .filter((at) => source?.classes.includes(at))
        .reduce((total, at) => total + sizes[at].share, 0)
      const share = source
        ? (Number(source.region === lot.region) * shared * source.region.contact) / source.massShare
        : lot.massShare
      return f`${reaction.yieldOf(lot.mineral) * share} * ${now}`
    })
    return sum([lot.initial, ...additions])
  }

  private addKinetics(): void {
    const { cells, isPlaced } = this.bed
    const variables = new Map(this.solution.regions.map((region) => [region, this.variablesIn(region)]))
    const wanted = new Map(
      this.extents.map((extent) => [
        extent,
        f`${isPlaced} * ${this.progressOf(extent, variables.get(extent.region) ?? {})}`,
      ]),
    )
    for (const [{ reaction, lot, now, before, scale }, own] of wanted) {
      let progress = own
      if (lot) {
        // Reactions that would together use more than is left share it.
        const together = sum([...wanted].filter(([other]) => other.lot === lot).map(([, amount]) => amount))
        const left = max(f`${this.everIn(lot)} - ${this.usedIn(lot, 'before')}`, 0)
        progress = f`if(${together} > ${left}, ${left} * ${together === own ? ONE : f`${own} / ${together}`}, ${own})`
      }
      cells.constraint(
        `the rate of ${reaction.name}`,
        f`${now} - ${before} - ${progress}`,
        KINETIC_SCALE * scale,
        [now],
      )
    }
    for (const mineral of this.chemistry.minerals) {
      const grows = this.chemistry.reactions.some(
        ({ kinetics, ...reaction }) =>
          reaction.yieldOf(mineral) > 0 &&
          kinetics.law !== 'core' &&
          kinetics.rate.variables.includes(`solid.${mineral.name}`),
      )
      const left = this.left(mineral)
      const floor = grows ? NOTHING : this.chemistry.scaleOf(mineral)
      cells.monitor(
        left,
        f`${this.heap.stepError.chemistry * STEP_TOLERANCE[grows ? 'growth' : 'conversion']} * max(${left}, ${this.initial(mineral)}, ${floor})`,
      )
    }
  }

  private variablesIn(region: Region): Record<string, Expr> {
    const { bed, solution, chemistry } = this
    const along = (axis: 'x' | 'y' | 'z') =>
      bed.cells.data((cell) => centreOf(this.heap.geometry.mesh, cell)[axis])
    const used = new Set(
      chemistry.reactions.flatMap(({ kinetics }) => (kinetics.law === 'core' ? [] : kinetics.rate.variables)),
    )
    const variables: Record<string, Expr> = {
      T: solution.T,
      t: bed.system.clock.time,
      sw: solution.saturation,
    }
    for (const axis of ['x', 'y', 'z'] as const) if (used.has(axis)) variables[axis] = along(axis)
    for (const species of chemistry.species) {
      variables[`c.${species.name}`] = region.concentration(species)
      variables[`water.${species.name}`] =
        f`${region.concentration(species)} * ${region.volume} / (${region.share} * ${bed.volume})`
      variables[`pp.${species.name}`] = solution.partialPressure(species)
    }
    for (const mineral of chemistry.minerals) variables[`solid.${mineral.name}`] = max(this.left(mineral), 0)
    return variables
  }

  /** What the extent would grow by in this step if the mineral lasted. */
  private progressOf({ reaction, region, lot }: Extent, variables: Record<string, Expr>): Expr {
    const { kinetics, activation } = reaction
    const warming = activation ? arrhenius(this.solution.T, activation.energy, activation.temperature) : ONE
    const time = f`${this.bed.system.clock.step} * ${warming}`
    if (!lot)
      return kinetics.law === 'core' ? ZERO : f`${time} * ${region.share} * ${kinetics.rate.of(variables)}`

    const ever = max(this.everIn(lot), NOTHING)
    const [start, X] = (['before', 'now'] as const).map((when) =>
      clamp(f`${this.usedIn(lot, when)} / ${ever}`, 0, 1),
    )
    const { radius } = this.chemistry.sizes[lot.classes[0]]
    if (kinetics.law === 'core')
      return f`${ever} * (${this.coreConversionOf(kinetics, lot, start, time)} - ${start})`
    const exposure = f`${time} * ${kinetics.rate.of({ ...variables, X, radius })}`
    return f`${ever} * ${kinetics.law === 'generic' ? f`${genericConversion(start, exposure, kinetics.order)} - ${start}` : exposure}`
  }

  /** Every mineral whose core takes the same reagent slows this one. */
  private coreConversionOf(
    { reagent, given }: Extract<Kinetics, { law: 'core' }>,
    lot: Lot,
    start: Expr,
    time: Expr,
  ): Expr {
    const [sizeClass] = lot.classes
    const { radius } = this.chemistry.sizes[sizeClass]
    const demands = this.extents.flatMap(({ reaction, lot: other }) => {
      const { kinetics } = reaction
      const isRival =
        kinetics.law === 'core' &&
        kinetics.reagent === reagent &&
        other?.region === lot.region &&
        other.classes[0] === sizeClass
      return isRival ? [f`${-reaction.yieldOf(reagent)} * ${this.everIn(other)}`] : []
    })
    const perParticle = f`${sum(demands)} / (${lot.massShare} * (1 - ${this.bed.porosity})) + ${NOTHING}`
    return coreConversion(start, f`${time} * ${lot.region.concentration(reagent)} / ${perParticle}`, {
      film: radius / (3 * (given.filmTransfer ?? Infinity)),
      diffusion: radius ** 2 / (6 * (given.diffusivity ?? Infinity)),
      reaction: radius / (given.surfaceRate ?? Infinity),
    })
  }
}

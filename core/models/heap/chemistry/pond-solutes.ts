import { sum, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import type { Account } from '../../../schemes/finite-volume/ledger.ts'
import type { LinkSet } from '../../../schemes/finite-volume/link-set.ts'
import type { NodeSet } from '../../../schemes/finite-volume/node-set.ts'
import type { RowData } from '../../../schemes/finite-volume/row-data.ts'
import type { Bed } from '../bed.ts'
import type { Circuit } from '../circuit.ts'
import type { HeapCase } from '../heap-case.ts'
import type { PondPlan } from '../read-ponds.ts'
import { advanceConcentration, type Region } from './pore-solution.ts'
import type { Chemistry } from './read-chemistry.ts'
import type { Species } from './species.ts'
import type { SpeciesBooks } from './species-books.ts'

/** This share of a pond's capacity never dries, so that its concentration is always defined. */
const DREGS = 1e-9
const STEP_TOLERANCE = 2e-3

export interface PondBooks extends Record<'produced' | 'returned' | 'lost', Account> {
  /** mol/m³ and mol, by pond. */
  readonly concentration: Expr
  readonly held: Expr
}

export interface PondSolutes {
  readonly ponds: NodeSet
  readonly books: ReadonlyMap<Species, PondBooks>
}

/** What joins the heap to its ponds. Flows are m³/s per cell. */
interface Piping {
  readonly plan: PondPlan
  readonly circuit: Circuit
  readonly books: ReadonlyMap<Species, SpeciesBooks>
  readonly mobile: Region
  readonly applied: Expr
  readonly bypass: Expr
  readonly leaving: Expr
  readonly isFresh: Expr
}

/** The pipes of a circuit, as sets of links. A pipe that the stage does not use has no flow. */
function pipesOf(
  { system, cells, timeline }: Bed,
  { stages }: HeapCase,
  ponds: NodeSet,
  { plan, circuit }: Piping,
) {
  const fillers: (() => void)[] = []
  system.companions.push({
    beforeSolve() {
      for (const fill of fillers) fill()
    },
  })
  function routed(rows: RowData, value: (row: number) => number): Expr {
    const { expr, values } = rows.setting()
    fillers.push(() => {
      for (let row = 0; row < values.length; row++) values[row] = value(row)
    })
    return expr
  }
  function pipes(from: NodeSet, to: NodeSet, pairs: (readonly [number, number])[]) {
    const ends = [...new Map(pairs.map((pair) => [pair.join(), pair])).values()]
    return {
      links: system.links(
        from,
        ends.map(([near]) => near),
        to,
        ends.map(([, far]) => far),
      ),
      ends,
    }
  }
  const inUse = (links: LinkSet, isUsed: (stage: HeapCase['stages'][number], link: number) => boolean) =>
    timeline.byStage(links, (stage, link) => Number(isUsed(stage, link)))

  const distinct = [
    ...new Map(stages.map((stage) => [`${stage.lifts} ${stage.from} ${stage.to}`, stage])).values(),
  ]
  const pumping = distinct.filter(({ from }) => from >= 0)
  const all = [...Array(cells.count).keys()]
  const supply = pipes(
    ponds,
    cells,
    pumping.flatMap(({ from, exposure }) =>
      all.filter((cell) => exposure.top.area[cell] > 0).map((cell) => [from, cell] as const),
    ),
  )
  const drains = pipes(
    cells,
    ponds,
    distinct.flatMap(({ to, exposure: { top, base, slope } }) =>
      all
        .filter((cell) => top.area[cell] + base.area[cell] + slope.area[cell] > 0)
        .map((cell) => [cell, to] as const),
    ),
  )
  const runoff = pipes(
    ponds,
    ponds,
    pumping.map(({ from, to }) => [from, to]),
  )
  const spills = pipes(
    ponds,
    ponds,
    plan.ponds.flatMap(({ spillsInto }, pond) => (spillsInto < 0 ? [] : [[pond, spillsInto] as const])),
  )
  const plant = pipes(ponds, ponds, plan.plant ? [[plan.plant.from, plan.plant.to]] : [])
  const bypassed = routed(system.shared, () => circuit.trial.bypassed)
  return {
    supply: {
      links: supply.links,
      isOpen: inUse(supply.links, ({ from }, link) => from === supply.ends[link][0]),
    },
    drains: {
      links: drains.links,
      isOpen: inUse(drains.links, ({ to }, link) => to === drains.ends[link][1]),
    },
    runoff: {
      links: runoff.links,
      flow: f`${bypassed} * ${inUse(runoff.links, ({ from, to }, link) => runoff.ends[link].join() === `${from},${to}`)}`,
    },
    spills: {
      links: spills.links,
      flow: routed(spills.links, (link) => circuit.trial.overflows[spills.ends[link][0]]),
    },
    plant: { links: plant.links, flow: routed(plant.links, () => circuit.trial.treated) },
    /** By pond. */
    volume: routed(ponds, (pond) => circuit.trial.volumes[pond] + DREGS * plan.ponds[pond].capacity),
    spilt: routed(ponds, (pond) => (plan.ponds[pond].spillsInto < 0 ? circuit.trial.overflows[pond] : 0)),
    bypassedInto: f`${bypassed} * ${timeline.byStage(ponds, ({ to }, pond) => Number(to === pond))}`,
  }
}

/** Well-mixed ponds as nodes of the chemistry, so that a loop through heap and plant is implicit as a whole. */
export function pondSolutes(bed: Bed, heap: HeapCase, chemistry: Chemistry, piping: Piping): PondSolutes {
  const { plan, mobile } = piping
  const ponds = bed.system.nodes(plan.ponds.length, (pond) => `pond "${plan.ponds[pond].name}"`)
  const { supply, drains, runoff, spills, plant, volume, spilt, bypassedInto } = pipesOf(
    bed,
    heap,
    ponds,
    piping,
  )
  const capacity = ponds.data((pond) => plan.ponds[pond].capacity)
  const solutes = [...piping.books].filter(([{ gas }]) => !gas)
  const concentrations = new Map(
    solutes.map(([species]) => [
      species,
      ponds.unknown({
        initial: (pond) => chemistry.contents[pond](species),
        scale: chemistry.scaleOf(species),
        advance: advanceConcentration,
      }),
    ]),
  )
  const treated = (species: Species) =>
    f`${plant.flow} * ${plant.links.from.of(concentrations.get(species) ?? ZERO)}`
  const taken = (species: Species) => f`${chemistry.extracted.get(species) ?? 0} * ${treated(species)}`
  const allTaken = sum(solutes.map(([species]) => taken(species)))

  const books = solutes.map(([species, { quantity, feed, added, fed, entered }]) => {
    const c = concentrations.get(species) ?? ZERO
    const held = f`${volume} * ${c}`
    const scale = f`${capacity} * ${chemistry.scaleOf(species)}`
    const [produced, returned, lost] = [0, 1, 2].map(() => quantity.account())
    ponds.balance(quantity, held, f`0.01 * ${scale}`)
    ponds.monitor(held, f`${STEP_TOLERANCE} * ${scale}`)
    ponds.source(quantity, lost, f`-${spilt} * ${c}`)
    ponds.source(quantity, added, f`${piping.isFresh} * ${bypassedInto} * ${feed}`)

    /** Pumps a pond's solution, topped up to the set point. */
    function pump(links: LinkSet, flow: Expr, accounts: Account[]): void {
      const drawn = links.from.of(c)
      links.flow(quantity, f`${flow} * ${drawn}`)
      links.source(quantity, added, f`${flow} * max(${feed} - ${drawn}, 0)`)
      for (const account of accounts) links.tally(account, f`${flow} * max(${feed}, ${drawn})`)
    }
    pump(
      supply.links,
      f`${supply.isOpen} * ${supply.links.to.of(f`(1 - ${piping.bypass}) * ${piping.applied}`)}`,
      [fed, entered],
    )
    pump(runoff.links, runoff.flow, [fed])
    drains.links.flow(
      quantity,
      f`${drains.isOpen} * ${drains.links.from.of(f`${piping.leaving} * ${mobile.concentration(species)}`)}`,
    )
    spills.links.flow(quantity, f`${spills.flow} * ${spills.links.from.of(c)}`)

    const givenBack = f`${chemistry.returned.get(species) ?? 0} * ${allTaken}`
    plant.links.flow(quantity, treated(species))
    plant.links.source(quantity, produced, f`-${taken(species)}`)
    plant.links.source(quantity, returned, givenBack)
    plant.links.source(
      quantity,
      lost,
      f`${-(plan.plant?.bleed ?? 0)} * (${treated(species)} - ${taken(species)} + ${givenBack})`,
    )
    return [species, { concentration: c, held, produced, returned, lost }] as const
  })
  return { ponds, books: new Map(books) }
}

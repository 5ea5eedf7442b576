import { sum, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { AIR_MOLAR_MASS } from '../../../laws/moist-air.ts'
import type { Conserved } from '../../../schemes/finite-volume/ledger.ts'
import { Bed, faceReach } from '../bed.ts'
import type { HeapCase } from '../heap-case.ts'
import { Mixing } from './mixing.ts'
import { Ore } from './ore-state.ts'
import { pondSolutes, type PondSolutes } from './pond-solutes.ts'
import { poreSolution, type Carrier, type PoreSolution, type Region } from './pore-solution.ts'
import { USUAL_WATER_CONTENT, type Chemistry } from './read-chemistry.ts'
import type { SpeciesBooks } from './species-books.ts'
import type { Species } from './species.ts'

/** The error that a step may make in a concentration, as a share of the species' scale. */
const STEP_TOLERANCE = 1e-3

export interface ChemistrySystem {
  readonly bed: Bed
  readonly chemistry: Chemistry
  readonly solution: PoreSolution
  readonly ore: Ore
  readonly books: ReadonlyMap<Species, SpeciesBooks>
  readonly ponds?: PondSolutes
}

/** mol on the ore that a region touches: at equilibrium, or on its way there. */
function sorbed(bed: Bed, heap: HeapCase, species: Species, region: Region, T: Expr): Expr {
  if (!species.sorption || region.contact === 0) return ZERO
  const { kd, instant, rate } = species.sorption
  const c = region.concentration(species)
  const mass = f`${region.contact} * ${bed.volume} * ${bed.cells.data(heap.ores.dryDensity('sorption'))}`
  const settled = f`${mass} * ${kd.of({ [`c.${species.name}`]: f`max(${c}, 1e-30)`, T })} * ${c}`
  if (instant === 1) return settled
  const [goal, pace] = [f`${1 - instant} * ${settled}`, f`${rate} * ${bed.system.clock.step}`]
  return f`${instant} * ${settled} + ${bed.cells.memory(goal, (before) => f`(${before} + ${pace} * ${goal}) / (1 + ${pace})`).now}`
}

/** m³/s through each face per unit fall of concentration, by Millington and Quirk (1961). */
function diffusion(
  bed: Bed,
  reach: Expr,
  diffusivity: number,
  content: Expr,
): { atFaces: Expr; inCell: Expr } {
  const inCell = f`${diffusivity} * max(${content}, 0)^${10 / 3} / ${bed.porosity}^2`
  const [near, far] = [bed.faces.from.of(inCell), bed.faces.to.of(inCell)]
  return { inCell, atFaces: f`${reach} * 2 * ${near} * ${far} / (${near} + ${far} + 1e-100)` }
}

/** A gas in the air: carried with it, and diffusing in from the top and the slopes. */
function addGasTransport(
  bed: Bed,
  heap: HeapCase,
  carrier: Carrier,
  solution: PoreSolution,
  gas: Species,
  quantity: Conserved,
  reach: Expr,
): void {
  const { cells, faces, system } = bed
  const { air, flow } = carrier
  const { carried, airMoles } = solution
  const [y, outside] = [solution.gasFractions.get(gas) ?? ZERO, gas.gas?.inAir ?? 0]
  const density = f`${carried(air.inside.dryDensity)} / ${AIR_MOLAR_MASS}`
  const spread = diffusion(bed, reach, gas.diffusivity, f`${bed.porosity} * (1 - ${solution.saturation})`)
  const moles = f`${faces.mirror(flow.bed.faces, air.flux)} / ${AIR_MOLAR_MASS}`
  const meanDensity = f`(${faces.from.of(density)} + ${faces.to.of(density)}) / 2`
  faces.flow(
    quantity,
    f`${moles} * ${bed.upstream(moles, y)} + ${spread.atFaces} * ${meanDensity} * ${bed.drop(y)}`,
  )
  cells.source(
    quantity,
    quantity.account(),
    f`${bed.outside('reach')} * ${spread.inCell} * ${density} * (${outside} - ${y})`,
  )
  if (heap.input.air) {
    cells.source(quantity, quantity.account(), f`${carried(air.entering)} * ${outside / AIR_MOLAR_MASS}`)
    cells.source(quantity, quantity.account(), f`-${carried(air.leaving)} * ${y} / ${AIR_MOLAR_MASS}`)
  } else {
    // Passive air comes and goes as the solution leaves it room, and takes the cell's own mixture along.
    cells.source(
      quantity,
      quantity.account(),
      f`${y} * (${airMoles} - ${cells.previous(airMoles)}) / ${system.clock.step}`,
    )
  }
}

/** Solutes, gases and ore, all implicit together, on the flows of the carrier. */
export function chemistrySystem(heap: HeapCase, chemistry: Chemistry, carrier: Carrier): ChemistrySystem {
  const { flow, circuit } = carrier
  const { timeline } = flow.bed
  const bed = new Bed(heap, timeline)
  const { system, cells, faces } = bed
  system.suitsIteration = heap.geometry.view.dimension > 1
  const solution = poreSolution(bed, heap, chemistry, carrier)
  const ore = new Ore(bed, heap, chemistry, solution)
  const { carried, regions, T } = solution
  const [mobile, stagnant] = [regions[0], regions.at(1)]
  const flux = faces.mirror(flow.bed.faces, flow.flux)
  const mixing = new Mixing(bed, heap, flow.bed.faces.result(flow.flux), mobile.volume)
  const reach = faceReach(bed, heap)
  const [applied, bypass, draining, seeping] = [
    flow.rates.applied,
    flow.rates.bypass,
    flow.rates.drained,
    flow.rates.seeped,
  ].map(carried)
  const isFresh = timeline.byStage(system.shared, ({ from }) => Number(from < 0))

  function addSpecies(species: Species): SpeciesBooks {
    const { gas, name } = species
    const quantity = system.conserved(name, name, 'amount')
    const c = mobile.concentration(species)
    const y = solution.gasFractions.get(species)
    const amounts = regions.map(
      (region) =>
        f`${region.volume} * ${region.concentration(species)} + ${sorbed(bed, heap, species, region, T)}`,
    )
    const held = sum([...amounts, y ? f`${solution.airMoles} * ${y}` : ZERO])
    const scale = gas ? Math.max(gas.inAir, 0.01) : chemistry.scaleOf(species)
    const capacity = f`${bed.volume} * ${USUAL_WATER_CONTENT * scale * (gas ? 1.2 / AIR_MOLAR_MASS : 1)}`
    cells.balance(quantity, held, capacity)
    const [added, reacted] = [quantity.account(), quantity.account()]
    cells.source(quantity, reacted, f`${ore.made(species)} / ${system.clock.step}`)

    if (stagnant && !gas) {
      const still = stagnant.concentration(species)
      const filling = f`${stagnant.volume} - ${cells.previous(stagnant.volume)}`
      const exchanged = f`${system.clock.step} * ${heap.input.ore.stagnant?.exchange ?? 0} * ${bed.volume} * (${c} - ${still})`
      const gained = f`${exchanged} + ${filling} * if(${filling} > 0, ${c}, ${still}) + ${ore.made(species, stagnant)}`
      cells.constraint(
        `the stagnant ${name}`,
        f`${amounts[1]} - ${cells.previous(amounts[1])} - ${gained}`,
        capacity,
        [still],
      )
    }
    const spread = diffusion(bed, reach, gas ? 0 : species.diffusivity, f`${mobile.volume} / ${bed.volume}`)
    faces.flow(
      quantity,
      f`${flux} * ${bed.upstream(flux, c)} + (${mixing.conductance} + ${spread.atFaces}) * ${bed.drop(c)}`,
    )
    if (gas) addGasTransport(bed, heap, carrier, solution, species, quantity, reach)
    else {
      cells.receive(quantity, mixing.movedBack(c))
      cells.monitor(c, f`${STEP_TOLERANCE * heap.stepError.chemistry} * (${scale} + ${c})`)
    }

    // A gas arrives at saturation and leaves with the drainage, whether or not there are ponds.
    const isPiped = circuit && !gas
    const feed = gas
      ? f`${gas.solubility.of({ T })} * ${gas.inAir * heap.weather.pressure}`
      : timeline.byStage(system.shared, (stage) => chemistry.feeds[heap.stages.indexOf(stage)](species))
    const fresh = f`${isPiped ? isFresh : 1} * ${applied} * ${feed}`
    const [fed, entered, drained, seeped] = [0, 1, 2, 3].map(() => system.tally())
    cells.source(quantity, added, f`(1 - ${bypass}) * ${fresh}`)
    cells.tally(entered, f`(1 - ${bypass}) * ${fresh}`)
    cells.tally(fed, fresh)
    cells.tally(drained, f`${draining} * ${c}`)
    cells.tally(seeped, f`${seeping} * ${c}`)
    if (!isPiped) cells.source(quantity, quantity.account(), f`-(${draining} + ${seeping}) * ${c}`)
    return { quantity, held, feed, added, reacted, fed, entered, drained, seeped }
  }

  const books = new Map(chemistry.species.map((species) => [species, addSpecies(species)]))
  const flows = { applied, bypass, leaving: f`${draining} + ${seeping}`, mobile, isFresh }
  const hasSolutes = chemistry.species.some(({ gas }) => !gas)
  const ponds =
    circuit && heap.ponds && hasSolutes
      ? pondSolutes(bed, heap, chemistry, { plan: heap.ponds, circuit, books, ...flows })
      : undefined
  return { bed, chemistry, solution, ore, books, ponds }
}

import type { Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import type { Field, Series } from '../../implicit-run.ts'
import type { SolutionFlow } from '../flow.ts'
import type { HeapCase } from '../heap-case.ts'
import { probeSeries, sumOf, type Outputs, type Reading } from '../outputs.ts'
import { metalOutputs } from './metals.ts'
import type { Species } from './species.ts'
import type { SpeciesBooks } from './species-books.ts'
import type { ChemistrySystem } from './system.ts'

/** kg/m³; a species that stays below this is shown in mg/L. */
const TRACE_CONCENTRATION = 0.05

function soluteOutputs(
  heap: HeapCase,
  system: ChemistrySystem,
  [species, books]: [Species, SpeciesBooks],
  flow: SolutionFlow,
): Outputs {
  const { name, molarMass } = species
  const { cells } = system.bed
  const c = system.solution.regions[0].concentration(species)
  const kind =
    molarMass * system.chemistry.scaleOf(species) < TRACE_CONCENTRATION
      ? 'traceConcentration'
      : 'massConcentration'
  const outflow = () =>
    flow.accounts.drained.rate < 0 ? books.drained.rate / -flow.accounts.drained.rate : 0
  const chart = `${name} in solution`
  const pond = system.ponds?.books.get(species)
  const inPonds = pond && system.ponds?.ponds.result(pond.concentration)
  const amount = (key: string, label: string, read: Series['read']): Series => {
    return {
      name: `${key}.${name}`,
      label: `${name} ${label}`,
      kind: 'amount',
      chart: 'Amounts fed and drained',
      read,
    }
  }
  return {
    series: [
      { name: `grade.${name}`, label: 'Drainage', kind, chart, read: () => molarMass * outflow() },
      ...(heap.ponds?.ponds ?? []).flatMap((one, at): Series[] =>
        inPonds
          ? [
              {
                name: `pond.${one.name}.grade.${name}`,
                label: `Pond ${one.name}`,
                kind,
                chart,
                read: (state) => molarMass * state.value(inPonds, at),
              },
            ]
          : [],
      ),
      {
        name: `outflow.${name}`,
        label: name,
        kind: 'concentration',
        chart: 'Drainage, in moles',
        read: outflow,
      },
      ...probeSeries(heap, cells, `c.${name}`, `${name} at the probes`, 'concentration', c),
      amount('fed', 'fed', () => books.fed.total),
      amount('drained', 'drained', () => books.drained.total),
      ...(pond ? [amount('added', 'added to the circuit', () => books.added.total)] : []),
    ],
    fields: [
      {
        name: `grade.${name}`,
        label: `${name} in the solution`,
        kind,
        value: f`${molarMass} * ${c}`,
        of: cells,
      },
    ],
  }
}

function gasOutputs(
  heap: HeapCase,
  { bed, solution }: ChemistrySystem,
  gas: Species,
  fraction: Expr,
): Outputs {
  const { name } = gas
  const [moles, air] = [fraction, 1].map((share) =>
    sumOf(bed.cells, f`${bed.isPlaced} * ${solution.airMoles} * ${share}`),
  )
  const chart = `${name} in the air`
  return {
    series: [
      {
        name: `air.${name}`,
        label: 'Mean of the heap',
        kind: 'share',
        chart,
        read: (state) => (air(state) > 0 ? moles(state) / air(state) : 0),
      },
      ...probeSeries(heap, bed.cells, `air.${name}`, chart, 'share', fraction),
    ],
    fields: [{ name: `air.${name}`, label: chart, kind: 'share', value: fraction, of: bed.cells }],
  }
}

/** What is reported per mass of ore: conversions, the leach ratio and the use of reagents. */
function oreOutputs(
  { bed, chemistry, ore, books, ponds }: ChemistrySystem,
  flow: SolutionFlow,
  oreMass: Expr,
): Outputs {
  const { cells } = bed
  const placed = sumOf(cells, oreMass)
  const ratio: Series = {
    ...{
      name: 'leachRatio',
      label: 'Solution applied per dry ore',
      kind: 'leachRatio',
      chart: 'Leach ratio',
    },
    read: (state) => flow.accounts.applied.total / placed(state),
  }
  const consumed = chemistry.minerals.filter((mineral) =>
    chemistry.reactions.some((reaction) => reaction.mineral === mineral),
  )
  const conversions = consumed.map((mineral) => {
    const [used, left] = [ore.used(mineral), ore.left(mineral)]
    const [allUsed, allLeft] = [used, left].map((moles) =>
      sumOf(cells, f`${bed.isPlaced} * ${bed.volume} * ${moles}`),
    )
    const common = { name: `conversion.${mineral.name}`, kind: 'share' } as const
    const series: Series = {
      ...{ ...common, label: mineral.name, chart: 'Conversion of the minerals' },
      read: (state) => (allUsed(state) > 0 ? allUsed(state) / (allUsed(state) + allLeft(state)) : 0),
    }
    const field: Field = {
      ...common,
      label: `Conversion of ${mineral.name}`,
      of: cells,
      value: f`${used} / (${used} + ${left} + 1e-30)`,
    }
    return { series, field }
  })
  const reagents = [...books].filter(([species]) =>
    chemistry.reactions.some((reaction) => reaction.yieldOf(species) < 0),
  )
  const uses = reagents.flatMap(([species, { reacted }]): Series[] => {
    const { name, molarMass } = species
    const use = (key: string, label: string, moles: () => number): Series => {
      return {
        name: `${key}.${name}`,
        label,
        kind: 'dose',
        chart: 'Reagent use per dry ore',
        read: (state) => (molarMass * moles()) / placed(state),
      }
    }
    const returned = chemistry.returned.has(species) ? ponds?.books.get(species)?.returned : undefined
    const net = returned
      ? [use('netUse', `${name} used, less the plant's return`, () => 0 - reacted.total - returned.total)]
      : []
    return [use('use', `${name} used by reactions, net`, () => 0 - reacted.total), ...net]
  })
  const mass: Reading = { name: 'oreMass', label: 'Dry ore placed', kind: 'oreMass', read: placed }
  const made = chemistry.minerals.filter((mineral) =>
    chemistry.reactions.some((reaction) => reaction.yieldOf(mineral) > 0),
  )
  return {
    series: [...conversions.map(({ series }) => series), ...uses, ratio],
    fields: [
      ...conversions.map(({ field }) => field),
      ...made.map((mineral): Field => ({
        name: `solid.${mineral.name}`,
        label: `${mineral.name} per bulk volume`,
        kind: 'concentration',
        of: cells,
        value: ore.left(mineral),
      })),
    ],
    figures: [...uses, ratio, mass],
  }
}

export function chemistryOutputs(heap: HeapCase, system: ChemistrySystem, flow: SolutionFlow): Outputs[] {
  const { bed, chemistry, solution } = system
  const books = [...system.books]
  const ofSpecies = books.map((entry) => {
    const fraction = solution.gasFractions.get(entry[0])
    return fraction ? gasOutputs(heap, system, entry[0], fraction) : soluteOutputs(heap, system, entry, flow)
  })
  if (chemistry.minerals.length === 0) return ofSpecies
  const oreMass = f`${bed.isPlaced} * ${bed.volume} * ${bed.cells.data(heap.ores.dryDensity('grades'))}`
  const metals = books.filter(([species]) =>
    chemistry.minerals.some(({ metal }) => metal?.species === species),
  )
  return [
    ...metals.map((entry) => metalOutputs(heap, system, entry, oreMass)),
    ...ofSpecies,
    oreOutputs(system, flow, oreMass),
  ]
}

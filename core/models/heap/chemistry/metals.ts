import { sum, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { centreOf } from '../../../mesh/cell-mesh.ts'
import type { State } from '../../../schemes/finite-volume/system.ts'
import type { Series } from '../../implicit-run.ts'
import type { Balance, Curve } from '../../simulation.ts'
import type { HeapCase } from '../heap-case.ts'
import { sumOf, type Outputs, type Reading } from '../outputs.ts'
import type { Mineral } from './minerals.ts'
import { usesSize } from './reactions.ts'
import type { Species } from './species.ts'
import type { SpeciesBooks } from './species-books.ts'
import type { ChemistrySystem } from './system.ts'

/** Below this mass share a grade is shown in g/t. */
const TRACE_GRADE = 2e-4
const MOST_LEVELS = 100

/** Where the metal is, in moles. placed + added = undissolved + in pores + in ponds + produced + lost. */
function ledgerOf(
  { bed, ponds }: ChemistrySystem,
  metal: Species,
  books: SpeciesBooks,
  inOre: (amount: 'left' | 'initial') => Expr,
) {
  const { cells, isPlaced, volume } = bed
  const total = (value: Expr) => sumOf(cells, f`${isPlaced} * ${value}`)
  const atFirst = cells.memory(books.held, (before) => before).now
  const pond = ponds?.books.get(metal)
  const inPonds = ponds && pond ? sumOf(ponds.ponds, pond.held) : () => 0
  const pondsAtFirst =
    ponds && pond ? sumOf(ponds.ponds, ponds.ponds.memory(pond.held, (before) => before).now) : () => 0
  return {
    placed: total(f`${volume} * ${inOre('initial')} + ${atFirst}`),
    added: (state: State) => books.added.total + (pond?.returned.total ?? 0) + pondsAtFirst(state),
    undissolved: total(f`${volume} * ${inOre('left')}`),
    inPores: total(books.held),
    inPonds,
    produced: () => (pond ? 0 - pond.produced.total : books.drained.total),
    lost: () => (pond ? 0 - pond.lost.total : books.seeped.total),
  }
}

const LEDGER_LABELS = {
  placed: 'placed',
  added: 'added with solution',
  undissolved: 'undissolved',
  inPores: 'in the pores',
  inPonds: 'in the ponds',
  produced: 'produced',
  lost: 'lost',
}

/** The mean of a grade over the ore at each height. */
function byHeight(heap: HeapCase, metalMass: Float64Array, oreMass: Float64Array): [number, number][] {
  const { mesh, heights } = heap.geometry
  const levels = new Map<number, { metal: number; ore: number; moment: number }>()
  oreMass.forEach((ore, cell) => {
    const { z } = centreOf(mesh, cell)
    const key = Math.floor((MOST_LEVELS * (z - heights[0])) / (heights[1] - heights[0]))
    const level = levels.get(key) ?? { metal: 0, ore: 0, moment: 0 }
    if (ore > 0)
      levels.set(key, {
        metal: level.metal + metalMass[cell],
        ore: level.ore + ore,
        moment: level.moment + ore * z,
      })
  })
  return [...levels.values()]
    .map(({ metal, ore, moment }): [number, number] => [moment / ore, metal / ore])
    .sort(([a], [b]) => a - b)
}

/** Recovery, residue and ledger of one metal. `oreMass` is kg per cell, zero where no ore is placed yet. */
export function metalOutputs(
  heap: HeapCase,
  system: ChemistrySystem,
  [metal, books]: [Species, SpeciesBooks],
  oreMass: Expr,
): Outputs {
  const { bed, chemistry, ore } = system
  const { cells } = bed
  const { name, molarMass } = metal
  const minerals = chemistry.minerals.filter((mineral) => mineral.metal?.species === metal)
  const inMinerals = (moles: (mineral: Mineral) => Expr) =>
    sum(minerals.map((one) => f`${one.metal?.atoms ?? 0} * ${moles(one)}`))
  const ledger = ledgerOf(system, metal, books, (amount) => inMinerals((one) => ore[amount](one)))
  const ofPlaced = (moles: Reading['read']) => (state: State) =>
    ledger.placed(state) > 0 ? moles(state) / ledger.placed(state) : 0
  const share = (key: string, label: string, read: Series['read']): Series => ({
    name: `${key}.${name}`,
    label,
    kind: 'share',
    chart: 'Recovery',
    read,
  })
  const collected = () => books.drained.total + (system.ponds ? books.seeped.total : 0) - books.entered.total
  const shares = [
    share('recovery', `${name} recovered`, ofPlaced(collected)),
    share(
      'dissolved',
      `${name} dissolved`,
      ofPlaced((state) => ledger.placed(state) - ledger.undissolved(state)),
    ),
    ...(heap.input.plant
      ? [share('production', `${name} produced by the plant`, ofPlaced(ledger.produced))]
      : []),
  ]
  const terms = Object.entries(LEDGER_LABELS).map(([key, label]): Series => ({
    ...{
      name: `ledger.${name}.${key}`,
      label: `${name} ${label}`,
      kind: 'mass',
      chart: `Where the ${name} is`,
    },
    read: (state) => molarMass * ledger[key as keyof typeof ledger](state),
  }))

  const density = heap.ores.dryDensity('grades')
  const isTrace = minerals.every((one) =>
    one.moles.every((moles, cell) => (moles * molarMass) / density(cell) < TRACE_GRADE),
  )
  const kind = isTrace ? 'traceGrade' : 'grade'
  const massOf = (moles: Expr) => f`${bed.isPlaced} * ${bed.volume} * ${molarMass} * ${moles}`
  const [residue, head, mass] = [
    massOf(inMinerals((one) => ore.left(one))),
    massOf(inMinerals((one) => ore.initial(one))),
    oreMass,
  ].map((value) => cells.result(value))
  const placedOre = sumOf(cells, oreMass)
  const bySize = (chemistry.reactions.some(usesSize) ? [...chemistry.sizes.entries()] : [])
    .filter(([, size]) => size.share > 0)
    .map(([at, size]) => ({
      ...size,
      left: sumOf(cells, massOf(inMinerals((one) => ore.leftInClass(one, at)))),
    }))

  return {
    series: [...shares, ...terms],
    fields: [
      {
        name: `residue.${name}`,
        label: `${name} left in the ore`,
        kind,
        of: cells,
        value: f`${molarMass} * ${inMinerals((one) => ore.left(one))} / ${cells.data(density)}`,
      },
    ],
    figures: [
      ...shares,
      {
        name: `residue.${name}`,
        label: `${name} grade of the residue`,
        kind,
        read: (state) => (molarMass * ledger.undissolved(state)) / placedOre(state),
      },
    ],
    ledgers(state): Balance[] {
      const [initial, gained, undissolved, inPores, inPonds, produced, spilt] = terms.map((term) =>
        term.read(state),
      )
      const [lost, final] = [produced + spilt, undissolved + inPores + inPonds]
      const relativeError = Math.abs(initial + gained - lost - final) / (initial + gained || 1)
      return [
        {
          name: `metal.${name}`,
          label: `${name} in ore and solution`,
          kind: 'mass',
          initial,
          gained,
          lost,
          final,
          relativeError,
        },
      ]
    },
    plots(state, history): Curve[] {
      const ratios = history('leachRatio')
      const grade = { label: `${name} grade`, kind } as const
      const profile = (label: string, result: typeof head) => ({
        label,
        points: byHeight(heap, state.values(result), state.values(mass)),
      })
      const sizes = bySize
        .map(
          ({ radius, share: part, left }) => [2 * radius, left(state) / (part * placedOre(state))] as const,
        )
        .reverse()
      return [
        {
          title: `Recovery of ${name} by leach ratio`,
          x: { label: 'Solution applied per dry ore', kind: 'leachRatio' },
          y: { label: 'Share of that placed', kind: 'share' },
          lines: shares.map((one) => ({
            label: one.label,
            name: one.name,
            points: history(one.name).map((value, at) => [ratios[at], value] as const),
          })),
        },
        {
          title: `${name} in the residue, by height`,
          x: { label: 'Height', kind: 'length' },
          y: grade,
          lines: [{ ...profile('At the end', residue), name: `residue.${name}` }, profile('As placed', head)],
        },
        ...(sizes.length > 1
          ? [
              {
                title: `${name} in the residue, by size`,
                x: { label: 'Diameter', kind: 'length' } as const,
                y: grade,
                lines: [{ label: 'At the end', points: sizes }],
              },
            ]
          : []),
      ]
    },
  }
}

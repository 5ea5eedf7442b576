import { less, select, ZERO } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { inWords } from '../../formula/kinds.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { State, System } from '../../schemes/finite-volume/system.ts'
import type { Field, ImplicitProblem, Series } from '../implicit-run.ts'
import type { Figure } from '../simulation.ts'
import type { Balances, Books } from './balances.ts'
import type { CellState } from './cell-state.ts'
import type { Component } from './component.ts'
import type { ThermalCase } from './thermal-case.ts'
import type { Wells } from './wells.ts'

const highest = (values: Float64Array) => values.reduce((a, b) => Math.max(a, b))
const capitalised = (text: string) => text[0].toUpperCase() + text.slice(1)

const AMOUNTS = {
  injected: (books: Books) => books.injected.total,
  produced: (books: Books) => 0 - books.produced.total,
  inPlace: (books: Books) => books.quantity.stored,
}

/** Oil and water at the surface: by stock-tank volume if every component has one, and by mass if not. */
function surfaceLiquids({ components }: Balances): { series: Series[]; figures(): Figure[] } {
  const liquids = (['oil', 'water'] as const).flatMap((phase) => {
    const members = [...components].filter(([{ master }]) => master === phase)
    const kind = members.every(([{ standardVolume }]) => standardVolume)
      ? ('volume' as const)
      : ('mass' as const)
    const size = ({ standardVolume = 0, molarMass }: Component) =>
      kind === 'volume' ? standardVolume : molarMass
    const total = (moles: (books: Books) => number) =>
      members.reduce((all, [one, books]) => all + size(one) * moles(books), 0)
    return members.length > 0 ? [{ phase, kind, total }] : []
  })
  const series = liquids.map(({ phase, kind, total }) => ({
    name: `surface.${phase}`,
    label: `${capitalised(phase)} produced`,
    kind,
    chart: `Liquids produced, by ${kind === 'volume' ? 'stock-tank volume' : 'mass'}`,
    read: () => total(AMOUNTS.produced),
  }))
  function figures(): Figure[] {
    const oil = liquids.find(({ phase }) => phase === 'oil')
    const inPlace = oil?.total(({ quantity }) => quantity.placed) ?? 0
    const produced = series.map(({ name, label, kind, read }) => ({ name, label, kind, value: read() }))
    if (!oil || inPlace === 0) return produced
    return [
      {
        name: 'oilRecovery',
        label: `Oil recovered, by ${oil.kind}`,
        kind: 'share',
        value: oil.total(AMOUNTS.produced) / inPlace,
      },
      ...produced,
    ]
  }
  return { series, figures }
}

function stateFields(state: CellState): Field[] {
  const { phases, solids, variables } = state
  return [
    { name: 'pressure', label: 'Pressure', kind: 'pressure', value: state.p },
    ...phases.map(({ name, saturation }): Field => ({
      name: `saturation.${name}`,
      label: `${capitalised(name)} saturation`,
      kind: 'share',
      value: f`max(${saturation}, 0)`,
    })),
    ...solids.map(({ component: { name } }): Field => {
      return {
        name: `solid.${name}`,
        label: `${name} per bulk volume`,
        kind: 'concentration',
        value: variables[`solid.${name}`],
      }
    }),
    ...phases.flatMap(({ name: phase, fractions, saturation }) =>
      [...(fractions.size > 1 ? fractions : [])].map(([{ name }, fraction]): Field => ({
        name: `fraction.${phase}.${name}`,
        label: `Mole fraction of ${name} in the ${phase}`,
        kind: 'share',
        value: select(less(1e-9, saturation), fraction, ZERO),
      })),
    ),
  ]
}

export function thermalOutputs(
  {
    system,
    cells,
    state,
    balances,
    wells,
  }: { system: System; cells: NodeSet; state: CellState; balances: Balances; wells?: Wells },
  thermal: ThermalCase,
): Pick<ImplicitProblem, 'series' | 'fields' | 'figures'> {
  const { T } = state
  const { energy, lost } = balances
  const peak = cells.memory(T, (before) => f`max(${before}, ${T})`)
  const peakTime = cells.memory(0, (before) => f`if(${T} > ${peak.before}, ${system.clock.time}, ${before})`)
  const [temperatures, peaks] = [T, peak.now].map((value) => cells.result(value))
  const liquids = surfaceLiquids(balances)
  const heat = (name: string, label: string, read: () => number): Series => ({
    name: `heat.${name}`,
    label,
    kind: 'energy',
    chart: 'Heat',
    read,
  })

  const series: Series[] = [
    ...liquids.series,
    {
      name: 'temperature.highest',
      label: 'Hottest cell',
      kind: 'temperature',
      chart: 'Highest temperature',
      read: (now) => highest(now.values(temperatures)),
    },
    ...thermal.wells.flatMap(({ name }, well): Series[] => {
      if (!wells) return []
      return [
        {
          name: `well.${name}.pressure`,
          label: name,
          kind: 'pressure',
          chart: 'Well pressures',
          read: (now) => now.value(wells.pressure, well),
        },
      ]
    }),
    heat('reaction', 'Released by reactions', () => energy.reacted.total),
    heat('lost', 'Lost above and below', () => 0 - lost.total),
    heat('injected', 'Injected', () => energy.injected.total),
    heat('produced', 'Produced', () => 0 - energy.produced.total),
    ...Object.entries(AMOUNTS).flatMap(([what, read]) =>
      [...balances.components].map(([{ name }, books]): Series => {
        return {
          name: `${what}.${name}`,
          label: name,
          kind: 'amount',
          chart: `Components ${inWords(what)}`,
          read: () => read(books),
        }
      }),
    ),
  ]
  const fields: Field[] = [
    { name: 'temperature', label: 'Temperature', kind: 'temperature', value: T },
    ...stateFields(state),
    { name: 'peakTemperature', label: 'Peak temperature', kind: 'temperature', value: peak.now },
    { name: 'peakTime', label: 'Time of the peak', kind: 'time', value: peakTime.now },
  ]
  const figures = (now: State): Figure[] => [
    ...liquids.figures(),
    {
      name: 'peakTemperature',
      label: 'Highest temperature reached',
      kind: 'temperature',
      value: highest(now.values(peaks)),
    },
    ...(thermal.reactions.length > 0
      ? [
          {
            name: 'heat.reaction',
            label: 'Heat released by reactions',
            kind: 'energy',
            value: energy.reacted.total,
          } as const,
        ]
      : []),
    ...(thermal.input.overburden
      ? [
          {
            name: 'heat.lost',
            label: 'Heat lost above and below',
            kind: 'energy',
            value: 0 - lost.total,
          } as const,
        ]
      : []),
  ]
  return { series, fields, figures }
}

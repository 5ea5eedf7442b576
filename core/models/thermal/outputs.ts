import { less, select, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { capitalised, inWords } from '../../formula/kinds.ts'
import type { Field, ImplicitProblem, Series } from '../implicit-run.ts'
import type { Figure } from '../simulation.ts'
import type { Books, HeatBooks } from './balances.ts'
import { burningOutputs } from './burning.ts'
import type { CellState } from './cell-state.ts'
import { frontOutputs } from './front.ts'
import { figureOf, highest, type Outputs, type Sources } from './output-parts.ts'
import { productionOutputs } from './production.ts'
import { wellOutputs } from './well-outputs.ts'

interface Peaks {
  readonly temperature: Expr
  readonly time: Expr
}

const AMOUNTS = {
  injected: (books: Books) => books.injected.total,
  produced: (books: Books) => 0 - books.produced.total,
  inPlace: (books: Books) => books.quantity.stored,
}

function stateFields(state: CellState): Field[] {
  const { phases, solids, variables, isPorous } = state
  return [
    { name: 'pressure', label: 'Pressure', kind: 'pressure', value: state.p },
    ...phases.map(({ name, saturation }): Field => ({
      name: `saturation.${name}`,
      label: `${capitalised(name)} saturation`,
      kind: 'share',
      value: f`${isPorous} * max(${saturation}, 0)`,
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
        value: select(less(1e-9, f`${isPorous} * ${saturation}`), fraction, ZERO),
      })),
    ),
  ]
}

function peaksOf({ cells, system, state: { T } }: Sources): Peaks {
  const peak = cells.memory(T, (before) => f`max(${before}, ${T})`)
  const peakTime = cells.memory(0, (before) => f`if(${T} > ${peak.before}, ${system.clock.time}, ${before})`)
  return { temperature: peak.now, time: peakTime.now }
}

function heatOutputs(
  { cells, state, wells, thermal }: Sources,
  { energy, lost }: HeatBooks,
  peaks: Peaks,
): Outputs {
  const [temperatures, hottest] = [state.T, peaks.temperature].map((value) => cells.result(value))
  const heat = (name: string, label: string, read: () => number): Series => ({
    ...{ name: `heat.${name}`, label },
    ...{ kind: 'energy', chart: 'Heat', read },
  })
  const released = heat('reaction', 'Released by reactions', () => energy.reacted.total)
  const escaped = heat('lost', 'Lost above and below', () => 0 - lost.total)
  const heated = thermal.heaters.flat().some((heater) => heater) ? wells?.heat?.heated : undefined
  return {
    series: [
      {
        ...{
          name: 'temperature.highest',
          label: 'Hottest cell',
          kind: 'temperature',
          chart: 'Highest temperature',
        },
        read: (now) => highest(now.values(temperatures)),
      },
      released,
      escaped,
      heat('injected', 'Injected', () => energy.injected.total),
      heat('produced', 'Produced', () => 0 - energy.produced.total),
      ...(heated ? [heat('heaters', 'From heaters', () => heated.total)] : []),
    ],
    fields: [
      { name: 'temperature', label: 'Temperature', kind: 'temperature', value: state.T },
      ...stateFields(state),
      { name: 'peakTemperature', label: 'Peak temperature', kind: 'temperature', value: peaks.temperature },
      { name: 'peakTime', label: 'Time of the peak', kind: 'time', value: peaks.time },
    ],
    figures: (now): Figure[] => [
      {
        name: 'peakTemperature',
        label: 'Highest temperature reached',
        kind: 'temperature',
        value: highest(now.values(hottest)),
      },
      ...(thermal.reactions.length > 0 ? [figureOf(released, now, 'Heat released by reactions')] : []),
      ...(thermal.input.overburden ? [figureOf(escaped, now, 'Heat lost above and below')] : []),
    ],
  }
}

function componentOutputs({ balances }: Sources): Outputs {
  const series = Object.entries(AMOUNTS).flatMap(([what, read]) =>
    [...balances.components].map(([{ name }, books]): Series => ({
      ...{ name: `${what}.${name}`, label: name, kind: 'amount', chart: `Components ${inWords(what)}` },
      read: () => read(books),
    })),
  )
  return { series }
}

export function thermalOutputs(sources: Sources): Pick<ImplicitProblem, 'series' | 'fields' | 'figures'> {
  const {
    state,
    balances: { heat },
  } = sources
  const peaks = heat && peaksOf(sources)
  const parts: Outputs[] = [
    productionOutputs(sources),
    ...(heat && peaks
      ? [heatOutputs(sources, heat, peaks), frontOutputs(sources, peaks.temperature)]
      : [{ fields: stateFields(state) }]),
    burningOutputs(sources),
    wellOutputs(sources),
    componentOutputs(sources),
  ]
  return {
    series: parts.flatMap(({ series = [] }) => series),
    fields: parts.flatMap(({ fields = [] }) => fields),
    figures: (now, time) => parts.flatMap((part) => part.figures?.(now, time) ?? []),
  }
}

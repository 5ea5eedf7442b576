import { capitalised } from '../../formula/kinds.ts'
import type { Series } from '../implicit-run.ts'
import type { Books } from './balances.ts'
import type { Component } from './component.ts'
import {
  figureOf,
  isInjected,
  oxidantOf,
  ratio,
  surfaceStreams,
  type Outputs,
  type Sources,
} from './output-parts.ts'

/** What all wells together have produced, and what it took. */
export function productionOutputs({ balances, wells, thermal }: Sources): Outputs {
  const from = (read: (books: Books) => number) => (component: Component) => {
    const books = balances.components.get(component)
    return books ? read(books) : 0
  }
  const produced = from((books) => 0 - books.produced.total)
  // From the wells' meters, which stay at zero until a step has found the wells' pressures.
  const producing = (component: Component) =>
    wells?.amounts.get(component)?.reduce((all, meter) => all + meter.produced.rate, 0) ?? 0
  const streams = surfaceStreams(thermal.components)
  const totals = streams.map(({ phase, kind, by, total }): Series => ({
    ...{ name: `surface.${phase}`, label: `${capitalised(phase)} produced`, kind },
    chart: `${phase === 'gas' ? 'Gas' : 'Liquids'} produced, by ${by}`,
    read: () => total(produced),
  }))
  const rates = streams.map(({ phase, rateKind, by, total }): Series => ({
    ...{ name: `rate.${phase}`, label: capitalised(phase), kind: rateKind },
    chart: `${phase === 'gas' ? 'Gas rate' : 'Liquid rates'}, by ${by}`,
    read: () => total(producing),
  }))

  const [oil, gas] = ['oil', 'gas'].map((wanted) => streams.find(({ phase }) => phase === wanted))
  const hasOil =
    oil && thermal.initial.pressure.some((_, cell) => thermal.initial.saturation('oil', cell) > 0)
  const ratios: Series[] = []
  if (hasOil) {
    ratios.push({
      ...{
        name: 'oilRecovery',
        label: `Oil recovered, by ${oil.kind}`,
        kind: 'share',
        chart: 'Oil recovery',
      },
      read: () => ratio(oil.total(produced), oil.total(from(({ quantity }) => quantity.placed))),
    })
  }
  if (oil?.kind === 'volume' && gas?.members.some((one) => isInjected(thermal, one))) {
    const label = oxidantOf(thermal) ? 'Air-oil ratio' : 'Injected gas per oil'
    ratios.push({
      ...{ name: 'airOilRatio', label, kind: 'gasOilRatio', chart: `${label}, cumulative` },
      read: () => ratio(gas.total(from(({ injected }) => injected.total)), oil.total(produced)),
    })
  }
  const water = thermal.components.find(({ isBuiltInWater }) => isBuiltInWater)
  if (oil && water && wells && thermal.controls.flat().some((control) => control?.injection?.quality)) {
    const perMole = oil.kind === 'volume' ? (water.standardVolume ?? 0) : water.molarMass
    ratios.push({
      ...{ name: 'steamOilRatio', label: `Steam-oil ratio, by ${oil.kind}`, kind: 'number' },
      chart: 'Steam-oil ratio, cumulative',
      read: () => ratio(perMole * wells.steam.total, oil.total(produced)),
    })
  }
  const effluent = (gas && gas.members.length > 1 ? gas.members : []).map((component): Series => ({
    ...{ name: `effluent.${component.name}`, label: component.name, kind: 'share' },
    chart: 'Produced gas, without vapours of water and oil',
    read: () => ratio(producing(component), gas?.total(producing) ?? 0),
  }))
  return {
    series: [...totals, ...ratios, ...(wells ? [...rates, ...effluent] : [])],
    figures(now) {
      // What was injected per oil means nothing until oil comes.
      const meant = ratios.filter(({ name }) => name === 'oilRecovery' || (oil?.total(produced) ?? 0) > 0)
      return [...meant, ...totals].map((series) => figureOf(series, now))
    },
  }
}

import { sum } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Series } from '../implicit-run.ts'
import type { Figure } from '../simulation.ts'
import type { Component } from './component.ts'
import { figureOf, oxidantOf, ratio, type Outputs, type Sources } from './output-parts.ts'
import type { Reaction } from './reactions.ts'

/** The fuel that reactions lay down and burn, and the oxygen that they use. */
export function burningOutputs({ system, cells, balances, thermal }: Sources): Outputs {
  const { reactions, components, reservoir } = thermal
  if (reactions.length === 0) return {}
  const volume = cells.data((cell) => reservoir.grid.volumes[cell])
  const oxidant = oxidantOf(thermal)
  const [solids, oils] = ['solid', 'oil'].map((phase) => components.filter(({ master }) => master === phase))
  /** kg per mole of reaction; negative if they are used up. */
  const massMade = (reaction: Reaction, members: readonly Component[]) =>
    members.reduce((mass, one) => mass + one.molarMass * reaction.yieldOf(one), 0)
  const oxidised = (members: readonly Component[]) => (reaction: Reaction) =>
    oxidant && reaction.yieldOf(oxidant) < 0 ? -massMade(reaction, members) : 0

  const flows = [
    {
      name: 'fuel.laid',
      label: 'Solid fuel laid down',
      mass: (reaction: Reaction) => massMade(reaction, solids),
    },
    { name: 'fuel.burnt', label: 'Solid fuel burnt', mass: oxidised(solids) },
    { name: 'fuel.oil', label: 'Oil oxidised', mass: oxidised(oils) },
  ]
    .filter(({ mass }) => reactions.some((reaction) => mass(reaction) > 0))
    .map(({ name, label, mass }) => {
      const rate = sum(
        reactions.map((reaction, at) => f`${Math.max(0, mass(reaction))} * ${balances.rates[at]}`),
      )
      const account = system.tally()
      cells.tally(account, f`${volume} * ${rate}`)
      const series: Series = { name, label, kind: 'mass', chart: 'Fuel', read: () => account.total }
      return { rate, series }
    })
  const [laid, oil] = ['fuel.laid', 'fuel.oil'].map((name) =>
    flows.find(({ series }) => series.name === name),
  )
  const deposit = laid && cells.memory(0, (before) => f`${before} + ${system.clock.step} * ${laid.rate}`).now
  const oxygen = oxidant && balances.components.get(oxidant)
  return {
    series: flows.map(({ series }) => series),
    fields: deposit
      ? [{ name: 'fuel.laid', label: 'Fuel laid down per bulk volume', kind: 'density', value: deposit }]
      : [],
    figures(now) {
      const figures = flows.map(({ series }) => figureOf(series, now))
      const share = (name: string, label: string, value: number): Figure => ({
        name,
        label,
        kind: 'share',
        value,
      })
      const inPlace = oils.reduce(
        (mass, one) => mass + one.molarMass * (balances.components.get(one)?.quantity.placed ?? 0),
        0,
      )
      if (oil)
        figures.push(
          share('oilBurnt', 'Oil oxidised, of that in place', ratio(oil.series.read(now), inPlace)),
        )
      if (oxygen) {
        const unused = ratio(-oxygen.produced.total, oxygen.injected.total + oxygen.quantity.placed)
        figures.push(share('oxygenUnused', `${oxidant.name} produced unused`, unused))
      }
      return figures
    },
  }
}

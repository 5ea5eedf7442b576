import { capitalised } from '../../formula/kinds.ts'
import type { Account } from '../../schemes/finite-volume/ledger.ts'
import type { State } from '../../schemes/finite-volume/system.ts'
import type { Series } from '../implicit-run.ts'
import type { Component } from './component.ts'
import { oxidantOf, ratio, surfaceStreams, type Outputs, type Sources } from './output-parts.ts'
import type { Meter } from './well-meters.ts'

/** Oxygen has broken through when it is this share of a well's dry gas. */
const BREAKTHROUGH = 0.02

const net = ({ injected, produced }: Meter[number], key: keyof Account) => injected[key] - produced[key]

export function wellOutputs({ system, cells, state, wells, thermal }: Sources): Outputs {
  if (!wells) return {}
  const streams = surfaceStreams(thermal.components)
  const gas = streams.find(({ phase }) => phase === 'gas')
  const oxidant = oxidantOf(thermal)
  const temperatures = cells.result(state.T)
  const moles = (well: number, way: 'injected' | 'produced', key: keyof Account) => (component: Component) =>
    wells.amounts.get(component)?.[well][way][key] ?? 0
  const gasRate = (well: number) => gas?.total(moles(well, 'produced', 'rate')) ?? 0
  const oxygenShare = (well: number) =>
    oxidant ? ratio(moles(well, 'produced', 'rate')(oxidant), gasRate(well)) : 0

  /** That of what flows, mixed by mass; or, while nothing does, the mean of the open cells. */
  const temperatureOf = (well: number, warmth: Meter) => (now: State) => {
    const mass = [...wells.amounts].reduce(
      (all, [{ molarMass }, meter]) => all + molarMass * net(meter[well], 'rate'),
      0,
    )
    if (mass !== 0) return net(warmth[well], 'rate') / mass
    const { openings } = thermal.wells[well]
    return openings.reduce((all, { cell }) => all + now.value(temperatures, cell), 0) / openings.length
  }

  const series = thermal.wells.flatMap(({ name }, well) => {
    const own = (key: string, kind: Series['kind'], chart: string, read: Series['read']): Series => ({
      ...{ name: `well.${name}.${key}`, label: name },
      ...{ kind, chart, read },
    })
    const controls = thermal.controls.flatMap((stage) => stage[well] ?? [])
    const produces = controls.some(({ injection }) => !injection)
    const flows = streams.flatMap(({ phase, members, kind, rateKind, total }) => {
      const injects = controls.some(({ injection }) => members.some((one) => injection?.fractions.has(one)))
      const ways = [...(injects ? (['injected'] as const) : []), ...(produces ? (['produced'] as const) : [])]
      return ways.flatMap((way) => [
        own(`${way}.${phase}`, kind, `${capitalised(phase)} ${way}, by well`, () =>
          total(moles(well, way, 'total')),
        ),
        own(`${way}.${phase}.rate`, rateKind, `Rate of ${phase} ${way}, by well`, () =>
          total(moles(well, way, 'rate')),
        ),
      ])
    })
    const { heat } = wells
    return [
      own('pressure', 'pressure', 'Well pressures', (now) => now.value(wells.pressure, well)),
      ...(heat
        ? [
            own('temperature', 'temperature', 'Well temperatures', temperatureOf(well, heat.warmth)),
            own('heat', 'energy', 'Heat put in less heat taken out, by well', () =>
              net(heat.net[well], 'total'),
            ),
          ]
        : []),
      ...flows,
      ...(oxidant && produces
        ? [own('oxygen', 'share', `${oxidant.name} in the dry gas, by well`, () => oxygenShare(well))]
        : []),
    ]
  })
  if (!oxidant) return { series }

  /** The time since the oxygen last broke through; zero while it has not. */
  const since = system.tally()
  system.companions.push({
    afterStep(_, step) {
      const flowing = [...thermal.wells.keys()].filter((well) => gasRate(well) > 0)
      const isThrough =
        flowing.length > 0 ? flowing.some((well) => oxygenShare(well) > BREAKTHROUGH) : since.total > 0
      since.total = isThrough ? since.total + step : 0
    },
  })
  const label = `${oxidant.name} above ${100 * BREAKTHROUGH} % of the dry gas since`
  return {
    series,
    figures: (_, time) =>
      since.total > 0
        ? [{ name: 'oxygenBreakthrough', label, kind: 'time', value: Math.max(0, time - since.total) }]
        : [],
  }
}

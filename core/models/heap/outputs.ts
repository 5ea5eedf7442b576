import { less, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Kind } from '../../formula/kinds.ts'
import type { Account } from '../../schemes/finite-volume/ledger.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { State } from '../../schemes/finite-volume/system.ts'
import { fieldReader, type Field, type Series } from '../implicit-run.ts'
import type { Balance, Curve, Figure } from '../simulation.ts'
import type { Bed } from './bed.ts'
import type { Circuit } from './circuit.ts'
import type { SolutionFlow } from './flow.ts'
import type { HeapCase } from './heap-case.ts'
import type { HeapHeat } from './heat.ts'

/** Above this effective saturation little air can pass, and the slopes may fail. */
const FLOODED = 0.98

export interface Reading extends Omit<Figure, 'value'> {
  read(state: State): number
}

/** What one part of the model reports. */
export interface Outputs {
  readonly series?: readonly Series[]
  readonly fields?: readonly Field[]
  readonly figures?: readonly Reading[]
  ledgers?(state: State): Balance[]
  /** `history` gives a series at each report time. */
  plots?(state: State, history: (name: string) => number[]): Curve[]
}

export const sumOf = (cells: NodeSet, value: Expr): Reading['read'] => {
  const result = cells.result(value)
  return (state) => state.values(result).reduce((a, b) => a + b, 0)
}

const highestOf = (cells: NodeSet, value: Expr): Reading['read'] => {
  const result = cells.result(value)
  return (state) => state.values(result).reduce((a, b) => Math.max(a, b))
}

const highestEver = (cells: NodeSet, value: Expr) =>
  highestOf(cells, cells.memory(value, (before) => f`max(${before}, ${value})`).now)

/** What has left by an account, as a positive amount. */
export const outBy = (account: Account) => () => 0 - account.total

/** The field, with no number in a lift that is still to come. */
export function wherePlaced({ cells, isPlaced }: Bed, field: Field): Field {
  const { name, label, kind } = field
  const [read, placed] = [fieldReader(field, cells), cells.result(isPlaced)]
  return {
    ...{ name, label, kind },
    read: (state) => read(state).map((value, cell) => (state.value(placed, cell) > 0 ? value : NaN)),
  }
}

export function probeSeries(
  { geometry }: HeapCase,
  cells: NodeSet,
  key: string,
  chart: string,
  kind: Kind,
  value: Expr,
): Series[] {
  const result = cells.result(value)
  return geometry.probes.map(({ name, weights }) => ({
    ...{ name: `probe.${name}.${key}`, label: name, kind, chart },
    read: (state) =>
      [...weights].reduce((sum, [cell, weight]) => sum + weight * state.value(result, cell), 0),
  }))
}

export function flowOutputs(heap: HeapCase, flow: SolutionFlow): Outputs {
  const { input } = heap
  const { bed, pores, accounts, solution, surface } = flow
  const { cells, isPlaced } = bed
  const isFlooded = (excess: Expr) => less(0, f`if(${surface.keptDepth} < 0, ${excess}, 0)`)
  cells.watch(
    isFlooded(f`${surface.runoff} + ${flow.ponded}`),
    (place) => `The ore cannot take the irrigation, and solution ponds or runs off, first above ${place}.`,
  )
  // Over a seepage face the lowest ore is always saturated, and ore that starts so does not flood.
  const wetting = f`min(${pores.effectiveSaturation} - ${FLOODED}, ${FLOODED} - ${cells.previous(pores.effectiveSaturation)})`
  cells.watch(
    isFlooded(wetting),
    (place) => `The ore floods, first in ${place}. Flooded ore passes no air and may be unstable.`,
  )

  const volume = (name: string, label: string, read: Series['read']): Series => {
    return { name: `solution.${name}`, label, kind: 'volume', chart: 'Solution volumes', read }
  }
  const rate = (name: string, label: string, read: Series['read']): Series => {
    return { name: `solution.${name}`, label, kind: 'volumeRate', chart: 'Flow rates', read }
  }
  const { rain, evaporation } = input.weather ?? {}
  const volumes = [
    volume('applied', 'Applied', () => accounts.applied.total),
    volume('drained', 'Drained', outBy(accounts.drained)),
    volume('held', 'Held', () => solution.present),
    volume('runoff', 'Run off', outBy(accounts.runoff)),
    ...(rain ? [volume('rain', 'Rained', () => accounts.rain.total)] : []),
    ...((evaporation ?? (input.heat && input.air))
      ? [volume('evaporated', 'Evaporated', outBy(accounts.evaporated))]
      : []),
  ]
  const drainage = rate('drainedRate', 'Drainage', () => 0 - accounts.drained.rate)
  const [filled, poreVolume] = [flow.inPores, flow.poreVolume].map((value) =>
    sumOf(cells, f`${isPlaced} * ${value}`),
  )
  const fields: Field[] = [
    { name: 'saturation', label: 'Saturation', kind: 'share', value: pores.saturation },
    {
      name: 'waterContent',
      label: 'Solution per bulk volume',
      kind: 'share',
      value: f`${bed.porosity} * ${pores.saturation}`,
    },
    {
      name: 'head',
      label: 'Pressure head',
      kind: 'length',
      value: f`${pores.pressure} / ${input.solution.density * input.gravity}`,
    },
  ]
  if (input.air)
    fields.push({
      name: 'airPressure',
      label: 'Air pressure, gauge',
      kind: 'pressure',
      value: pores.airPressure,
    })
  return {
    fields,
    series: [
      ...volumes,
      volume('ponded', 'Ponded', sumOf(cells, flow.ponded)),
      rate('appliedRate', 'Irrigation', () => accounts.applied.rate),
      drainage,
      ...probeSeries(heap, cells, 'saturation', 'Saturation at the probes', 'share', pores.saturation),
    ],
    figures: [
      ...volumes.map((one) => ({ ...one, label: `Solution ${one.label.toLowerCase()}` })),
      { ...drainage, name: 'drainageRate', label: 'Drainage rate at the end' },
      {
        name: 'meanSaturation',
        label: 'Mean saturation at the end',
        kind: 'share',
        read: (state) => filled(state) / poreVolume(state),
      },
      {
        name: 'peakSaturation',
        label: 'Highest saturation reached',
        kind: 'share',
        read: highestEver(cells, f`${isPlaced} * ${pores.saturation}`),
      },
    ],
  }
}

export function heatOutputs(
  heap: HeapCase,
  { bed, rates, accounts }: SolutionFlow,
  { T, reacted }: HeapHeat,
): Outputs {
  const { cells } = bed
  const placed = f`${bed.isPlaced} * ${bed.volume}`
  const [volume, warmth, draining, base, atBase] = [
    placed,
    f`${placed} * ${T}`,
    f`${rates.drained} * ${T}`,
    bed.boundary('base', 'area'),
    f`${bed.boundary('base', 'area')} * ${T}`,
  ].map((value) => sumOf(cells, value))
  const temperature = (name: string, label: string, read: Series['read']): Series => {
    return { name: `temperature.${name}`, label, kind: 'temperature', chart: 'Temperatures', read }
  }
  const heat: Series = {
    name: 'heat.reaction',
    label: 'Heat released by reactions',
    kind: 'energy',
    chart: 'Heat',
    read: () => reacted.total,
  }
  return {
    series: [
      temperature('highest', 'Hottest ore', highestOf(cells, f`${bed.isPlaced} * ${T}`)),
      temperature('mean', 'Mean of the ore', (state) => warmth(state) / volume(state)),
      temperature('outflow', 'Drainage', (state) =>
        accounts.drained.rate < 0 ? draining(state) / -accounts.drained.rate : atBase(state) / base(state),
      ),
      ...probeSeries(heap, cells, 'temperature', 'Temperature at the probes', 'temperature', T),
      heat,
    ],
    fields: [{ name: 'temperature', label: 'Temperature', kind: 'temperature', value: T }],
    figures: [
      {
        name: 'peakTemperature',
        label: 'Highest temperature reached',
        kind: 'temperature',
        read: highestEver(cells, T),
      },
    ],
  }
}

export function pondOutputs({ ponds }: HeapCase, circuit: Circuit): Outputs {
  const names = ponds?.ponds.map(({ name }) => name) ?? []
  const { makeUp, overflow, bleed } = circuit.accounts
  const flow = (name: string, label: string, read: Series['read']): Series => {
    return {
      name: `circuit.${name}`,
      label,
      kind: 'volume',
      chart: 'Water into and out of the circuit',
      read,
    }
  }
  const flows = [
    flow('makeUp', 'Make-up water', () => makeUp.total),
    flow('overflow', 'Lost by overflow', outBy(overflow)),
    flow('bleed', 'Bled', outBy(bleed)),
  ]
  return {
    series: [
      ...names.map((name, pond): Series => {
        return {
          name: `pond.${name}.volume`,
          label: name,
          kind: 'volume',
          chart: 'Pond volumes',
          read: () => circuit.accepted.volumes[pond],
        }
      }),
      ...flows,
    ],
    figures: [
      ...names.flatMap((name, pond): Reading[] => [
        {
          name: `pond.${name}.highest`,
          label: `Most held in pond ${name}`,
          kind: 'volume',
          read: () => circuit.highest[pond],
        },
        {
          name: `pond.${name}.overflow`,
          label: `Overflow of pond ${name}`,
          kind: 'volume',
          read: () => circuit.overflowed[pond],
        },
      ]),
      flows[0],
    ],
    ledgers: () => [circuit.water.statement],
  }
}

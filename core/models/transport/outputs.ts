import { pointAt } from '../../mesh/points.ts'
import type { Conditions } from '../../schemes/transport/problem.ts'
import type { Solution } from '../../schemes/transport/scheme.ts'
import type { Curve, Figure, Output, SeriesOutput } from '../simulation.ts'
import type { Books, Effluent } from './books.ts'
import type { Substance } from './substances.ts'
import type { TransportCase } from './transport-case.ts'

/** What the series are read from at a report time. */
export interface Reading {
  readonly books: Books
  /** By probe and component. */
  readonly probes: readonly (readonly number[])[]
}

export interface Series extends SeriesOutput {
  read(reading: Reading): number
}

const titled = ({ isHeat, name }: Substance) => (isHeat ? 'Temperature' : `Concentration of ${name}`)

/** The value in some flows out, mixed. Where nothing flows it is that of the clean liquid. */
function mixed(effluents: readonly Effluent[], k: number): number {
  const volume = effluents.reduce((all, one) => all + one.volume, 0)
  return volume > 0 ? effluents.reduce((all, one) => all + one.carried[k], 0) / volume : 0
}

function canDrain({ patches, wells }: Conditions, opening: number): boolean {
  if (opening >= patches.length) return wells[opening - patches.length].rates[0] < 0
  const { flow } = patches[opening]
  return 'pressure' in flow || flow.outflows.some((out) => out > 0)
}

export function seriesOf({ substances, probes, schedule }: TransportCase): Series[] {
  const outlets = [...schedule.openings.entries()].filter(([at]) =>
    schedule.stages.some((stage) => canDrain(stage, at)),
  )
  const values = substances.flatMap((substance, k): Series[] => {
    const { name, kind, offset } = substance
    const value = (key: string, label: string, chart: string, read: Series['read']): Series => ({
      ...{ name: `${key}.${name}`, label, kind, chart: `${titled(substance)} ${chart}` },
      read: (reading) => offset + read(reading),
    })
    return [
      ...probes.map((probe, at) =>
        value(`probe.${probe.name}`, probe.name, 'at the probes', (now) => now.probes[at][k]),
      ),
      value('outflow', 'All the outflow', 'in the outflow', ({ books }) => mixed(books.effluents, k)),
      ...outlets.map(([at, { key, name: label }]) =>
        value(key, label, 'in the outflow', ({ books }) => mixed([books.effluents[at]], k)),
      ),
    ]
  })
  const amounts = substances.flatMap(({ name, label, isHeat }, k): Series[] => {
    const amount = (key: string, what: string, read: Series['read']): Series => ({
      ...{ name: `${key}.${isHeat ? 'heat' : name}`, label: what, read },
      ...{ kind: isHeat ? 'energy' : 'amount', chart: `Balance of ${label}` },
    })
    return [
      amount('fed', 'Fed', ({ books }) => books.ledgers[k].fed),
      amount('drained', 'Drained', ({ books }) => books.ledgers[k].drained),
      amount('made', 'Made by reactions', ({ books }) => books.ledgers[k].reacted.total),
      amount('inPlace', 'In place', ({ books }) => books.ledgers[k].quantity.stored),
    ]
  })
  const passed: Series = {
    name: 'liquid.drained',
    label: 'Drained',
    kind: 'volume',
    chart: 'Liquid',
    read: ({ books }) => books.passed,
  }
  return [...values, ...amounts, passed]
}

export function fieldsOf({ substances, schedule, domain }: TransportCase): Output[] {
  const pressure = `Pressure${schedule.datum === undefined ? ' above the mean' : ''}${domain.axes.has('z') ? ', reduced to z = 0' : ''}`
  return [
    ...substances.map((one) => ({ name: one.name, label: titled(one), kind: one.kind })),
    { name: 'pressure', label: pressure, kind: 'pressure' },
    { name: 'speed', label: 'Darcy speed', kind: 'speed' },
  ]
}

export function readFields(
  { substances, schedule, domain }: TransportCase,
  solution: Solution,
): Float64Array[] {
  const [pressures, x, y, z] = solution.flow()
  return [
    ...solution.means().map((means, k) => means.map((value) => value + substances[k].offset)),
    pressures.map((pressure) => pressure + (schedule.datum ?? 0)),
    x.map(
      (_, cell) => Math.hypot(x[cell], y[cell], z[cell]) / domain.depthAt(pointAt(domain.mesh.centres, cell)),
    ),
  ]
}

export function figuresOf({ substances, medium }: TransportCase, books: Books, peclet: number): Figure[] {
  const { overshoot, undershoot } = books.excursions()
  const amounts = substances.flatMap(({ label }, k): Figure[] => {
    const { drained, quantity } = books.ledgers[k]
    return [
      { name: `drained.${quantity.name}`, label: `Drained: ${label}`, kind: quantity.kind, value: drained },
      {
        name: `inPlace.${quantity.name}`,
        label: `In place at the end: ${label}`,
        kind: quantity.kind,
        value: quantity.stored,
      },
    ]
  })
  return [
    ...amounts,
    {
      name: 'poreVolumes',
      label: 'Pore volumes drained',
      kind: 'number',
      value: books.passed / medium.poreVolume,
    },
    { name: 'overshoot', label: 'Greatest overshoot', kind: 'share', value: overshoot },
    { name: 'undershoot', label: 'Greatest undershoot', kind: 'share', value: undershoot },
    ...(peclet < Infinity
      ? [{ name: 'cellPeclet', label: 'Cell Péclet number', kind: 'number', value: peclet } as const]
      : []),
  ]
}

/** Breakthrough curves. `rows` holds the series at each report time. */
export function plotsOf(
  { substances, medium }: TransportCase,
  series: readonly Series[],
  rows: readonly (readonly number[])[],
): Curve[] {
  const column = (name: string) => series.findIndex((one) => one.name === name)
  const passed = column('liquid.drained')
  const flowing = rows.filter((row, at) => at === 0 || row[passed] > rows[at - 1][passed])
  if (flowing.length < 2) return []
  return substances.map((substance) => {
    const value = column(`outflow.${substance.name}`)
    return {
      title: `Breakthrough of ${substance.label}`,
      x: { label: 'Pore volumes drained', kind: 'number' },
      y: { label: titled(substance), kind: substance.kind },
      lines: [
        {
          label: 'In the outflow',
          points: flowing.map((row) => [row[passed] / medium.poreVolume, row[value]] as const),
        },
      ],
    }
  })
}

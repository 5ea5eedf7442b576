import { z } from 'zod'
import { GAS_CONSTANT } from '../../formula/unit-table.ts'
import { Conserved } from '../../schemes/finite-volume/ledger.ts'
import { specimenLayout } from '../layout.ts'
import type { Model } from '../model.ts'
import { heading, report, stageDuration } from '../schema/common.ts'
import { InputError } from '../schema/input-error.ts'
import { property } from '../schema/property.ts'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import type { Law } from '../schema/scope.ts'
import { named, quantity } from '../schema/values.ts'
import type { RunEvent, SeriesOutput } from '../simulation.ts'
import { timetableOf, type Timetable } from '../timetable.ts'

/** Steps over the whole run, at the least. A ramp of 1000 K then warms half a kelvin in each. */
const STEPS = 2000
/** Energies that stand for a normal spread, out to four deviations. */
const NODES = 33

const { porefront, model, title, display, parameters } = heading('oxidation')

const pool = z.strictObject({
  amount: quantity('number', POSITIVE)
    .prefault(1)
    .describe('In any one unit; only the ratios between pools count.'),
  rate: quantity('frequency', POSITIVE)
    .prefault('0.1 1/min')
    .describe('Its rate constant at the temperature given.'),
  temperature: quantity('temperature', POSITIVE, ['150 degC', '800 degC']).describe(
    'At which the rate is as given. It fits better than the rate does.',
  ),
  energy: quantity('molarEnergy', POSITIVE, ['20 kJ/mol', '400 kJ/mol']).describe(
    'The mean activation energy.',
  ),
  spread: quantity('molarEnergy', NOT_NEGATIVE)
    .prefault('0 kJ/mol')
    .describe('Its standard deviation within the pool, under one frequency factor.'),
})

const schema = z.strictObject({
  ...{ porefront, model, title, display, parameters },
  pools: named(pool).describe('Parts of the fuel, each burning at first order with plenty of oxygen.'),
  schedule: z
    .array(
      z.strictObject({
        for: stageDuration,
        temperature: property('temperature', { bounds: { atLeast: 100 }, variables: ['t'] }).describe(
          'Of the oven, as a formula or table of the time since the start.',
        ),
      }),
    )
    .min(1)
    .describe('Stages, one after another.'),
  report,
})

type Input = z.output<typeof schema>

const SERIES: SeriesOutput[] = [
  { name: 'conversion', label: 'Burnt', kind: 'share', chart: 'Conversion' },
  { name: 'rate', label: 'Rate of burning', kind: 'frequency', chart: 'Rate' },
  { name: 'temperature', label: 'Oven', kind: 'temperature', chart: 'Temperature' },
]

/** Each pool as parts of one energy: their share, ln A, and E / R. */
function partsOf(pools: Input['pools']) {
  const parts = Object.values(pools).flatMap(({ amount, rate, temperature, energy, spread }) => {
    const deviations =
      spread === 0 ? [0] : Array.from({ length: NODES }, (_, node) => (8 * node) / (NODES - 1) - 4)
    const total = deviations.reduce((sum, deviation) => sum + Math.exp(-(deviation ** 2) / 2), 0)
    return deviations.map((deviation) => ({
      left: (amount * Math.exp(-(deviation ** 2) / 2)) / total,
      logFactor: Math.log(rate) + energy / (GAS_CONSTANT * temperature),
      activation: Math.max(0, energy + deviation * spread) / GAS_CONSTANT,
    }))
  })
  const all = parts.reduce((sum, { left }) => sum + left, 0)
  return parts.map((part) => ({ ...part, left: part.left / all }))
}

function* run(
  input: Input,
  ovens: readonly Law[],
  { stages, duration }: Timetable,
): Generator<RunEvent, void> {
  const parts = partsOf(input.pools)
  const fuel = new Conserved('fuel', 'fuel', 'share')
  const burnt = fuel.account()
  fuel.stored = fuel.capacity = 1
  fuel.open()
  let [time, steps, halfway] = [0, 0, NaN]
  function frame(oven: Law): RunEvent {
    const T = oven.at({ t: time })
    const rate = parts.reduce(
      (sum, { left, logFactor, activation }) => sum + left * Math.exp(logFactor - activation / T),
      0,
    )
    return { type: 'frame', frame: { time, series: [1 - fuel.stored, rate, T], fields: [] } }
  }
  function advance(oven: Law, step: number): void {
    const [T, before] = [oven.at({ t: time + step / 2 }), fuel.stored]
    burnt.rate = fuel.stored = 0
    for (const part of parts) {
      const change = part.left * Math.expm1(-step * Math.exp(part.logFactor - part.activation / T))
      fuel.stored += part.left += change
      burnt.rate += change / step
    }
    fuel.book(step)
    if (before > 0.5 && fuel.stored <= 0.5)
      halfway = oven.at({ t: time + (step * (before - 0.5)) / (before - fuel.stored) })
    time += step
    steps++
  }

  yield frame(ovens[0])
  for (const [stage, { stops }] of stages.entries()) {
    for (const stop of stops) {
      for (let left = Math.ceil(((stop.time - time) * STEPS) / duration); left > 0; left--)
        advance(ovens[stage], (stop.time - time) / left)
      time = stop.time
      if (stop.isReported) yield frame(ovens[stage])
    }
  }
  const figures = [
    ...(Number.isNaN(halfway)
      ? []
      : [
          {
            name: 'halfwayTemperature',
            label: 'Temperature when half has burnt',
            kind: 'temperature',
            value: halfway,
          } as const,
        ]),
    { name: 'conversion', label: 'Burnt by the end', kind: 'share', value: 1 - fuel.stored } as const,
  ]
  const rows = Object.entries(input.pools).map(([name, { rate, temperature, energy }]) => [
    name,
    { value: rate * Math.exp(energy / (GAS_CONSTANT * temperature)), kind: 'frequency' } as const,
    { value: energy, kind: 'molarEnergy' } as const,
  ])
  const tables = [{ title: 'The rates as A exp(−E / RT)', columns: ['Pool', 'A', 'E'], rows }]
  yield {
    type: 'end',
    outcome: {
      status: 'finished',
      time,
      steps,
      cuts: 0,
      newtonIterations: 0,
      linearIterations: 0,
      warnings: [],
      balances: [fuel.statement],
      figures,
      tables,
    },
  }
}

/** A sample burnt in an oven whose temperature is ramped, to fit kinetics to. */
export const oxidation: Model<Input> = {
  label: 'Ramped oxidation test',
  schema,
  prepare(input, scope) {
    if (Object.keys(input.pools).length === 0)
      throw new InputError(['pools'], 'There is nothing to burn.', 'Add a pool.')
    const timetable = timetableOf(input)
    const ovens = input.schedule.map(({ temperature }) => scope.law(temperature))
    timetable.stages.forEach(({ stops }, stage) => {
      for (const { time } of stops) ovens[stage].checkedAt({ t: time }, ` at ${time} s`)
    })
    return {
      layout: specimenLayout(input, SERIES, timetable),
      curves: () => [],
      run: () => run(input, ovens, timetable),
    }
  },
}

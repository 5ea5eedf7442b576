import { less } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Field, ImplicitProblem, Series } from '../implicit-run.ts'
import type { HeapFlow } from './flow.ts'
import type { HeapGeometry } from './geometry.ts'
import type { Ores } from './ores.ts'
import type { HeapInput } from './schema.ts'

const total = (values: Float64Array) => values.reduce((a, b) => a + b, 0)

export function heapOutputs(
  input: HeapInput,
  geometry: HeapGeometry,
  ores: Ores,
  flow: HeapFlow,
): Pick<ImplicitProblem, 'series' | 'fields' | 'figures'> {
  const { cells, pores, accounts, solution } = flow
  const saturation = cells.result(pores.saturation)
  const ponded = cells.result(flow.ponded)
  const peak = cells.result(
    cells.memory(pores.saturation, (before) => f`max(${before}, ${pores.saturation})`).now,
  )
  const poreVolume = total(geometry.mesh.volumes.map((volume, cell) => volume * ores.porosity[cell]))
  cells.watch(
    less(0, f`${flow.surface.runoff} + ${flow.ponded} - if(${flow.surface.keptDepth.expr} < 0, 0, 1e300)`),
    (place) => {
      return `The ore cannot take the irrigation, and solution ponds or runs off, first above ${place}.`
    },
  )

  const volume = (name: string, label: string, chart: string, read: Series['read']): Series => {
    return { name: `solution.${name}`, label, kind: 'volume', chart, read }
  }
  const rate = (name: string, label: string, read: Series['read']): Series => {
    return { name: `solution.${name}`, label, kind: 'volumeRate', chart: 'Flow rates', read }
  }
  const series: Series[] = [
    volume('applied', 'Applied', 'Solution volumes', () => accounts.applied.total),
    volume('drained', 'Drained', 'Solution volumes', () => 0 - accounts.drained.total),
    volume('held', 'Held', 'Solution volumes', () => solution.stored),
    volume('runoff', 'Run off', 'Solution volumes', () => 0 - accounts.runoff.total),
    volume('ponded', 'Ponded', 'Solution volumes', (state) => total(state.values(ponded))),
    rate('appliedRate', 'Irrigation', () => accounts.applied.rate),
    rate('drainedRate', 'Drainage', () => 0 - accounts.drained.rate),
    ...geometry.probes.map(({ name, weights }): Series => ({
      name: `probe.${name}.saturation`,
      label: name,
      kind: 'share',
      chart: 'Saturation at the probes',
      read: (state) =>
        [...weights].reduce((sum, [cell, weight]) => sum + weight * state.value(saturation, cell), 0),
    })),
  ]
  const porosity = cells.data((cell) => ores.porosity[cell])
  const head = f`${pores.pressure} / ${input.solution.density * input.gravity}`
  const fields: Field[] = [
    { name: 'saturation', label: 'Saturation', kind: 'share', value: pores.saturation },
    {
      name: 'waterContent',
      label: 'Solution per bulk volume',
      kind: 'share',
      value: f`${porosity} * ${pores.saturation}`,
    },
    { name: 'head', label: 'Pressure head', kind: 'length', value: head },
  ]
  if (input.air)
    fields.push({
      name: 'airPressure',
      label: 'Air pressure, gauge',
      kind: 'pressure',
      value: pores.airPressure,
    })

  return {
    series,
    fields,
    figures: (state) => [
      ...series.slice(0, 4).map((one) => ({
        name: one.name,
        label: `Solution ${one.label.toLowerCase()}`,
        kind: one.kind,
        value: one.read(state),
      })),
      {
        name: 'drainageRate',
        label: 'Drainage rate at the end',
        kind: 'volumeRate',
        value: 0 - accounts.drained.rate,
      },
      {
        name: 'meanSaturation',
        label: 'Mean saturation at the end',
        kind: 'share',
        value: (solution.stored - total(state.values(ponded))) / poreVolume,
      },
      {
        name: 'peakSaturation',
        label: 'Highest saturation reached',
        kind: 'share',
        value: state.values(peak).reduce((a, b) => Math.max(a, b)),
      },
    ],
  }
}

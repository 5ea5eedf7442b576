import { axisName } from '../../core/mesh/case-axes.ts'
import type { ViewMesh } from '../../core/mesh/view-mesh.ts'
import type { Layout, Output } from '../../core/models/simulation.ts'
import type { FrameRow } from '../../main/service/api.ts'
import type { Chart } from './chart-option.ts'

export const TIME = { label: 'Time', kind: 'time' } as const

/** The points are made when first read: of dozens of series, only a few are on screen. */
export function seriesLine(
  rows: readonly FrameRow[],
  at: number,
  label: string,
  colour?: number,
): Chart['lines'][number] {
  let points: [number, number][] | undefined
  return {
    label,
    colour,
    get points() {
      return (points ??= rows.map(({ time, series }) => [time, series[at]]))
    },
  }
}

export const measuredLines = ({ measured = [] }: Layout, name: string, colour?: number): Chart['lines'] =>
  measured
    .filter(({ series }) => series === name)
    .map(({ label, points }) => ({ label, points, colour, isMeasured: true }))

/** A chart for each title that the series name. Series of different kinds never share an axis. */
export function seriesCharts(layout: Layout, rows: readonly FrameRow[]): Chart[] {
  const groups = Map.groupBy(layout.series.entries(), ([, { chart, kind }]) => `${kind} ${chart}`)
  return [...groups.values()].map((members) => {
    const { chart, kind } = members[0][1]
    return {
      title: chart,
      x: TIME,
      y: { label: chart, kind },
      span: { x: [0, layout.duration] },
      lines: members.flatMap(([at, { name, label }], colour) => [
        seriesLine(rows, at, label, colour),
        ...measuredLines(layout, name, colour),
      ]),
    }
  })
}

/** A field of a one-dimensional mesh against position. `range` keeps its axis still during playback. */
export function profileChart(
  mesh: ViewMesh,
  field: Output,
  values: Float64Array,
  range: readonly number[],
): Chart {
  const axis = mesh.profileAxis ?? 0
  const place = { label: axisName(mesh, axis), kind: 'length' } as const
  const points = Array.from(values, (value, cell) => [mesh.centres[3 * cell + axis], value] as const).sort(
    ([a], [b]) => a - b,
  )
  const { label } = field
  if (axis !== 2)
    return { title: 'Profile', x: place, y: field, span: { y: range }, lines: [{ label, points }] }
  const lines = [{ label, points: points.map(([z, value]) => [value, z] as const) }]
  return { title: 'Profile', x: field, y: place, span: { x: range }, isUpright: true, lines }
}

import { displayConverter, type UnitSystem } from '../../core/formula/kinds.ts'
import { withUnit } from '../../core/formula/unit-labels.ts'
import { boundsOf } from '../../core/mesh/bounds.ts'
import { axisName } from '../../core/mesh/case-axes.ts'
import { colourAt } from '../../core/mesh/colour-map.ts'
import { meanOf } from '../../core/mesh/points.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { framesToShow, timeText } from './frames.ts'
import type { Chart } from './line-chart.ts'
import { isSteady } from './run-summary.ts'

/** For a mesh of one dimension: its first `count` fields along it at several times, darker with time. */
export function fieldProfiles(record: RunRecord, units: UnitSystem, count: number): Chart[] {
  const { mesh, fields, cells } = record.layout
  const axis = mesh.profileAxis
  if (axis === undefined) throw new Error('The mesh has one dimension but names no axis for its profiles.')
  const shown = displayConverter('length', units)
  const placeOf = (cell: number) => mesh.centres[3 * cell + axis]
  const order = Array.from({ length: cells }, (_, cell) => cell).sort((a, b) => placeOf(a) - placeOf(b))
  const { low, high } = boundsOf(mesh)
  const frames = framesToShow(record.rows.length - 1, [0, 0.1, 0.25, 0.5, 0.75, 1])
  return fields.slice(0, count).map(({ label, kind }, field) => ({
    title: label,
    along: withUnit({ label: axisName(mesh, axis), kind: 'length' }, units),
    extent: [shown(low[axis]), shown(high[axis])],
    upright: axis === 2,
    quantity: withUnit({ label, kind }, units),
    lines: frames.map((frame, at) => {
      const values = record.field(frame, field).map(displayConverter(kind, units))
      return {
        label: isSteady(record) ? label : timeText(record, frame, units),
        // The map's yellow end is too pale for a line on white.
        colour: `rgb(${colourAt(1 - (at + 1) / frames.length).join()})`,
        places: order.map((cell) => shown(placeOf(cell))),
        values: order.map((cell) => values[cell]),
      }
    }),
    marks: mesh.markers.map(({ name, points }) => ({
      label: name,
      place: shown(meanOf(points)[axis]),
    })),
  }))
}

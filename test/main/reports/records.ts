import { boxMesh } from '../../../core/mesh/box.ts'
import type { ViewMesh } from '../../../core/mesh/view-mesh.ts'
import type { Layout } from '../../../core/models/simulation.ts'
import type { RunRecord } from '../../../main/formats/run-record.ts'
import { readCase } from '../../../core/case/read-case.ts'
import type { Frame, Outcome } from '../../../core/models/simulation.ts'

export const NAMES = ['<img onerror=x>', '=1+1', 'Ñandú 試験']

const IDENTITY = { notes: '', productVersion: '9.8.7', startedAt: '2026-03-04T05:06:07.000Z', fileNames: [] }

export function recordOfCase(caseText: string, settings: string[] = []): RunRecord {
  const reading = readCase(caseText, { settings })
  if (!reading.ok) throw new Error(reading.problems.map(({ cause }) => cause).join('\n'))
  const { layout, warnings } = reading.simulation
  const rows: Frame[] = []
  let outcome!: Outcome
  for (const event of reading.simulation.run()) {
    if (event.type === 'frame') rows.push(event.frame)
    if (event.type === 'end') outcome = event.outcome
  }
  return {
    ...{ ...IDENTITY, name: layout.title, caseText, layout, warnings, outcome, rows, status: outcome.status },
    field: (frame, field) => rows[frame].fields[field],
  }
}

/** Cells of 1 m. */
export function box(...counts: [number, number, number]): ViewMesh {
  const [x, y, z] = counts.map((count) => Array<number>(count).fill(1))
  return boxMesh([x, y, z]).view
}

/** Each cube as six tetrahedra around its diagonal. */
export function tetrahedra(cubes: ViewMesh): ViewMesh {
  const ring = [1, 2, 3, 7, 4, 5, 1]
  const cells = Array.from({ length: cubes.corners.length / 8 }, (_, cube) =>
    ring.slice(1).map((next, at) => [0, ring[at], next, 6].map((corner) => cubes.corners[8 * cube + corner])),
  ).flat()
  const centre = (cell: number[]) =>
    [0, 1, 2].map((axis) => cell.reduce((sum, point) => sum + cubes.points[3 * point + axis], 0) / 4)
  return {
    ...cubes,
    corners: Int32Array.from(cells.flat()),
    cornerStarts: Int32Array.from({ length: cells.length + 1 }, (_, cell) => 4 * cell),
    centres: Float64Array.from(cells.flatMap(centre)),
  }
}

/**
 * Three daily frames of no real model, with awkward names everywhere.
 * Field f is 273.15 + f + frame · x kelvin, and series s is (s + 1) · frame bar.
 */
export function madeUp(mesh: ViewMesh, layout: Partial<Layout> = {}): RunRecord {
  const cells = mesh.centres.length / 3
  const markers = NAMES.map((name, at) => ({
    name,
    role: at === 0 ? ('well' as const) : ('probe' as const),
    points: [[0.5 + at, 0.5, -0.5] as const],
  }))
  const whole: Layout = {
    ...{ model: 'made-up', title: NAMES[0], display: 'metric', cells, duration: 2 * 86400, frames: 3 },
    mesh: { ...mesh, markers },
    series: NAMES.map((name) => ({ name, label: name, kind: 'pressure', chart: `Chart ${NAMES[2]}` })),
    fields: NAMES.map((name) => ({ name, label: name, kind: 'temperature' })),
    ...layout,
  }
  const outputs = NAMES.map((name) => ({ name, label: name, kind: 'mass' as const }))
  return {
    ...{ ...IDENTITY, name: NAMES[2], notes: NAMES[1], layout: whole, status: 'finished', warnings: [] },
    caseText: `title: ${NAMES[2]}\n${NAMES[1]}\n\n  indented: ${NAMES[0]}\n`,
    outcome: {
      ...{
        status: 'finished',
        time: whole.duration,
        steps: 7,
        newtonIterations: 21,
        linearIterations: 0,
        cuts: 1,
      },
      warnings: [`Beware of ${NAMES[0]}`],
      figures: outputs.map((output) => ({ ...output, value: 1250 })),
      balances: outputs.map((one) => ({
        ...one,
        initial: 1,
        gained: 5,
        lost: 2,
        final: 4,
        relativeError: 3e-12,
      })),
    },
    rows: Array.from({ length: whole.frames }, (_, frame) => ({
      time: frame * 86400,
      series: whole.series.map((_, at) => (at + 1) * frame * 1e5),
    })),
    field: (frame, field) =>
      Float64Array.from({ length: cells }, (_, cell) => 273.15 + field + frame * mesh.centres[3 * cell]),
  }
}

import { inflateSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { finalFieldsTable } from '../../../main/formats/columns.ts'
import { paraViewFiles } from '../../../main/formats/vtu.ts'
import { MeshViews } from '../../../main/reports/mesh-views.ts'
import { simulationOf } from '../../run-case.ts'
import { madeUp } from '../reports/records.ts'

const RECTANGLE = { size: ['4 m', '2 m'], cells: [2, 2] }

const transport = (plane?: string) => ({
  model: 'transport',
  geometry: { shape: 'rectangle', ...RECTANGLE, plane },
  rock: { porosity: 0.2, permeability: '1 D' },
  fluid: { viscosity: '1 cP' },
  species: { dye: {} },
  schedule: [{ for: '1 d' }],
})
const unitCell = (plane: string) => ({
  model: 'unit-cell',
  geometry: { shape: 'rectangle', ...RECTANGLE, plane },
  rock: { permeability: '1 D' },
})
const multiscale = {
  model: 'multiscale',
  method: 'hmm',
  geometry: RECTANGLE,
  cell: { period: ['1 cm', '1 cm'] },
  medium: { diffusivity: '1 m2/s' },
  field: { type: 'concentration', initial: '0 mol/m3', sides: { left: '0 mol/m3' } },
  schedule: [{ for: '1 s' }],
}

function pointsIn(vtu: string): number[] {
  const [, packed] = /Name="Points"[^>]*>.{24}([^<]*)</.exec(vtu)!
  return [...new Float64Array(Uint8Array.from(inflateSync(Buffer.from(packed, 'base64'))).buffer)]
}

test.each([
  ['a transport rectangle', 'y', transport()],
  ['a vertical transport section', 'z', transport('vertical')],
  ['a horizontal unit cell', 'y', unitCell('horizontal')],
  ['a vertical unit cell, whose keys and results say y too', 'y', unitCell('vertical')],
  ['a multiscale rectangle', 'y', multiscale],
])('the second axis of %s is %s in pictures, tables and VTU', (_, second, written) => {
  const { mesh } = simulationOf(written).layout
  const record = madeUp(mesh)
  const placed = (x: number, other: number) => (second === 'y' ? [x, other, 0] : [x, 0, other])

  const { overlay } = new MeshViews(mesh, 'si').section({ width: 400, height: 300 })
  expect(overlay.match(/[xyz](?= \(m\))/g)).toEqual(['x', second])

  const { headers, rows } = finalFieldsTable(record, 'si')
  expect(headers.slice(1, 4)).toEqual(['x (m)', 'y (m)', 'z (m)'])
  expect([...rows][3].slice(1, 4)).toEqual(placed(3, 1.5))

  expect(pointsIn([...paraViewFiles(record)][0].text).slice(-3)).toEqual(placed(4, 2))
})

import { deflateSync } from 'node:zlib'
import { inCaseAxes } from '../../core/mesh/case-axes.ts'
import { cellShape } from '../../core/mesh/cell-shapes.ts'
import type { ViewMesh } from '../../core/mesh/view-mesh.ts'
import { headerOf } from './columns.ts'
import type { RunRecord } from './run-record.ts'
import { escapeXml } from './xml.ts'

/** VTK's numbers for its cell types. */
const CELL = { triangle: 5, quadrilateral: 9, tetrahedron: 10, hexahedron: 12 }

const cellTypes = (mesh: ViewMesh) =>
  Uint8Array.from({ length: mesh.cornerStarts.length - 1 }, (_, cell) => CELL[cellShape(mesh, cell)])

const base64 = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64')

/** One zlib block, after a header of the number of blocks, their size, the last one's, and its packed size. */
function dataArray(name: string, values: Float64Array | Int32Array | Uint8Array, attributes = ''): string {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8'
  const packed = deflateSync(values, { level: 1 })
  const header = Uint32Array.of(1, values.byteLength, values.byteLength, packed.length)
  return `<DataArray type="${type}" Name="${escapeXml(name)}"${attributes} format="binary">${base64(header)}${base64(packed)}</DataArray>`
}

const vtkFile = (type: string, body: readonly string[]) =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!-- SI units: coordinates in m with z up, time in s, each field as its name states. -->',
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">`,
    `<${type}>`,
    ...body,
    `</${type}>`,
    '</VTKFile>\n',
  ].join('\n')

/** A VTU for each frame, or of the bare mesh if there is none, and last the PVD that lists them. */
export function* paraViewFiles(record: RunRecord): Generator<{ path: string; text: string }> {
  const { mesh, fields } = record.layout
  const geometry = [
    `<Piece NumberOfPoints="${mesh.points.length / 3}" NumberOfCells="${mesh.cornerStarts.length - 1}">`,
    `<Points>${dataArray('Points', inCaseAxes(mesh, mesh.points), ' NumberOfComponents="3"')}</Points>`,
    '<Cells>',
    dataArray('connectivity', mesh.corners),
    dataArray('offsets', mesh.cornerStarts.subarray(1)),
    dataArray('types', cellTypes(mesh)),
    '</Cells>',
  ]
  const names = fields.map((field) => headerOf(field, 'si'))
  const listed: string[] = []
  function grid(path: string, time: number, cellData: readonly string[]) {
    listed.push(`<DataSet timestep="${time}" part="0" file="${path}"/>`)
    const stamp = dataArray('TimeValue', Float64Array.of(time), ' NumberOfTuples="1"')
    const body = [`<FieldData>${stamp}</FieldData>`, ...geometry, ...cellData, '</Piece>']
    return { path, text: vtkFile('UnstructuredGrid', body) }
  }

  if (record.rows.length === 0) yield grid('frames/mesh.vtu', 0, [])
  for (const [frame, { time }] of record.rows.entries()) {
    yield grid(`frames/frame-${String(frame).padStart(5, '0')}.vtu`, time, [
      names.length > 0 ? `<CellData Scalars="${escapeXml(names[0])}">` : '<CellData>',
      ...names.map((name, field) => dataArray(name, record.field(frame, field))),
      '</CellData>',
    ])
  }
  yield { path: 'results.pvd', text: vtkFile('Collection', listed) }
}

import { inflateSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { latticeMesh } from '../../../core/mesh/lattice.ts'
import { paraViewFiles } from '../../../main/formats/vtu.ts'
import { box, madeUp, tetrahedra } from '../reports/records.ts'

const TYPES = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }

/** By name as it is written. The first 24 characters of an array are its header. */
function arraysOf(text: string): Record<string, number[]> {
  const found = [...text.matchAll(/<DataArray type="(\w+)" Name="([^"<>]*)"[^>]*>(.{24})([^<]*)</g)]
  return Object.fromEntries(
    found.map(([, type, name, header, data]) => {
      const packed = Buffer.from(data, 'base64')
      const bytes = Uint8Array.from(inflateSync(packed))
      const sizes = new Uint32Array(Uint8Array.from(Buffer.from(header, 'base64')).buffer)
      expect([...sizes]).toEqual([1, bytes.length, bytes.length, packed.length])
      return [name, [...new TYPES[type as keyof typeof TYPES](bytes.buffer)]]
    }),
  )
}

test('a frame holds the mesh and every field exactly, in SI, under escaped names with units', () => {
  const record = madeUp(box(2, 1, 1))
  const files = [...paraViewFiles(record)]
  expect(arraysOf(files[2].text)).toEqual({
    TimeValue: [172800],
    Points: [...record.layout.mesh.points],
    connectivity: [...record.layout.mesh.corners],
    offsets: [8, 16],
    types: [12, 12],
    '&lt;img onerror=x&gt; (K)': [...record.field(2, 0)],
    '=1+1 (K)': [...record.field(2, 1)],
    'Ñandú 試験 (K)': [...record.field(2, 2)],
  })
  expect(files[3].text).toContain(`timestep="172800" part="0" file="${files[2].path}"`)
})

test('four corners are a quadrilateral in a section and a tetrahedron in a solid', () => {
  const heap = latticeMesh({ rowHeights: [1], topWidths: [1], run: 1, across: 1 }).view
  const types = [heap, tetrahedra(box(2, 2, 2))].map(
    (mesh) => arraysOf([...paraViewFiles(madeUp(mesh))][0].text).types,
  )
  expect(types).toEqual([[5, 9, 5], Array(48).fill(10)])
})

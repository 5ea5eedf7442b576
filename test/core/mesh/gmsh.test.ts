import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { ValueError } from '../../../core/formula/value-error.ts'
import { parseGmsh } from '../../../core/mesh/gmsh.ts'
import { sharedPath, testWithShared } from '../../shared-data.ts'

const total = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0)

// Nodes, cells, sizes and groups as the data's README states them.
for (const [file, nodes, cells, size, groups] of [
  ['square', 109, 184, 1, 'all left right top'],
  ['internal', 158, 274, 1, 'bottom domain internal left right top'],
  ['mixedtriquad', 56, 52, 0.386444, 'boundary domain'],
  ['box', 358, 1105, 1, 'all back front top'],
] as const) {
  testWithShared(`${file}.msh has its stated size and groups`, () => {
    const mesh = parseGmsh(file, readFileSync(sharedPath(`data/heap/mesh/${file}.msh`), 'utf8'), 1)
    expect([mesh.points.length / 3, mesh.count]).toEqual([nodes, cells])
    expect(total(mesh.measures)).toBeCloseTo(size, 6)
    expect([...mesh.cellGroups.keys(), ...mesh.faceGroups.keys()].sort().join(' ')).toBe(groups)
    // The divergence theorem for the field (0, 0, z) checks normals, centres and measures of the faces.
    const { to, measures, normals, centres } = mesh.faces
    const outflow = measures.map((area, at) =>
      to[at] < 0 ? area * normals[3 * at + 2] * centres[3 * at + 2] : 0,
    )
    expect(total(outflow)).toBeCloseTo(size, 6)
  })
}

const SMALL = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "drip line"
2 2 "ore"
$EndPhysicalNames
$Nodes
5
10 0 0 0
20 2 0 0
30 2 1 0
40 0 1 0
50 9 9 9
$EndNodes
$Elements
4
1 1 2 1 1 30 40
2 2 2 2 1 10 20 30
3 2 2 2 1 10 40 30
4 2 2 7 1 10 40 30
$EndElements
`

test('a flat mesh stands up in its unit, without unused nodes or repeated cells', () => {
  const mesh = parseGmsh('small.msh', SMALL, 0.5)
  expect([...mesh.points]).toEqual([0, 0, 0, 1, 0, 0, 1, 0, 0.5, 0, 0, 0.5])
  expect([...mesh.measures]).toEqual([0.25, 0.25])
  expect(Object.fromEntries(mesh.cellGroups)).toEqual({ ore: [0, 1], 7: [1] })
  const [top] = mesh.faceGroups.get('drip line')!
  expect(mesh.faces.normals[3 * top + 2]).toBe(1)
})

test('a byte-order mark, Windows line ends, blank lines and other sections change nothing', () => {
  const text = `\uFEFF${SMALL}$Comments\nby hand\n$EndComments\n`.replaceAll('\n', ' \r\n\r\n')
  expect(parseGmsh('small.msh', text, 1)).toEqual(parseGmsh('small.msh', SMALL, 1))
})

test.each([
  ['2.2 0 8', '2.2 1 8', /line 2: The file is binary/],
  ['2.2 0 8', '4 0 8', /line 2: The format is 4,/],
  ['$MeshFormat', 'Point(1)', /line 1: .* not a Gmsh mesh/],
  ['$Nodes\n5', '$Nodes\n4000000000', /line 10: 4000000000 entries are announced/],
  ['$Nodes\n5', '$Nodes\n-1', /line 10: -1 is not a count/],
  ['$Nodes\n5', '$Nodes\n6', /line 16: The section ends before/],
  ['$Nodes\n5', '$Nodes\n4', /line 15: \$EndNodes is due/],
  ['$EndElements', '', /line 22: The file ends too soon/],
  ['20 2 0 0', '20 2,5 0 0', /line 12: "2,5" is not a number/],
  ['20 2 0 0', '10 2 0 0', /line 12: Node 10 is given twice/],
  ['20 2 0 0', '20 0 0 0', /line 12: Nodes 10 and 20 are in one place/],
  ['20 2 0 0', '20 4 2 0', /line 20: The element is flat/],
  ['20 2 0 0', '20 1 3 0', /line 21: The element overlaps/],
  ['20 2 0 0', '20 2 0 1', /do not lie in one coordinate plane/],
  ['10 20 30', '10 20 31', /line 20: .* node 31/],
  ['10 20 30', '10 20', /line 20: The element needs 3 nodes/],
  ['2 2 2 2 1', '2 9 2 2 1', /line 20: .* not of first order/],
  ['2 2 2 2 1', '2 5 2 2 1', /line 20: The element is a hexahedron/],
  ['1 1 30 40', '1 1 20 40', /line 19: The element is not a side/],
  ['1 1 30 40', '1 1 30 50', /line 19: The element is not a side/],
])('%j changed to %j is refused', (good, bad, cause) => {
  const read = () => parseGmsh('small.msh', SMALL.replace(good, bad), 1)
  expect(read).toThrow(ValueError)
  expect(read).toThrow(cause)
})

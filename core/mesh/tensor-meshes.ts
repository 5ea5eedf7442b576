import { BRICK_CORNERS } from './cell-shapes.ts'
import type { ElementMesh } from './element-mesh.ts'
import type { FaceMesh } from './face-mesh.ts'
import { hexahedronStarts, indicesIn, type Triple } from './grid.ts'
import { flatMesh } from './regular-meshes.ts'

/** Rectangles between lines, counted along x and then up. Their sides are bottom, right, top and left. */
export interface GridMesh extends ElementMesh {
  readonly lines: readonly [x: readonly number[], z: readonly number[]]
  /** If opposite sides are joined: for each point and face, the one that it is the same as. */
  readonly twins?: { readonly points: Int32Array; readonly faces: Int32Array }
}

export const isGrid = (mesh: FaceMesh): mesh is GridMesh => 'lines' in mesh

/** The ends of `count` intervals, each `growth` times as long as the one before. */
export function spaced(from: number, to: number, count: number, growth = 1): number[] {
  const share = (at: number) => (growth === 1 ? at / count : (growth ** at - 1) / (growth ** count - 1))
  return Array.from({ length: count + 1 }, (_, at) => from + (to - from) * share(at))
}

export function gridMesh(xs: readonly number[], zs: readonly number[]): GridMesh {
  return { ...flatMesh(xs, zs, (corners) => [corners]), lines: [xs, zs] }
}

/** Each rectangle in two triangles, by the diagonal that rises or falls with x. */
export function cutGrid(
  xs: readonly number[],
  zs: readonly number[],
  diagonal: 'rising' | 'falling',
): ElementMesh {
  const halves = diagonal === 'rising' ? ['012', '023'] : ['013', '123']
  return flatMesh(xs, zs, (corners) => halves.map((half) => Array.from(half, (k) => corners[Number(k)])))
}

/** The cell across one side of a cell, or -1 outside a grid that is not periodic. */
export function cellAcross({ lines, twins }: GridMesh, cell: number, side: number): number {
  const [columns, rows] = lines.map(({ length }) => length - 1)
  const [i, j] = [(cell % columns) + [0, 1, 0, -1][side], Math.floor(cell / columns) + [-1, 0, 1, 0][side]]
  if (!twins && (i < 0 || i >= columns || j < 0 || j >= rows)) return -1
  return ((i + columns) % columns) + columns * ((j + rows) % rows)
}

/** The grid with its opposite sides joined. */
export function periodic(grid: GridMesh): GridMesh {
  const [columns, rows] = grid.lines.map(({ length }) => length - 1)
  const points = Int32Array.from({ length: (columns + 1) * (rows + 1) }, (_, point) => {
    const [i, j] = [point % (columns + 1), Math.floor(point / (columns + 1))]
    return (i % columns) + (columns + 1) * (j % rows)
  })
  const joined = { ...grid, twins: { points, faces: grid.faces.from.map((_, face) => face) } }
  for (let cell = 0; cell < grid.count; cell++) {
    for (const side of [1, 2])
      joined.twins.faces[grid.cellFaces[4 * cell + side]] =
        grid.cellFaces[4 * cellAcross(joined, cell, side) + ((side + 2) % 4)]
  }
  return joined
}

const SIDE_NAMES = ['left right', 'front back', 'bottom top'].map((pair) => pair.split(' '))

/** Bricks between planes, counted along x, then y, then up. */
export function brickMesh(planes: Triple<readonly number[]>): FaceMesh {
  const [nx, ny, nz] = planes.map(({ length }) => length - 1)
  const [count, strides] = [nx * ny * nz, [1, nx, nx * ny]]
  const [measures, centres, corners] = [
    new Float64Array(count),
    new Float64Array(3 * count),
    new Int32Array(8 * count),
  ]
  const [from, to, areas, normals, middles]: number[][] = [[], [], [], [], []]
  const faceGroups = new Map(SIDE_NAMES.flat().map((name) => [name, new Array<number>()]))
  for (let cell = 0; cell < count; cell++) {
    const index = indicesIn([nx, ny, nz], cell)
    const widths = planes.map((all, axis) => all[index[axis] + 1] - all[index[axis]])
    const centre = planes.map((all, axis) => all[index[axis]] + widths[axis] / 2)
    measures[cell] = widths[0] * widths[1] * widths[2]
    centres.set(centre, 3 * cell)
    BRICK_CORNERS.forEach(([i, j, k], at) => {
      corners[8 * cell + at] = index[0] + i + (nx + 1) * (index[1] + j + (ny + 1) * (index[2] + k))
    })
    for (let axis = 0; axis < 3; axis++) {
      for (const end of index[axis] === 0 ? [0, 1] : [1]) {
        const isOuter = end === 0 || index[axis] + 2 === planes[axis].length
        if (isOuter) faceGroups.get(SIDE_NAMES[axis][end])?.push(from.length)
        from.push(cell)
        to.push(isOuter ? -1 : cell + strides[axis])
        areas.push(measures[cell] / widths[axis])
        normals.push(...[0, 0, 0].with(axis, 2 * end - 1))
        middles.push(...centre.with(axis, planes[axis][index[axis] + end]))
      }
    }
  }
  const points = Float64Array.from(
    planes[2].flatMap((z) => planes[1].flatMap((y) => planes[0].flatMap((x) => [x, y, z]))),
  )
  return {
    ...{ dimension: 3, count, measures, centres, faceGroups },
    faces: {
      ...{ count: from.length, from: Int32Array.from(from), to: Int32Array.from(to) },
      ...{
        measures: Float64Array.from(areas),
        normals: Float64Array.from(normals),
        centres: Float64Array.from(middles),
      },
    },
    view: { dimension: 3, points, corners, cornerStarts: hexahedronStarts(count), centres, markers: [] },
  }
}

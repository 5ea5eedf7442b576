import { edgesOf, Faces } from './cell-mesh.ts'
import { hexahedronStarts, indicesIn, type Lattice, type Triple } from './grid.ts'

/** Cells of the given widths along x, y and z, with the top at z = 0. */
export function boxMesh(widths: Triple<readonly number[]>): Lattice {
  const [nx, ny, nz] = widths.map(({ length }) => length)
  const [xs, ys, depths] = widths.map(edgesOf)
  const count = nx * ny * nz
  const counts = [nx, ny, nz] as const
  const sizeOf = (cell: number): Triple<number> => {
    const [i, j, k] = indicesIn(counts, cell)
    return [widths[0][i], widths[1][j], widths[2][k]]
  }

  const faces = new Faces()
  const volumes = new Float64Array(count)
  const centres = new Float64Array(3 * count)
  const corners = new Int32Array(8 * count)
  const pointAt = (i: number, j: number, k: number) => i + (nx + 1) * (j + (ny + 1) * k)
  const strides = [1, nx, nx * ny]
  for (let cell = 0; cell < count; cell++) {
    const indices = indicesIn(counts, cell)
    const [i, j, k] = indices
    const size = sizeOf(cell)
    volumes[cell] = size[0] * size[1] * size[2]
    centres.set([xs[i] + size[0] / 2, ys[j] + size[1] / 2, -depths[k] - size[2] / 2], 3 * cell)
    const ring = (level: number) => [
      pointAt(i, j, level),
      pointAt(i + 1, j, level),
      pointAt(i + 1, j + 1, level),
      pointAt(i, j + 1, level),
    ]
    corners.set([...ring(k + 1), ...ring(k)], 8 * cell)
    indices.forEach((index, axis) => {
      if (index + 1 === widths[axis].length) return
      faces.add(
        cell,
        cell + strides[axis],
        axis,
        volumes[cell] / size[axis],
        size[axis],
        widths[axis][index + 1],
      )
    })
  }

  const points = Float64Array.from(
    depths.flatMap((depth) => ys.flatMap((y) => xs.flatMap((x) => [x, y, 0 - depth]))),
  )
  const axes = ([0, 1, 2] as const).filter((axis) => widths[axis].length > 1)
  const view = {
    dimension: Math.max(1, axes.length) as 1 | 2 | 3,
    profileAxis: axes.length > 1 ? undefined : (axes.at(0) ?? 0),
    cornerStarts: hexahedronStarts(count),
    ...{ points, corners, centres, markers: [] },
  }
  return { count, counts, volumes, faces, view, sizeOf }
}

import { multiply, ONE, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { gaussLegendre } from '../../maths/gauss-legendre.ts'
import { upTo } from '../../maths/indices.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { shapeOf } from '../../mesh/quadrature-rules.ts'
import { isGrid } from '../../mesh/tensor-meshes.ts'
import type { ElementSites, Jet, Space } from './element-sites.ts'
import { partOf } from './sites.ts'
import { NO_VECTOR, vector } from './tensors.ts'

const product = (factors: readonly Expr[]) => factors.reduce(multiply, ONE)
export const hasSquares = (mesh: ElementMesh): boolean =>
  mesh.measures.some((_, cell) => shapeOf(mesh, cell) === 'square')

/** The sides of the cell that has most. */
export const sidesOf = (mesh: ElementMesh): number[] => upTo(hasSquares(mesh) ? 4 : mesh.dimension + 1)

/** One entry for each corner or side of each cell. A triangle among quadrilaterals repeats its first. */
function padded(mesh: ElementMesh, entries: Int32Array): number[][] {
  const sides = sidesOf(mesh)
  return upTo(mesh.count).map((cell) => {
    const [first, end] = [mesh.cornerStarts[cell], mesh.cornerStarts[cell + 1]]
    return sides.map((k) => entries[first + k < end ? first + k : first])
  })
}

/** Numbers the points or faces from zero, with those that a periodic grid joins as one. */
function numbered(count: number, twins?: Int32Array): { size: number; numbers: Int32Array } {
  let size = 0
  const numbers = new Int32Array(count)
  for (let at = 0; at < count; at++) if ((twins?.[at] ?? at) === at) numbers[at] = size++
  return { size, numbers: twins ? twins.map((twin) => numbers[twin]) : numbers }
}

/** Its unknowns are the function's values at nodes. */
export interface NodalSpace extends Space {
  readonly unknowns: Int32Array
  /** x, y and z of each node, and a cell that it belongs to. */
  readonly positions: Float64Array
  readonly cells: Int32Array
  nodesOn(face: number): number[]
}

/** Continuous functions: linear or bilinear, or quadratic on simplices. */
export function continuous(mesh: ElementMesh, degree: 1 | 2): NodalSpace {
  const pointCount = mesh.points.length / 3
  const { size: cornerCount, numbers } = numbered(pointCount, isGrid(mesh) ? mesh.twins?.points : undefined)
  const positions = new Array<number>(3 * cornerCount)
  for (let point = pointCount - 1; point >= 0; point--)
    for (let axis = 0; axis < 3; axis++) positions[3 * numbers[point] + axis] = mesh.points[3 * point + axis]
  const pairsOf = (count: number) =>
    degree === 1 ? [] : upTo(count).flatMap((j) => upTo(j).map((i) => [i, j]))
  const middles = new Map<number, number>()
  function middleOf(a: number, b: number): number {
    const key = Math.min(a, b) * cornerCount + Math.max(a, b)
    let node = middles.get(key)
    if (node === undefined) {
      middles.set(key, (node = positions.length / 3))
      for (let axis = 0; axis < 3; axis++)
        positions.push((positions[3 * a + axis] + positions[3 * b + axis]) / 2)
    }
    return node
  }
  function nodesOf(points: readonly number[]): number[] {
    const corners = points.map((point) => numbers[point])
    return [...corners, ...pairsOf(corners.length).map(([i, j]) => middleOf(corners[i], corners[j]))]
  }
  const unknowns = Int32Array.from(padded(mesh, mesh.corners).flatMap(nodesOf))
  const perCell = unknowns.length / mesh.count
  const cells = new Int32Array(positions.length / 3)
  unknowns.forEach((node, at) => (cells[node] = Math.floor(at / perCell)))
  const { dimension, faces } = mesh
  return {
    ...{ size: cells.length, perCell, unknowns, cells, positions: Float64Array.from(positions) },
    nodesOn: (face) => nodesOf([...faces.corners.subarray(dimension * face, dimension * (face + 1))]),
    shapes(at) {
      const { hats } = at
      const atCorners = degree === 1 ? hats : hats.map((hat) => f`${hat} * (2 * ${hat} - 1)`)
      const atMiddles = pairsOf(hats.length).map(([i, j]) => f`4 * ${hats[i]} * ${hats[j]}`)
      return [...atCorners, ...atMiddles].map((one) => at.jet(one))
    },
  }
}

const broken = (mesh: ElementMesh, perCell: number, shapes: (at: ElementSites) => Jet[]): Space => ({
  size: mesh.count * perCell,
  ...{ perCell, shapes },
})

/** The product of a simplex's corner functions, which is zero on its sides. */
export const bubbles = (mesh: ElementMesh): Space => broken(mesh, 1, (at) => [at.jet(product(at.hats))])

/** Constant, or linear or bilinear, in each cell apart from its neighbours. */
export function discontinuous(mesh: ElementMesh, degree: 0 | 1): Space {
  if (degree === 0) return broken(mesh, 1, () => [{ value: ONE, grad: NO_VECTOR }])
  return broken(mesh, sidesOf(mesh).length, (at) => at.hats.map((hat) => at.jet(hat)))
}

/** Lagrange's polynomials through the Gauss points of the interval from 0 to 1. */
export function throughGaussPoints(count: number, x: Expr): Expr[] {
  const nodes = gaussLegendre(count).map(({ at }) => at)
  return nodes.map((own, i) =>
    product(nodes.toSpliced(i, 1).map((other) => f`(${x} - ${other}) / ${own - other}`)),
  )
}

/** Of a polynomial of that degree in each of a and b, by its values at Gauss points, along a first. */
export function tensorShapes(degree: number, a: Expr, b: Expr): Expr[] {
  const [along, across] = [a, b].map((one) => throughGaussPoints(degree + 1, one))
  return across.flatMap((second) => along.map((first) => multiply(first, second)))
}

/** Polynomials of any degree in each direction, in each rectangle apart from its neighbours. */
export const tensorProducts = (mesh: ElementMesh, degree: number): Space =>
  broken(mesh, (degree + 1) ** 2, (at) =>
    tensorShapes(degree, at.local[0], at.local[1]).map((one) => at.jet(one)),
  )

/** The fields of Raviart and Thomas (1977), each cell apart from its neighbours. Traces join them. */
export function fluxes(mesh: ElementMesh, index: 0 | 1): Space {
  const axes = upTo(mesh.dimension)
  const perSimplex = index === 0 ? mesh.dimension + 1 : mesh.dimension * (mesh.dimension + 2)
  return broken(mesh, hasSquares(mesh) ? 2 * (index + 1) * (index + 2) : perSimplex, (at) => {
    const x = axes.map((axis) => f`${at.local[axis]} - 0.5`)
    const along = (axis: number, size: Expr) => vector((other) => (other === axis ? size : ZERO))
    const powers = (axis: number, highest: number) =>
      upTo(highest + 1).map((n) => product(upTo(n).map(() => x[axis])))
    const simplex = [
      ...axes.flatMap((axis) => (index === 0 ? [ONE] : [ONE, ...x]).map((one) => along(axis, one))),
      ...(index === 0 ? [ONE] : x).map((one) => vector((axis) => multiply(one, x.at(axis) ?? ZERO))),
    ]
    const square = [0, 1].flatMap((axis) =>
      powers(axis, index + 1).flatMap((own) =>
        powers(1 - axis, index).map((other) => along(axis, multiply(own, other))),
      ),
    )
    const parts = [0, 1, 2].map((axis) =>
      at.byShape(...([simplex, square].map((all) => all.map((one) => one[axis])) as [Expr[], Expr[]])),
    )
    return parts[0].map((_, one) => at.flux(vector((axis) => parts[axis][one])))
  })
}

/** Constant or linear on each face. A face's first unknown is its mean. */
export function traces(mesh: ElementMesh, degree: 0 | 1): Space {
  const { dimension, faces } = mesh
  const perFace = degree === 0 ? 1 : dimension
  const { size, numbers } = numbered(faces.count, isGrid(mesh) ? mesh.twins?.faces : undefined)
  const byCell = padded(mesh, mesh.cellFaces).flat()
  const unknowns = Int32Array.from(
    byCell.flatMap((face) => upTo(perFace).map((one) => perFace * numbers[face] + one)),
  )
  // Of the axes, all but the one nearest to the normal serve as coordinates on a face.
  const axesOf = (face: number) =>
    (dimension === 3 ? [0, 1, 2] : [0, 2]).sort(
      (a, b) => Math.abs(faces.normals[3 * face + a]) - Math.abs(faces.normals[3 * face + b]),
    )
  const scales = upTo(perFace - 1).map((one) =>
    [0, 1, 2].map((axis) =>
      faces.measures.map((measure, face) =>
        axesOf(face)[one] === axis ? measure ** (1 / (1 - dimension)) : 0,
      ),
    ),
  )
  const centres = [0, 1, 2].map((axis) => partOf(faces.centres, axis))
  const sides = sidesOf(mesh)
  return {
    ...{ size: size * perFace, perCell: sides.length * perFace, unknowns },
    shapes(at) {
      const slope = (scale: Float64Array[]) =>
        sum(at.position.map((x, axis) => f`${at.face(scale[axis])} * (${x} - ${at.face(centres[axis])})`))
      return sides
        .flatMap((side) => (side === at.side ? [ONE, ...scales.map(slope)] : upTo(perFace).map(() => ZERO)))
        .map((value) => ({ value, grad: NO_VECTOR }))
    },
  }
}

import { FACE_CORNERS } from './cell-shapes.ts'
import { cross, difference, dot, meanOf, pointAt, scaled } from './points.ts'
import type { Point, ViewMesh } from './view-mesh.ts'

/** The faces of a mesh, each once. Those of a flat mesh are edges. */
export interface ElementFaces {
  readonly count: number
  /** `dimension` points for each face. */
  readonly corners: Int32Array
  readonly from: Int32Array
  /** -1 on the boundary. */
  readonly to: Int32Array
  /** m or m² */
  readonly measures: Float64Array
  /** x, y and z of the unit normal that points out of `from`. */
  readonly normals: Float64Array
  readonly centres: Float64Array
}

/** Triangles and quadrilaterals in the x-z plane, or tetrahedra. In metres, with z up. */
export interface ElementMesh {
  readonly dimension: 2 | 3
  /** Of cells. */
  readonly count: number
  readonly points: Float64Array
  /** Cell c has `corners[cornerStarts[c]]` up to `cornerStarts[c + 1]`, anticlockwise or right-handed. */
  readonly cornerStarts: Int32Array
  readonly corners: Int32Array
  /** Laid out as `corners`: the edge from each corner to the next, or the triangle opposite to it. */
  readonly cellFaces: Int32Array
  /** m² or m³ */
  readonly measures: Float64Array
  /** x, y and z of each centroid. */
  readonly centres: Float64Array
  readonly faces: ElementFaces
  readonly cellGroups: ReadonlyMap<string, readonly number[]>
  /** Named boundaries, and named lines or surfaces inside. */
  readonly faceGroups: ReadonlyMap<string, readonly number[]>
  readonly view: ViewMesh
}

export interface MeshParts {
  readonly dimension: 2 | 3
  readonly points: Float64Array
  /** The corners of each cell, in either sense of rotation. */
  readonly cells: readonly (readonly number[])[]
  readonly cellGroups?: ReadonlyMap<string, readonly number[]>
  /** The corners of each face in a group. */
  readonly faceGroups?: ReadonlyMap<string, readonly (readonly number[])[]>
}

/** A part that cannot be in a mesh. The message continues "The element ...". */
export class MeshFault extends Error {
  /** The corners, as they were given. */
  readonly part: readonly number[]

  constructor(part: readonly number[], cause: string) {
    super(cause)
    this.part = part
  }
}

/** A cell whose measure is below this share of its longest edge's square or cube is flat but for rounding. */
const FLAT = 1e-12

const signedArea = (a: Point, b: Point, c: Point) => -cross(difference(b, a), difference(c, a))[1] / 2
const signedVolume = ([a, b, c, d]: Point[]) =>
  dot(cross(difference(b, a), difference(c, a)), difference(d, a)) / 6

function measureCell({ dimension, points }: MeshParts, given: readonly number[]) {
  const at = given.map((corner) => pointAt(points, corner))
  const size = Math.max(...at.map((point) => Math.hypot(...difference(point, at[0]))))
  // One measure for each corner: all have one sign only if the cell is convex.
  const turns =
    dimension === 3
      ? [signedVolume(at)]
      : at.map((point, k) => signedArea(point, at[(k + 1) % at.length], at[(k + 2) % at.length]))
  const sense = Math.sign(turns[0])
  if (!turns.every((turn) => sense * turn > FLAT * size ** dimension)) {
    const isQuadrilateral = turns.length === 4
    throw new MeshFault(given, isQuadrilateral ? 'is flat or not convex' : 'is flat')
  }
  const corners = sense > 0 ? given : dimension === 2 ? given.toReversed() : [0, 2, 1, 3].map((k) => given[k])
  if (turns.length < 4) return { corners, measure: sense * turns[0], centre: meanOf(at) }
  const halves = [meanOf([at[0], at[1], at[2]]), meanOf([at[2], at[3], at[0]])]
  const total = turns[0] + turns[2]
  const centre = meanOf([
    scaled(halves[0], (2 * turns[0]) / total),
    scaled(halves[1], (2 * turns[2]) / total),
  ])
  return { corners, measure: sense * total, centre }
}

/** Normal to a face, out of the cell that orders its corners, and as long as the face is large. */
function areaVector([a, b, c]: Point[], dimension: 2 | 3): Point {
  const along = difference(b, a)
  return dimension === 2 ? [along[2], 0, 0 - along[0]] : scaled(cross(along, difference(c, a)), 0.5)
}

/** Finds faces by their corners, through a chain of the faces at each lowest corner. */
class FaceFinder {
  readonly corners: number[] = []
  private readonly first: Int32Array
  private readonly next: number[] = []

  constructor(pointCount: number) {
    this.first = new Int32Array(pointCount).fill(-1)
  }

  /** -1 if there is none. */
  find(corners: readonly number[]): number {
    const has = (face: number) =>
      corners.every((_, k) => corners.includes(this.corners[face * corners.length + k]))
    let face = this.first[Math.min(...corners)] ?? -1
    while (face >= 0 && !has(face)) face = this.next[face]
    return face
  }

  add(corners: readonly number[]): number {
    const lowest = Math.min(...corners)
    this.corners.push(...corners)
    return (this.first[lowest] = this.next.push(this.first[lowest]) - 1)
  }
}

function connect(parts: MeshParts, cells: readonly (readonly number[])[]) {
  const { dimension, points } = parts
  const finder = new FaceFinder(points.length / 3)
  const [from, to, measures, normals, centres]: number[][] = [[], [], [], [], []]
  const cellFaces = cells.flatMap((corners, cell) =>
    corners.map((corner, k) => {
      const own =
        dimension === 2
          ? [corner, corners[(k + 1) % corners.length]]
          : FACE_CORNERS.tetrahedron[k].map((local) => corners[local])
      const at = own.map((point) => pointAt(points, point))
      const area = areaVector(at, dimension)
      const face = finder.find(own)
      if (face >= 0) {
        if (to[face] >= 0 || dot(area, pointAt(normals, face)) > 0)
          throw new MeshFault(parts.cells[cell], 'overlaps another')
        to[face] = cell
        return face
      }
      from.push(cell)
      to.push(-1)
      measures.push(Math.hypot(...area))
      normals.push(...scaled(area, 1 / Math.hypot(...area)))
      centres.push(...meanOf(at))
      return finder.add(own)
    }),
  )
  const faces: ElementFaces = {
    count: from.length,
    corners: Int32Array.from(finder.corners),
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    measures: Float64Array.from(measures),
    normals: Float64Array.from(normals),
    centres: Float64Array.from(centres),
  }
  return { faces, cellFaces: Int32Array.from(cellFaces), finder }
}

function packed(cells: readonly (readonly number[])[]) {
  const cornerStarts = new Int32Array(cells.length + 1)
  cells.forEach(({ length }, cell) => (cornerStarts[cell + 1] = cornerStarts[cell] + length))
  return { cornerStarts, corners: Int32Array.from(cells.flat()) }
}

/** Throws a `MeshFault` for a cell or a named face that does not fit. */
export function elementMesh(parts: MeshParts): ElementMesh {
  const { dimension, points } = parts
  const measured = parts.cells.map((corners) => measureCell(parts, corners))
  const cells = measured.map(({ corners }) => corners)
  const { faces, cellFaces, finder } = connect(parts, cells)
  const faceWith = (corners: readonly number[]) => {
    const face = corners.length === dimension ? finder.find(corners) : -1
    if (face < 0) throw new MeshFault(corners, 'is not a side of any cell')
    return face
  }
  const centres = Float64Array.from(measured.flatMap(({ centre }) => centre))
  const cellCorners = packed(cells)
  // To a view, four corners mean a polygon, so a tetrahedron goes as a collapsed hexahedron.
  const drawn = dimension === 2 ? cellCorners : packed(cells.map(([a, b, c, d]) => [a, b, c, c, d, d, d, d]))
  return {
    ...{ dimension, count: cells.length, points, ...cellCorners, cellFaces, centres, faces },
    measures: Float64Array.from(measured, ({ measure }) => measure),
    cellGroups: parts.cellGroups ?? new Map<string, number[]>(),
    faceGroups: new Map(
      [...(parts.faceGroups ?? [])].map(([name, sides]) => [name, [...new Set(sides.map(faceWith))]]),
    ),
    view: { dimension, points, ...drawn, centres, markers: [] },
  }
}

export function outerFacesOf({ faces }: ElementMesh): number[] {
  return [...faces.to.keys()].filter((face) => faces.to[face] < 0)
}

import { ValueError } from '../formula/value-error.ts'
import { MAX_CELLS } from './cell-mesh.ts'
import { elementMesh, MeshFault, type ElementMesh } from './element-mesh.ts'
import { faultAt, readGmshSections, type GmshElement, type GmshFile } from './gmsh-sections.ts'
import type { Point } from './view-mesh.ts'

/** A mesh that is thinner than this share of its size lies in a plane. */
const FLAT = 1e-9

/** A flat mesh goes into the x-z plane, with the second of its own two coordinates up. */
function upright(name: string, points: readonly Point[]): Point[] {
  const spans = [0, 1, 2].map((axis) =>
    points.reduce((span, point) => Math.max(span, Math.abs(point[axis] - points[0][axis])), 0),
  )
  const normal = spans.findLastIndex((span) => span <= FLAT * Math.max(...spans))
  if (normal < 0) {
    throw new ValueError(
      `${name} has surfaces that do not lie in one coordinate plane, and no tetrahedra.`,
      'Draw a section in the x-y plane. For a solid, mesh in 3-D and put the volume in a physical group.',
    )
  }
  const [across, up] = [0, 1, 2].filter((axis) => axis !== normal)
  return points.map((point) => [point[across], 0, point[up]])
}

/** Numbers the nodes that cells use, from zero. */
function usedNodes(name: string, { nodes }: GmshFile, cells: readonly GmshElement[]) {
  const indices = new Map<number, number>()
  const tagsByPlace = new Map<string, number>()
  const points: Point[] = []
  for (const cell of cells) {
    for (const tag of cell.nodes) {
      if (indices.has(tag)) continue
      const node = nodes.get(tag)
      if (!node) throw faultAt(name, cell.line, `The element has node ${tag}, which the file does not give.`)
      const twin = tagsByPlace.get(node.point.join())
      if (twin !== undefined) {
        throw faultAt(
          name,
          node.line,
          `Nodes ${twin} and ${tag} are in one place, so the cells around them are not joined.`,
          'Merge them with "Coherence Mesh;" in Gmsh.',
        )
      }
      tagsByPlace.set(node.point.join(), tag)
      indices.set(tag, points.push(node.point) - 1)
    }
  }
  return { indices, points }
}

/** Format 2.2 repeats an element for each group that it is in. */
function withoutRepeats(elements: readonly GmshElement[]): GmshElement[] {
  const byNodes = new Map<string, GmshElement>()
  for (const element of elements) {
    const key = element.nodes.toSorted((a, b) => a - b).join()
    const first = byNodes.get(key)
    byNodes.set(
      key,
      first ? { ...first, groups: [...new Set([...first.groups, ...element.groups])] } : element,
    )
  }
  return [...byNodes.values()]
}

/** A group without a name goes by its number. */
function grouped<T>({ names }: GmshFile, elements: readonly GmshElement[], member: (at: number) => T) {
  const groups = new Map<string, T[]>()
  for (const [at, element] of elements.entries()) {
    for (const tag of element.groups) {
      const name = names.get(`${element.dimension} ${tag}`) ?? String(tag)
      if (!groups.get(name)?.push(member(at))) groups.set(name, [member(at)])
    }
  }
  return groups
}

/** Reads a text mesh of format 2.2 or 4.1. `name` is for messages. A solid mesh keeps z up. */
export function parseGmsh(name: string, text: string, metresPerUnit: number): ElementMesh {
  const file = readGmshSections(name, text)
  const dimension = file.elements.some((element) => element.dimension === 3) ? 3 : 2
  const ofDimension = (wanted: number) => file.elements.filter((element) => element.dimension === wanted)
  const cells = withoutRepeats(ofDimension(dimension))
  const sides = ofDimension(dimension - 1).filter(({ groups }) => groups.length > 0)
  if (cells.length === 0) {
    throw new ValueError(
      `${name} has no triangles, quadrilaterals or tetrahedra.`,
      'Mesh in 2-D or 3-D, and put the surface or volume in a physical group so that Gmsh saves it.',
    )
  }
  if (cells.length > MAX_CELLS)
    throw new ValueError(
      `${name} has ${cells.length} cells, and the limit is ${MAX_CELLS}.`,
      'Use larger cells.',
    )

  const { indices, points } = usedNodes(name, file, cells)
  const lines = new Map<readonly number[], number>()
  const cornersOf = ({ nodes, line }: GmshElement) => {
    const corners = nodes.map((tag) => indices.get(tag) ?? -1)
    lines.set(corners, line)
    return corners
  }
  const placed = dimension === 2 ? upright(name, points) : points
  try {
    return elementMesh({
      dimension,
      points: Float64Array.from(placed.flat(), (coordinate) => coordinate * metresPerUnit),
      cells: cells.map(cornersOf),
      cellGroups: grouped(file, cells, (cell) => cell),
      faceGroups: grouped(file, sides, (side) => cornersOf(sides[side])),
    })
  } catch (error) {
    if (!(error instanceof MeshFault)) throw error
    const mend = 'Mend the geometry there in Gmsh, and mesh again.'
    throw faultAt(name, lines.get(error.part) ?? 1, `The element ${error.message}.`, mend)
  }
}

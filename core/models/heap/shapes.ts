import { formatQuantity } from '../../formula/kinds.ts'
import { centreOf, edgesOf, type CellMesh } from '../../mesh/cell-mesh.ts'
import { parseGmsh } from '../../mesh/gmsh.ts'
import { latticeMesh, type LatticeShape, type OpenFace } from '../../mesh/lattice.ts'
import { twoPointMesh, type OuterFace } from '../../mesh/two-point.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { InputError, located } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import type { HeapInput } from './schema.ts'

/** Lengths that differ by less than this share of the height are equal but for rounding in the case. */
export const SLACK = 1e-3
/** rad; a mean skewness above this costs two-point fluxes a few percent. */
const SKEWED = 0.1

/** The cells of a heap, whatever their source. */
export interface Shape {
  readonly mesh: CellMesh
  readonly openFaces: readonly OpenFace[]
  /** Of the base and the top. */
  readonly heights: readonly [number, number]
  /** How much higher a face's `to` cell counts for gravity. */
  rise(face: number): number
  /** Nothing for a point outside. `belongs` tells the heights of cells that may count. */
  weightsAt(point: Point, belongs: (height: number) => boolean): ReadonlyMap<number, number> | undefined
}

type LatticeInput = Exclude<HeapInput['geometry'], { shape: 'mesh' }>

export const partsOf = (length: number, size: number) => Math.max(1, Math.round(length / size))
const divided = (length: number, size: number) =>
  Array<number>(partsOf(length, size)).fill(length / partsOf(length, size))

/** The lengths along x and y under the flat top, each with the size of its cells. */
function outline(geometry: LatticeInput, { display }: HeapInput) {
  const { cellSize, height } = geometry
  const run = 'slope' in geometry ? 1 / Math.tan(geometry.slope) : 0
  function top(base: number): number {
    if (base - 2 * run * height > SLACK * height) return base - 2 * run * height
    const least = formatQuantity(2 * run * height, 'length', display)
    throw new InputError(
      ['geometry', 'base'],
      'The slopes meet, and leave no flat top to irrigate.',
      `Make the base wider than ${least}, or the slopes steeper.`,
    )
  }
  switch (geometry.shape) {
    case 'column': {
      const width = geometry.diameter ?? 1
      return { run, size: Infinity, along: [width], across: geometry.diameter ? (Math.PI * width) / 4 : 1 }
    }
    case 'dripper': {
      const radius = geometry.spacing / Math.sqrt(Math.PI)
      if (geometry.wettedRadius < radius * (1 - SLACK)) {
        return {
          run,
          size: cellSize,
          along: [geometry.wettedRadius, radius - geometry.wettedRadius],
          across: 'rings' as const,
        }
      }
      throw new InputError(
        ['geometry', 'wettedRadius'],
        "The spot covers the dripper's whole area.",
        'Make it smaller, or use a column.',
      )
    }
    case 'pad':
      return {
        run,
        size: geometry.cellWidth ?? cellSize,
        along: [top(geometry.base[0])],
        across: [top(geometry.base[1])],
      }
    default:
      return {
        run,
        size: cellSize,
        along: [top('base' in geometry ? geometry.base : geometry.width)],
        across: geometry.length,
      }
  }
}

/** `levels` are heights at which a row of cells must end. */
export function latticeShape(
  geometry: LatticeInput,
  levels: readonly number[],
  input: HeapInput,
  scope: Scope,
): Shape {
  const { cellSize, height } = geometry
  const { run, size, along, across } = outline(geometry, input)
  const ends = [...levels, height]
    .sort((a, b) => a - b)
    .filter((end, at, all) => end - (all[at - 1] ?? 0) > SLACK * height)
  const bands = ends.map((end, at) => end - (ends[at - 1] ?? 0))
  const parts = (lengths: readonly number[], of: number) =>
    lengths.reduce((count, length) => count + partsOf(length, of), 0)
  const rows = parts(bands, cellSize)
  const flank = run > 0 ? rows + 1 : 0
  const cells =
    rows * (parts(along, size) + flank) * (typeof across === 'object' ? parts(across, size) + flank : 1)
  scope.room.require(['geometry', 'cellSize'], cells)
  if (rows < 4)
    scope.warn(
      ['geometry', 'cellSize'],
      `With ${rows} in the height, cells are too few to show when solution arrives.`,
    )

  const cut = (lengths: readonly number[], of: number) => lengths.flatMap((length) => divided(length, of))
  const shape: LatticeShape = {
    run,
    rowHeights: cut(bands, cellSize),
    topWidths: cut(along, size),
    across: typeof across === 'object' ? cut(across, size) : across,
  }
  const mesh = latticeMesh(shape)
  const tops = [along, ...(typeof across === 'object' ? [across] : [])].map(
    (lengths) => edgesOf(lengths)[lengths.length],
  )
  const heightOf = (cell: number) => centreOf(mesh, cell).z
  return {
    mesh,
    openFaces: mesh.openFaces,
    heights: [0, height],
    rise: (face) => heightOf(mesh.faces.to[face]) - heightOf(mesh.faces.from[face]),
    weightsAt(point, belongs) {
      const [z, slack] = [point[2], SLACK * height]
      const isUnder = (top: number, axis: number) =>
        Math.abs(point[axis] - top / 2 - run * height) <= top / 2 + run * (height - z) + slack
      return z >= 0 && z <= height + slack && tops.every(isUnder)
        ? mesh.cellsAround(point, belongs)
        : undefined
    },
  }
}

/** By its group's name if it has one, and else by the way it faces. */
function sideOf({ groups, normal }: OuterFace): OpenFace['side'] | undefined {
  const names = groups.map((name) => name.toLowerCase())
  if (names.includes('top')) return 'top'
  if (names.includes('base') || names.includes('bottom')) return 'base'
  if (names.includes('slope') || names.includes('slopes')) return 'slope'
  if (Math.abs(normal[2]) < 0.02) return undefined
  return normal[2] < 0 ? 'base' : normal[2] > 0.98 ? 'top' : 'slope'
}

export function importedShape(
  geometry: Extract<HeapInput['geometry'], { shape: 'mesh' }>,
  scope: Scope,
): Shape {
  const path = ['geometry', 'file']
  const elements = located(path, () => parseGmsh(geometry.file, scope.readFile(geometry.file), geometry.unit))
  if (elements.dimension === 3 && geometry.length !== 1)
    scope.warn(['geometry', 'length'], 'It has no effect on a solid mesh.')
  const mesh = twoPointMesh(elements, geometry.length)
  const openFaces = mesh.outerFaces.flatMap((face): OpenFace[] => {
    const { cell, area, distance, normal } = face
    const side = sideOf(face)
    return side
      ? [{ cell, side, area, distance, planArea: area * Math.abs(normal[2]), rise: distance * normal[2] }]
      : []
  })
  for (const side of ['top', 'base']) {
    if (openFaces.some((face) => face.side === side && face.planArea > 0)) continue
    throw new InputError(
      path,
      `The mesh has no ${side} that faces ${side === 'top' ? 'up' : 'down'}.`,
      `Put its faces in a group named "${side}". The last coordinate is up.`,
    )
  }
  if (mesh.skewness > SKEWED) {
    const angle = formatQuantity(mesh.skewness, 'angle', 'metric')
    scope.warn(
      path,
      `Its faces are skewed by ${angle} on average. Flow by gravity stays exact; flow by suction or pressure does not, however fine the mesh.`,
    )
  }
  const levels = mesh.view.points.filter((_, at) => at % 3 === 2)
  const { fromDistance, toDistance } = mesh.faces
  return {
    mesh,
    openFaces,
    heights: [levels.reduce((a, b) => Math.min(a, b)), levels.reduce((a, b) => Math.max(a, b))],
    rise: (face) => (fromDistance[face] + toDistance[face]) * mesh.normalZ[face],
    weightsAt(point) {
      const cell = mesh.cellContaining(point)
      return cell === undefined ? undefined : new Map([[cell, 1]])
    },
  }
}

import { formatQuantity } from '../../../formula/kinds.ts'
import type { ElementMesh } from '../../../mesh/element-mesh.ts'
import { cellContaining } from '../../../mesh/face-mesh.ts'
import { parseGmsh } from '../../../mesh/gmsh.ts'
import { rectangleMesh, trapezoidMesh } from '../../../mesh/regular-meshes.ts'
import type { Point } from '../../../mesh/view-mesh.ts'
import { InputError, located } from '../../schema/input-error.ts'
import type { Scope } from '../../schema/scope.ts'
import type { HeapInput } from '../schema.ts'
import { partsOf } from '../shapes.ts'

export interface Probe {
  readonly name: string
  readonly point: Point
  readonly cell: number
}

export interface Domain {
  readonly mesh: ElementMesh
  /** m; by which the volumes of a flat mesh are multiplied. */
  readonly thickness: number
  readonly probes: readonly Probe[]
  /** Continues a sentence after "at". */
  readonly place: (point: Point) => string
}

function triangles({ room }: Scope, base: number, top: number, height: number, size: number): ElementMesh {
  room.require(['geometry', 'cellSize'], partsOf(height, size) * partsOf(top, size) * (1 + base / top))
  return trapezoidMesh(base, top, height, size)
}

function rectangles(
  { room }: Scope,
  width: number,
  height: number,
  columns: number,
  rows: number,
): ElementMesh {
  room.require(['geometry', 'cellSize'], columns * rows)
  return rectangleMesh(width, height, columns, rows)
}

function meshOf({ geometry, display, method }: HeapInput, scope: Scope) {
  switch (geometry.shape) {
    case 'column': {
      const { diameter, height, cellSize } = geometry
      const mesh = rectangles(scope, diameter ?? 1, height, 1, partsOf(height, cellSize))
      const faceGroups = new Map([...mesh.faceGroups].filter(([side]) => side === 'top' || side === 'bottom'))
      return {
        mesh: { ...mesh, faceGroups, view: { ...mesh.view, dimension: 1, profileAxis: 2 } } as const,
        thickness: diameter === undefined ? 1 : (Math.PI * diameter) / 4,
      }
    }
    case 'rectangle': {
      const { width, height, cellSize, length } = geometry
      const mesh =
        method === 'mixed-fv'
          ? triangles(scope, width, width, height, cellSize)
          : rectangles(scope, width, height, partsOf(width, cellSize), partsOf(height, cellSize))
      return { mesh, thickness: length }
    }
    case 'trapezoid': {
      const { base, height, slope, cellSize, length } = geometry
      const flanks = (2 * height) / Math.tan(slope)
      if (base - flanks > 1e-3 * height)
        return { mesh: triangles(scope, base, base - flanks, height, cellSize), thickness: length }
      throw new InputError(
        ['geometry', 'base'],
        'The slopes meet, and leave no flat top to irrigate.',
        `Make the base wider than ${formatQuantity(flanks, 'length', display)}, or the slopes steeper.`,
      )
    }
    case 'mesh': {
      const { file, unit, length } = geometry
      const mesh = located(['geometry', 'file'], () => parseGmsh(file, scope.readFile(file), unit))
      if (mesh.dimension === 3 && length !== 1)
        scope.warn(['geometry', 'length'], 'It has no effect on a solid mesh.')
      return { mesh, thickness: mesh.dimension === 3 ? 1 : length }
    }
    default:
      throw new InputError(
        ['geometry', 'shape'],
        `Method ${method} cannot honour the shape ${geometry.shape}.`,
        'Give a column, rectangle, trapezoid or mesh, or use method: fv.',
      )
  }
}

function probeAt(mesh: ElementMesh, name: string, given: number | readonly number[]): Probe {
  const coordinates = [given].flat()
  const { dimension } = mesh.view
  if (coordinates.length !== dimension) {
    const form = ['one height', '[x, height]', '[x, y, height]'][dimension - 1]
    throw new InputError(['probes', name], 'The probe has the wrong number of coordinates.', `Write ${form}.`)
  }
  const x = dimension === 1 ? mesh.centres[0] : coordinates[0]
  const point: Point = [x, dimension === 3 ? coordinates[1] : 0, coordinates[dimension - 1]]
  const cell = cellContaining(mesh, point)
  if (cell !== undefined) return { name, point, cell }
  throw new InputError(
    ['probes', name],
    'The probe lies outside the ore.',
    'Measure x from the left toe, and the height from the base.',
  )
}

export function readDomain(input: HeapInput, scope: Scope): Domain {
  const { mesh, thickness } = meshOf(input, scope)
  const axes = [[2], [0, 2], [0, 1, 2]][mesh.view.dimension - 1]
  return {
    ...{ mesh, thickness },
    probes: Object.entries(input.probes ?? {}).map(([name, given]) => probeAt(mesh, name, given)),
    place: (point) =>
      axes
        .map(
          (axis) =>
            `${['x =', 'y =', 'height'][axis]} ${formatQuantity(point[axis], 'length', input.display)}`,
        )
        .join(', '),
  }
}

import { constant, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { formatQuantity, type UnitSystem } from '../../formula/kinds.ts'
import { productOf } from '../../maths/sums.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { cellsAround, type FaceMesh } from '../../mesh/face-mesh.ts'
import { parseGmsh } from '../../mesh/gmsh.ts'
import { pointAt } from '../../mesh/points.ts'
import { tetrahedralBox } from '../../mesh/regular-meshes.ts'
import { brickMesh, cutGrid, gridMesh, spaced } from '../../mesh/tensor-meshes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { placedLaw } from '../schema/block-law.ts'
import { InputError, located, type Path } from '../schema/input-error.ts'
import type { Property } from '../schema/property.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { GeometryInput } from './geometry-schema.ts'

/** Into what a method has a rectangle and a box divided. */
export interface CellKinds {
  readonly flat: 'rectangles' | 'triangles'
  readonly solid: 'bricks' | 'tetrahedra'
}

/** Of the widest cell of a grid to its narrowest. Beyond it, rounding spoils the flow. */
const MOST_GRADING = 1e6
const RADIAL_SIDES: Partial<Record<string, string>> = { left: 'inner', right: 'outer' }

export function readMeshFile(geometry: GeometryInput, scope: Scope): ElementMesh | undefined {
  if (geometry.shape !== 'mesh') return undefined
  const { file, unit } = geometry
  const mesh = located(['geometry', 'file'], () => parseGmsh(file, scope.readFile(file), unit))
  const flatKey = (['thickness', 'plane'] as const).find((key) => geometry[key] !== undefined)
  if (mesh.dimension === 2 || !flatKey) return mesh
  throw new InputError(['geometry', flatKey], `A solid mesh has no ${flatKey}.`, 'Remove it.')
}

function gridOf(
  geometry: Exclude<GeometryInput, { shape: 'mesh' }>,
  { flat, solid }: CellKinds,
  { room }: Scope,
): FaceMesh {
  const parts = geometry.shape === 'box' ? (solid === 'bricks' ? 1 : 6) : flat === 'rectangles' ? 1 : 2
  room.require(['geometry', 'cells'], parts * productOf(geometry.cells))
  if (geometry.shape === 'box') {
    const [xs, ys, zs] = geometry.size.map((size, axis) => spaced(0, size, geometry.cells[axis]))
    return solid === 'bricks' ? brickMesh([xs, ys, zs]) : tetrahedralBox(geometry.size, geometry.cells)
  }
  const [first, last, height] =
    geometry.shape === 'radial' ? [...geometry.radii, geometry.height] : [0, ...geometry.size]
  if (last <= first)
    throw new InputError(['geometry', 'radii'], 'The radii do not rise.', "Give the well's radius first.")
  const { cells, growth } = geometry
  if (growth.some((ratio, axis) => Math.abs(Math.log(ratio)) * (cells[axis] - 1) > Math.log(MOST_GRADING)))
    throw new InputError(
      ['geometry', 'growth'],
      'The widest cell is over a million times the narrowest.',
      'Give a growth nearer to 1.',
    )
  const [xs, zs] = [spaced(first, last, cells[0], growth[0]), spaced(0, height, cells[1], growth[1])]
  const mesh = flat === 'rectangles' ? gridMesh(xs, zs) : cutGrid(xs, zs, 'rising')
  if (geometry.shape === 'rectangle') return mesh
  return {
    ...mesh,
    faceGroups: new Map([...mesh.faceGroups].map(([side, faces]) => [RADIAL_SIDES[side] ?? side, faces])),
  }
}

/** The mesh, and the case's own coordinates in it. A flat mesh lies in the x-z plane whatever they are called. */
export class Domain {
  readonly mesh: FaceMesh
  /** The name of each coordinate, and its axis in the mesh. */
  readonly axes: ReadonlyMap<string, number>
  readonly isRadial: boolean
  private readonly thickness: number
  private readonly scope: Scope
  private readonly display: UnitSystem

  constructor(
    input: { geometry: GeometryInput; display: UnitSystem },
    scope: Scope,
    cells: CellKinds,
    fromFile?: ElementMesh,
  ) {
    const { geometry } = input
    const mesh = geometry.shape === 'mesh' ? fromFile : gridOf(geometry, cells, scope)
    if (!mesh) throw new Error('The mesh file has not been read.')
    this.mesh = mesh
    this.scope = scope
    this.display = input.display
    this.isRadial = geometry.shape === 'radial'
    const flat = geometry.shape === 'rectangle' || geometry.shape === 'mesh' ? geometry : undefined
    this.thickness = flat?.thickness ?? 1
    const second = this.isRadial || flat?.plane === 'vertical' ? 'z' : 'y'
    this.axes = new Map(Object.entries(mesh.dimension === 3 ? { x: 0, y: 1, z: 2 } : { x: 0, [second]: 2 }))
  }

  /** m; what a flat mesh stands for, normal to its plane. One in a solid. */
  depth(x: Expr): Expr {
    return this.isRadial ? f`${2 * Math.PI} * ${x}` : constant(this.thickness)
  }

  depthAt([x]: Point): number {
    return this.depth(constant(x)).value
  }

  /** The case's coordinates of a position, for a formula. */
  named<Value>(position: readonly Value[]): Record<string, Value> {
    return Object.fromEntries([...this.axes].map(([name, axis]) => [name, position[axis]]))
  }

  /** Continues a sentence after "at". */
  describe(point: Point): string {
    return [...this.axes]
      .map(([name, axis]) => `${name} = ${formatQuantity(point[axis], 'length', this.display)}`)
      .join(', ')
  }

  /** A property of the place, and of any `others`. */
  law(property: Property, others: readonly string[] = []): Law {
    return placedLaw(property, this.scope, [...this.axes.keys(), ...others])
  }

  /** At the centre of each cell, checked. */
  tabulate(property: Property | undefined, otherwise = 0): Float64Array {
    const { measures, centres } = this.mesh
    if (!property) return measures.map(() => otherwise)
    const law = this.law(property)
    if (law.variables.length === 0) return new Float64Array(measures.length).fill(law.checkedAt({}, ''))
    return measures.map((_, cell) => this.checked(law, pointAt(centres, cell)))
  }

  checked(law: Law, point: Point, others: Record<string, number> = {}): number {
    return law.checkedAt({ ...this.named(point), ...others }, ` at ${this.describe(point)}`)
  }

  pointOf(given: readonly number[], path: Path): Point {
    if (given.length === this.axes.size)
      return given.length === 3 ? pointAt(given, 0) : [given[0], 0, given[1]]
    throw new InputError(
      path,
      'The point has the wrong number of coordinates.',
      `Write [${[...this.axes.keys()].join(', ')}].`,
    )
  }

  /** The point, and the cells that hold or touch it. */
  locate(given: readonly number[], path: Path): { point: Point; cells: number[] } {
    const point = this.pointOf(given, path)
    const cells = cellsAround(this.mesh, point)
    if (cells.length > 0) return { point, cells }
    throw new InputError(
      path,
      `${this.describe(point)} lies outside the domain.`,
      'Move it inside, or onto the boundary.',
    )
  }
}

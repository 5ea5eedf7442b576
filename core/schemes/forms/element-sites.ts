import { partialDerivative } from '../../formula/derivative.ts'
import {
  dot,
  isZero,
  less,
  lift,
  multiply,
  select,
  sum,
  symbol,
  ZERO,
  type Expr,
} from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { shapeOf } from '../../mesh/quadrature-rules.ts'
import { partOf, Sites, type Changing, type Context } from './sites.ts'
import { inverted, NO_VECTOR, times, vector, type Tensor, type Vector } from './tensors.ts'

/** A function's value and gradient. For a flux, its divergence and the vector itself. */
export interface Jet {
  readonly value: Expr
  readonly grad: Vector
}

export const partsOf = ({ value, grad }: Jet): Expr[] => [value, ...grad]
export const asFlux = ({ value, grad }: Jet) => ({ div: value, vector: grad })

export interface Space {
  readonly size: number
  /** How many functions a cell has. A cell with fewer has zeros for the rest. */
  readonly perCell: number
  /** Those of each cell. Left out if they simply follow one another. */
  readonly unknowns?: Int32Array
  shapes(at: ElementSites): Jet[]
}

/** A function of a space. */
export class Field implements Changing {
  readonly space: Space
  readonly values: Float64Array
  /** The values of each cell, side by side. */
  readonly byCell: Float64Array

  constructor({ arena }: Context, space: Space, values = arena.doubles(space.size)) {
    this.space = space
    this.values = values
    this.byCell = space.unknowns ? arena.doubles(space.unknowns.length) : values
  }

  gather(): void {
    const { byCell, values } = this
    const { unknowns } = this.space
    if (unknowns) for (let at = 0; at < unknowns.length; at++) byCell[at] = values[unknowns[at]]
  }
}

/** For each site: its cell, its reference coordinates, its weight and, on a side, its face. */
export interface Layout {
  readonly cells: number[]
  readonly local: [number[], number[], number[]]
  /** In the reference cell; on a side, in metres. */
  readonly weights: number[]
  readonly faces: number[]
}

const cornerData = new WeakMap<ElementMesh, { corners: Float64Array; isSquare: Float64Array }>()

function cornersByCell(mesh: ElementMesh) {
  let found = cornerData.get(mesh)
  if (found) return found
  found = { corners: new Float64Array(12 * mesh.count), isSquare: new Float64Array(mesh.count) }
  for (let cell = 0; cell < mesh.count; cell++) {
    found.isSquare[cell] = Number(shapeOf(mesh, cell) === 'square')
    for (let slot = mesh.cornerStarts[cell], at = 12 * cell; slot < mesh.cornerStarts[cell + 1]; slot++)
      for (let axis = 0; axis < 3; axis++) found.corners[at++] = mesh.points[3 * mesh.corners[slot] + axis]
  }
  cornerData.set(mesh, found)
  return found
}

/** Sites in the cells of a mesh or on their sides. Geometry and shape functions are formulas of `local`. */
export class ElementSites extends Sites {
  readonly mesh: ElementMesh
  readonly position: Vector
  readonly weight: Expr
  readonly local: Vector
  /** The linear or bilinear function of each corner. */
  readonly hats: Expr[]
  /** On a side: out of the cell. */
  readonly normal: Vector = NO_VECTOR
  readonly faces: Int32Array
  /** Which side of its cell every site is on, if all are on the same. */
  readonly side?: number
  /** Whoever moves the sites rewrites these, and `cells`. */
  readonly coordinates: readonly Float64Array[]
  readonly weights: Float64Array
  private readonly isSquare: Expr
  private readonly slopes: ((of: Expr) => Expr)[]
  private readonly tangents: Tensor
  private readonly duals: Tensor
  private readonly determinant: Expr
  private readonly jets = { trial: new Map<Field, Jet>(), test: new Map<Field, Jet>() }
  private readonly tabulated = new Map<Space, Jet[]>()

  constructor(
    context: Context,
    mesh: ElementMesh,
    layout: Layout,
    how: { side?: number; moves?: boolean } = {},
  ) {
    super(context, layout.cells)
    this.mesh = mesh
    this.side = how.side
    this.faces = context.arena.integers(layout.faces)
    const stored = (values: number[]) => context.copyOf(Float64Array.from(values))
    const read = (values: Float64Array) =>
      this.columns({ values, width: 1 }, 1, how.moves ? { values } : undefined)[0]
    this.coordinates = layout.local.slice(0, mesh.dimension).map(stored)
    this.weights = stored(layout.weights)
    const [a, b, c] = (this.local = vector((axis) =>
      axis < mesh.dimension ? read(this.coordinates[axis]) : 0,
    ))
    this.slopes = this.local.map((one) => (isZero(one) ? () => ZERO : partialDerivative(one)))

    const { corners, isSquare } = cornersByCell(mesh)
    this.isSquare = less(0, this.cell(isSquare))
    this.hats = this.byShape([f`1 - ${a} - ${b} - ${c}`, a, b, c].slice(0, mesh.dimension + 1), [
      f`(1 - ${a}) * (1 - ${b})`,
      f`${a} * (1 - ${b})`,
      f`${a} * ${b}`,
      f`(1 - ${a}) * ${b}`,
    ])
    const given = this.columns({ values: context.copyOf(corners), width: 12, via: this.cells }, 12)
    this.position = vector((axis) => {
      if (axis === 1 && mesh.dimension === 2) return 0
      const offsets = this.hats
        .slice(1)
        .map((hat, k) => f`${hat} * (${given[3 * k + 3 + axis]} - ${given[axis]})`)
      return sum([given[axis], sum(offsets)])
    })
    const tangent = (along: number) => vector((axis) => this.slopes[along](this.position[axis]))
    // With -y as its third direction, a flat cell is right-handed and one metre thick.
    const third = mesh.dimension === 3 ? tangent(2) : vector((axis) => (axis === 1 ? -1 : 0))
    this.tangents = [tangent(0), tangent(1), third]
    ;({ inverse: this.duals, determinant: this.determinant } = inverted(this.tangents))
    this.weight = multiply(read(this.weights), layout.faces.length > 0 ? 1 : this.determinant)
    if (layout.faces.length === 0) return
    const { from, normals } = mesh.faces
    const sense = this.data(
      Float64Array.from(layout.faces, (face, at) => (from[face] === this.cells[at] ? 1 : -1)),
    )
    this.normal = times(
      sense,
      vector((axis) => this.face(partOf(normals, axis))),
    )
  }

  /** Data that never change, one value for each face. */
  face(values: Float64Array): Expr {
    return this.data(values, this.faces)
  }

  /** One list of formulas in simplices and another in quadrilaterals. */
  byShape(simplex: readonly Expr[], square: readonly Expr[]): Expr[] {
    if (this.isSquare.op === 'constant') return [...(this.isSquare.value ? square : simplex)]
    return square.map((one, at) => select(this.isSquare, one, simplex.at(at) ?? 0))
  }

  /** Of a formula of the reference coordinates. */
  jet(value: Expr): Jet {
    const slopes = this.slopes.map((slope) => slope(value))
    return {
      value,
      grad: vector((axis) => sum(slopes.map((slope, at) => multiply(slope, this.duals[at][axis])))),
    }
  }

  /** Piola's transformation of a reference field, which keeps the flow through each side. */
  flux(reference: Vector): Jet {
    const share = f`1 / ${this.determinant}`
    const carried = vector((axis) =>
      sum(reference.map((part, at) => multiply(part, this.tangents[at][axis]))),
    )
    const divergence = sum(reference.map((part, at) => this.slopes[at](part)))
    return { value: multiply(share, divergence), grad: times(share, carried) }
  }

  shapes(space: Space): Jet[] {
    let shapes = this.tabulated.get(space)
    if (!shapes) this.tabulated.set(space, (shapes = space.shapes(this)))
    return shapes
  }

  of(field: Field): Jet {
    return this.symbolsFor(field, 'trial')
  }

  /** The test function of the equation that an unknown field has. */
  test(field: Field): Jet {
    return this.symbolsFor(field, 'test')
  }

  values(fields: readonly Field[]): Expr[] {
    return fields.map((field) => this.of(field).value)
  }

  private symbolsFor(field: Field, role: 'trial' | 'test'): Jet {
    let jet = this.jets[role].get(field)
    if (jet) return jet
    const { perCell } = field.space
    const shapes = this.shapes(field.space).map(partsOf)
    const coefficients = this.columns(
      { values: field.byCell, width: perCell, via: this.cells },
      perCell,
      field,
    )
    const [value, x, y, z] = [0, 1, 2, 3].map((part) => {
      const whole = dot(
        shapes.map((shape) => shape[part]),
        coefficients,
      )
      if (isZero(whole)) return lift(0)
      const standIn = symbol(role)
      if (role === 'trial') this.definitions.set(standIn, whole)
      return standIn
    })
    this.jets[role].set(field, (jet = { value, grad: [x, y, z] }))
    return jet
  }
}

import { partialDerivative } from '../../formula/derivative.ts'
import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { LinearMethod } from '../../linear/linear-solver.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import type { Place } from '../forms/sites.ts'
import { length, tensor, type Tensor, type Vector } from '../forms/tensors.ts'

// On a flat mesh, every law and flow holds for the whole depth: the thickness of a layer, or 2πr round an axis.
// So no scheme knows of either. Heat is one more component, counted in kelvins times volumes of the liquid.

/** ∂(R c)/∂t + div(u c − D ∇c) = s + wells. `c` lists the values of all components. */
export interface Component {
  /** For messages. */
  readonly label: string
  /** A value that counts as large. */
  readonly scale: number
  initial(at: Place): Expr
  /** R */
  capacity(at: Place): Expr
  /** D */
  dispersion(at: Place, u: Vector, c: readonly Expr[]): Tensor
  /** s */
  source(at: Place, c: readonly Expr[]): Expr
}

export interface Carried {
  /** Whether the boundary is held at the value. If not, it is that of the liquid which enters. */
  readonly isFixed: boolean
  value(at: Point, time: number): number
}

/** Outer faces with one condition. Those in no patch are closed. */
export interface Patch {
  readonly faces: readonly number[]
  /** For each face, either the pressure on it or the flow out of it per unit of its measure. */
  readonly flow: { pressure(at: Point): number } | { readonly outflows: readonly number[] }
  readonly carried: readonly Carried[]
}

export interface Well {
  readonly cells: readonly number[]
  /** m³/s into each. */
  readonly rates: readonly number[]
  readonly feed: readonly ((time: number) => number)[]
}

/** Patches and then wells are the openings of the domain, and have the same order in every stage. */
export interface Conditions {
  readonly patches: readonly Patch[]
  readonly wells: readonly Well[]
}

/** Darcy's law is resistance · u + ∇p = force, axis by axis, and div u is what the wells supply. */
export interface TransportProblem<Mesh extends FaceMesh = ElementMesh> {
  readonly mesh: Mesh
  readonly components: readonly Component[]
  readonly linearSolver: LinearMethod
  /** Those of the present stage. */
  conditions(): Conditions
  resistance(at: Place, c: readonly Expr[]): Vector
  force(at: Place, c: readonly Expr[]): Vector
  /** A spread source of liquid, as a manufactured solution needs. What it carries is part of s. */
  supply?(at: Place): Expr
  /** In place of Darcy's law. It passes the patches that have a pressure. */
  velocity?(at: Place): Vector
}

export const isSealed = ({ patches }: Conditions): boolean => patches.every(({ flow }) => 'outflows' in flow)

/** d I + α_T |u| I + (α_L − α_T) u uᵀ / |u| (Bear 1972). */
export function bearTensor(
  u: Vector,
  diffusion: Expr | number,
  along: Expr | number,
  across: Expr | number,
): Tensor {
  const speed = length(u)
  const [everyWay, extra] = [f`${diffusion} + ${across} * ${speed}`, f`(${along} - ${across}) / ${speed}`]
  return tensor((i, j) => f`${i === j ? everyWay : 0} + ${extra} * (${u[i]} * ${u[j]})`)
}

/** |∂s/∂c| of a component by its own value, which must be a symbol. An explicit step has to resolve it. */
export function stiffness(
  { components }: TransportProblem<FaceMesh>,
  at: Place,
  c: readonly Expr[],
  k: number,
): Expr {
  return f`abs(${partialDerivative(c[k])(components[k].source(at, c))})`
}

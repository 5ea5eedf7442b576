import { partialDerivative } from '../../formula/derivative.ts'
import { dot, lift, ONE, substitution, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { cutGrid, spaced } from '../../mesh/tensor-meshes.ts'
import type { Place } from '../../schemes/forms/sites.ts'
import { applied, isotropic, NO_VECTOR, times, vector, type Vector } from '../../schemes/forms/tensors.ts'
import {
  bearTensor,
  type Carried,
  type Component,
  type Conditions,
  type Patch,
  type TransportProblem,
} from '../../schemes/transport/problem.ts'
import { atTime, divergenceOf, gradientOf, T, X, Y, Z } from './exact-fields.ts'

// What the transport papers' cases are built from. A paper's second coordinate is z on a flat mesh.

/** A formula of X, Y, Z and T as a law. */
export const lawOf =
  (formula: Operand) =>
  (at: Place): Expr =>
    substitution((one) => [...at.position, at.time][[X, Y, Z, T].indexOf(one)])(lift(formula))
export const vectorLaw =
  (of: readonly Operand[]) =>
  (at: Place): Vector =>
    vector((axis) => lawOf(of[axis])(at))
/** The field at time zero. */
export const atStart = (formula: Expr) => lawOf(atTime(formula, 0))

export const ANYWHERE: Place = { position: [X, Y, Z], time: T, cell: (values) => lift(values[0]) }

export function component(laws: Partial<Component>): Component {
  const none = { initial: () => ZERO, source: () => ZERO, dispersion: () => isotropic(0) }
  return { label: 'c', scale: 1, capacity: () => ONE, ...none, ...laws }
}

type Rest = Partial<Omit<TransportProblem, 'mesh' | 'conditions' | 'components'> & Conditions>

/** Sealed, and of unit resistance, unless `rest` says otherwise. */
export function problemOn<Mesh extends FaceMesh>(
  mesh: Mesh,
  components: readonly Component[],
  rest: Rest = {},
): TransportProblem<Mesh> {
  const { patches = [], wells = [], ...laws } = rest
  const conditions = { patches, wells }
  return {
    mesh,
    components,
    linearSolver: 'auto',
    conditions: () => conditions,
    resistance: () => vector(() => 1),
    force: () => NO_VECTOR,
    ...laws,
  }
}

const carrying =
  (isFixed: boolean) =>
  (value: number | Carried['value']): Carried => ({
    isFixed,
    value: typeof value === 'number' ? () => value : value,
  })
export const [fixed, fed] = [carrying(true), carrying(false)]

export const sideOf = (mesh: FaceMesh, ...names: string[]): number[] =>
  names.flatMap((name) => mesh.faceGroups.get(name) ?? [])
/** Faces that a given velocity may pass. */
export const open = (faces: readonly number[], ...carried: Carried[]): Patch => ({
  faces,
  carried,
  flow: { pressure: () => 0 },
})
export const closed = (faces: readonly number[], ...carried: Carried[]): Patch => ({
  faces,
  carried,
  flow: { outflows: faces.map(() => 0) },
})

export const unitSquare = (cells: number): ElementMesh =>
  cutGrid(spaced(0, 1, cells), spaced(0, 1, cells), 'rising')

/** The laws under which c and p solve the equations, with convection written as the scheme writes it. */
export function manufactured(
  form: 'conservative' | 'advective',
  exact: { c: Expr; p: Expr; viscosity: (c: Expr) => Expr; dispersion: Component['dispersion'] },
) {
  const { c, p, viscosity, dispersion } = exact
  const u = times(f`-1 / ${viscosity(c)}`, gradientOf(p))
  const flux = times(-1, applied(dispersion(ANYWHERE, u, [c]), gradientOf(c)))
  const carried = form === 'conservative' ? divergenceOf(times(c, u)) : dot(u, gradientOf(c))
  const source = lawOf(f`${partialDerivative(T)(c)} + ${carried} + ${divergenceOf(flux)}`)
  const flow: Rest = {
    resistance: (_, [value]) => vector(() => viscosity(value)),
    supply: lawOf(divergenceOf(u)),
  }
  return { u, flux, flow, components: [component({ initial: atStart(c), dispersion, source })] }
}

/** An injector and a producer in opposite corners of the unit square. A pore volume takes 2. */
export function wellPair<Mesh extends FaceMesh>(
  mesh: Mesh,
  initial: number,
  feed: number,
): TransportProblem<Mesh> {
  const well = (corner: number, rate: number) => {
    const isNear = (cell: number) =>
      [0, 2].every((axis) => Math.abs(mesh.centres[3 * cell + axis] - corner) < 1 / 8)
    const cells = [...mesh.measures.keys()].filter(isNear)
    return { cells, rates: cells.map((cell) => rate * mesh.measures[cell]), feed: [() => feed] }
  }
  const laws = { initial: lawOf(initial), capacity: lawOf(0.2) }
  return problemOn(
    mesh,
    [component({ ...laws, dispersion: (_, u) => bearTensor(u, 0.2e-3, 0.2e-2, 0.2e-3) })],
    {
      wells: [well(0, 6.4), well(1, -6.4)],
      resistance: (_, [c]) => vector(() => f`exp(-${c})`),
    },
  )
}

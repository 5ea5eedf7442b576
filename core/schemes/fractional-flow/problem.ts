import type { Expr } from '../../formula/expression.ts'
import type { LinearMethod } from '../../linear/linear-solver.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import type { Point } from '../../mesh/view-mesh.ts'

/** Water and air, with one set of curves of the water saturation s, from zero to one. */
export interface Fluids {
  /** Pa */
  readonly capillaryPressure: (s: Expr) => Expr
  /** Its inverse. */
  readonly saturationAt: (capillaryPressure: number) => number
  /** Relative permeability over viscosity, 1/Pa/s. */
  readonly waterMobility: (s: Expr) => Expr
  readonly airMobility: (s: Expr) => Expr
  readonly waterDensity: number
  /** At zero gauge pressure. */
  readonly airDensity: number
  /** 1/Pa, at zero gauge pressure. */
  readonly airCompressibility: number
  /** m/s², towards -z. */
  readonly gravity: number
}

export type BoundaryData = (at: Point, time: number) => number

/** A phase leaves at flux + leakance × its own pressure, in m/s. */
export interface Leak {
  readonly flux: (at: Point, time: number, face: number) => number
  readonly leakance: number
}

/** The four types of Chen and Ewing (section 7), in their order, and a base that drains by gravity alone. */
export type Condition =
  | { readonly type: 'pressures'; readonly air: BoundaryData; readonly water: BoundaryData }
  | { readonly type: 'fluxes'; readonly air: Leak; readonly water: Leak }
  | { readonly type: 'well'; readonly outflow: number; readonly saturation: number }
  | { readonly type: 'surface'; readonly air: BoundaryData; readonly water: Leak }
  | { readonly type: 'drain' }

export interface Patch {
  readonly faces: readonly number[]
  readonly condition: Condition
}

/** On a flat mesh, volumes and rates are for a thickness of one metre. */
export interface TwoPhaseProblem {
  readonly mesh: ElementMesh
  readonly fluids: Fluids
  readonly porosity: Float64Array
  readonly permeability: Float64Array
  /** Outer faces that are in no patch are closed. */
  readonly patches: readonly Patch[]
  readonly initial: { saturation(at: Point): number; airPressure(at: Point): number }
  /** kg/m³/s in each cell. */
  readonly sources?: (time: number) => { readonly water: Float64Array; readonly air: Float64Array }
  readonly linearSolver: LinearMethod
}

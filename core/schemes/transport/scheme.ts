import type { Point } from '../../mesh/view-mesh.ts'
import { SolverFailure } from '../finite-volume/integrator.ts'
import type { Conditions } from './problem.ts'

/** The rates of the last step, by component. Together they must account for the change in what is stored. */
export class Exchange {
  /** Into the domain, through each opening. */
  readonly gained: Float64Array[]
  readonly made: Float64Array

  constructor(components: number, { patches, wells }: Conditions) {
    this.gained = Array.from({ length: components }, () => new Float64Array(patches.length + wells.length))
    this.made = new Float64Array(components)
  }
}

/** A scheme's present state. Arrays are reused, and lists of them are by component. */
export interface Solution {
  readonly exchange: Exchange
  readonly work: { readonly newtonIterations: number; readonly linearIterations: number }
  /** ∫ R c */
  stored(): readonly number[]
  /** Over each cell. */
  means(): readonly Float64Array[]
  /** Those among which the highest and the lowest lie. */
  values(): readonly Float64Array[]
  /** Makes a reader of the values at a point, which lies in or between the given cells. */
  probe(point: Point, cells: readonly number[]): () => number[]
  /** By face, for outer faces: the flow out, and the mean values there. */
  boundary(): { outflows: Float64Array; values: readonly Float64Array[] }
  /** The mean over each cell of the pressure, and of the velocity along x, y and z. */
  flow(): readonly Float64Array[]
}

/** A way to take steps of a given length. */
export interface Scheme {
  readonly solution: Solution
  /** How many times longer than those of backward Euler its steps may be for the same accuracy. */
  readonly stride: number
  /** What a user should know of the results. */
  readonly remarks?: ReadonlySet<string>
  beginStage?(length: number): void
  /** Finds the flow at the start of a step, and returns the longest step that is stable in it. */
  prepare(time: number): number
  /** Returns whether the step was taken. If not, the state is as it was. */
  advance(time: number, step: number): boolean
}

/** A scheme with its choice of steps. `advance` throws a `SolverFailure` if no step can be taken. */
export interface Stepping {
  readonly solution: Solution
  readonly time: number
  readonly steps: number
  readonly cuts: number
  readonly remarks: Iterable<string>
  /** To be called once the problem's conditions are those of the stage. */
  beginStage(length: number): void
  /** Takes one step, which ends at `until` or before. */
  advance(until: number): void
}

export interface StepSettings {
  readonly duration: number
  readonly timeAccuracy: number
  readonly maxStep?: number
  /** In place of a choice by the error. */
  readonly step?: number
}

/** The error that a step of backward Euler may make in a value, as a share of its scale. */
export const STEP_TOLERANCE = 2e-4

export function requireFlow(isSolved: boolean): void {
  if (isSolved) return
  throw new SolverFailure(
    'The equations of the flow had no solution. Check that the viscosity stays above zero, or set numerics.linearSolver: direct.',
  )
}

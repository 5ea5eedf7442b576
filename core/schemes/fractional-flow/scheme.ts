import type { TotalFlow } from './total-flow.ts'

/** A way to step a `TwoPhaseProblem`. Its saturations stand in cells or at corners. */
export interface Scheme {
  readonly flow: TotalFlow
  /** x, y and z of each saturation, and the pore volume that it stands for. */
  readonly places: Float64Array
  readonly poreVolumes: Float64Array
  readonly saturations: Float64Array
  /** Their mean over each cell. */
  readonly cellSaturations: Float64Array
  /** After `attempt`: the new saturations, and the water that left through each patch in m³/s. */
  readonly trial: Float64Array
  readonly outflows: Float64Array
  /** s; beyond it, the terms that lag would be unstable. */
  readonly longestStep: number
  /** Whether diffusion has had to be added. */
  readonly hasSmeared: boolean
  readonly newtonIterations: number
  readonly linearIterations: number
  /** Tries a step that ends at `time`, and returns whether its equations were solved. */
  attempt(time: number, step: number): boolean
  accept(): void
  /** The saturation at a corner of the mesh, as weights of the scheme's own. */
  weightsAt(corner: number): ReadonlyMap<number, number>
}

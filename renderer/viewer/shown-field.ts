import type { Output } from '../../core/models/simulation.ts'

/** Values together with all that labels them, so that a label can never belong to other values. */
export interface ShownField {
  readonly output: Output
  readonly values: Float64Array
  /** SI, of the colour bar. */
  readonly range: readonly [number, number]
  /** Such as the time. */
  readonly caption: string
}

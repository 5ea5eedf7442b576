import type { z } from 'zod'
import type { CommonInput } from './schema/common.ts'
import type { Scope } from './schema/scope.ts'
import type { Simulation } from './simulation.ts'

export interface Model<Input extends CommonInput = CommonInput> {
  /** For people, such as "Heap leach". */
  readonly label: string
  readonly schema: z.ZodType<Input>
  /** Checks what the schema cannot, throwing an `InputError`. Warnings go to the scope. */
  prepare(input: Input, scope: Scope): Omit<Simulation, 'warnings'>
}

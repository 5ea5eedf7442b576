import type { z } from 'zod'
import type { CommonInput } from './schema/common.ts'
import type { Scope } from './schema/scope.ts'
import type { Simulation } from './simulation.ts'

type Heading = Pick<CommonInput, 'model' | 'title' | 'display' | 'parameters'>

export interface Model<Input extends Heading = Heading> {
  /** For people, such as "Heap leach". */
  readonly label: string
  readonly schema: z.ZodType<Input>
  /** Checks what the schema cannot, throwing an `InputError`. Warnings go to the scope. */
  prepare(input: Input, scope: Scope): Omit<Simulation, 'warnings'>
}

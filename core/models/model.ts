import type { z } from 'zod'
import type { CommonInput } from './schema/common.ts'
import type { Scope } from './schema/scope.ts'
import type { Simulation } from './simulation.ts'

type Heading = Pick<CommonInput, 'model' | 'title' | 'display' | 'parameters'>

export interface Model<Input extends Heading = Heading> {
  /** For people, such as "Heap leach". */
  readonly label: string
  readonly schema: z.ZodType<Input>
  /** The peak memory of a run for each cell, roughly and as measured. Left out by a model that limits its own size. */
  bytesPerCell?(input: Input): number
  /** Checks what the schema cannot, throwing an `InputError`. Warnings go to the scope. */
  prepare(input: Input, scope: Scope): Omit<Simulation, 'warnings'>
}

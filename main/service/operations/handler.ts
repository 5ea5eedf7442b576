import { z } from 'zod'
import { MAX_TEXT_BYTES } from '../../formats/text-file.ts'
import type { AnswerOf, Operation, RequestOf } from '../api.ts'
import type { Context } from '../context.ts'

export interface Handler<Name extends Operation> {
  readonly request: z.ZodType<RequestOf<Name>>
  answer(request: RequestOf<Name>, context: Context): AnswerOf<Name> | Promise<AnswerOf<Name>>
}

export type Handlers<Names extends Operation = Operation> = { readonly [Name in Names]: Handler<Name> }

export const nothing = z.strictObject({})
export const id = z.uuid()
export const byId = z.strictObject({ id })
export const position = z.int().nonnegative()
export const fileName = z.string().min(1).max(500)
export const namedBytes = z.strictObject({
  fileName,
  bytes: z
    .instanceof(Uint8Array)
    .refine(({ length }) => length <= MAX_TEXT_BYTES, `Larger than ${MAX_TEXT_BYTES / 1e6} MB`),
})

import { z } from 'zod'
import { isKind, type Kind } from '../../core/formula/kinds.ts'
import type { MemberResult, MemberTask } from '../../core/studies/member.ts'
import { pack, unpack } from '../store/packing.ts'

const kind = z.custom<Kind>(isKind)
/** Infinities and what is not a number too. */
const number = z.custom<number>((value) => typeof value === 'number')
const axis = z.object({ label: z.string(), kind, logarithmic: z.boolean().optional() })
const lines = z.array(
  z.object({ name: z.string(), x: axis, y: axis, points: z.array(z.tuple([number, number])) }),
)

/** What passes through Redis is checked at both ends. */
export const jobSchema: z.ZodType<{ version: string; task: MemberTask }> = z.object({
  version: z.string().max(100),
  task: z.object({
    text: z.string(),
    files: z.record(z.string(), z.string()),
    settings: z.array(z.string()).max(1000),
    wanted: z.array(z.string()).max(1000),
  }),
})

const resultSchema: z.ZodType<MemberResult> = z.object({
  ...{ failure: z.string().optional(), isRefused: z.boolean().optional(), series: lines, lines },
  values: z.array(z.object({ name: z.string(), label: z.string(), kind, value: number })),
  ...{ warnings: z.array(z.string()), imbalance: number, steps: number, seconds: number },
})

/** Packed, since JSON would not keep every number. */
export const resultToWire = (result: MemberResult): string => Buffer.from(pack(result)).toString('base64')
export const resultFromWire = (text: unknown): MemberResult =>
  resultSchema.parse(unpack(Buffer.from(String(text), 'base64')))

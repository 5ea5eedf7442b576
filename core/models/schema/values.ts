import { z } from 'zod'
import { sameDimension } from '../../formula/dimension.ts'
import { dimensionOf, type Kind } from '../../formula/kinds.ts'
import { parseQuantity } from '../../formula/units.ts'
import { ValueError } from '../../formula/value-error.ts'
import { customShapes, describe, hasLayoutOf, type Leaf, type Typical } from './field.ts'
import { InputError } from './input-error.ts'
import { checkDimension, exampleOf, readBounded, writtenText, type Bounds } from './reading.ts'

/** A schema whose value is read by a function, which throws a `ValueError` to refuse it. */
export function leaf<T>(shape: Leaf, read: (written: unknown) => T): z.ZodType<T> {
  const schema = z.unknown().transform((written, context) => {
    try {
      return read(written)
    } catch (error) {
      if (!(error instanceof ValueError)) throw error
      const path = error instanceof InputError ? [...error.path] : []
      context.addIssue({ code: 'custom', message: error.message, params: { mend: error.mend }, path })
      return z.NEVER
    }
  })
  customShapes.add(schema, { shape: () => shape })
  return schema
}

export function quantity(kind: Kind, bounds: Bounds = {}, typical?: Typical): z.ZodType<number> {
  return leaf({ type: 'quantity', kind, typical }, (written) => readBounded(written, kind, bounds))
}

/** A quantity that may be given in more than one way, as a pressure or as a head. */
export function quantityOfAny<const Kinds extends readonly Kind[]>(
  kinds: Kinds,
  bounds: Bounds,
  typical?: Typical,
): z.ZodType<{ value: number; kind: Kinds[number] }> {
  const [first, ...otherKinds] = kinds
  return leaf({ type: 'quantity', kind: first, otherKinds, typical }, (written) => {
    const text = writtenText(written, exampleOf(first))
    const { dimension } = parseQuantity(text)
    const kind = kinds.find((one) => sameDimension(dimensionOf(one), dimension)) ?? first
    checkDimension(`"${text}"`, dimension, kind, otherKinds)
    return { value: readBounded(text, kind, bounds), kind }
  })
}

/** A whole number from one up. */
export const count = leaf({ type: 'count' }, (written) => {
  const value = Number(writtenText(written, 'a whole number'))
  if (Number.isSafeInteger(value) && value >= 1) return value
  throw new ValueError(`"${String(written)}" is not a whole number above zero.`, 'Count from 1.')
})

export const text = leaf({ type: 'text' }, (written) => writtenText(written, 'a line of text'))

/** A mapping from names that the user chooses. */
export const named = <T extends z.ZodType>(value: T) => z.record(z.string(), value)

/** The option that is laid out as the value is. Unlike a union, it reports that option's own faults. */
export function either<const Options extends readonly z.ZodType[]>(
  ...options: Options
): z.ZodType<z.output<Options[number]>> {
  const schema = z.unknown().transform((written, context) => {
    const chosen = options.find((option) => hasLayoutOf(describe(option), written)) ?? options[0]
    const result = chosen.safeParse(written)
    for (const issue of result.error?.issues ?? []) context.addIssue({ ...issue })
    return result.data as z.output<Options[number]>
  })
  customShapes.add(schema, { shape: () => ({ type: 'either', options: options.map(describe) }) })
  return schema
}

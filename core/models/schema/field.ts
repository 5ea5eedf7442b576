import { z } from 'zod'
import type { Kind } from '../../formula/kinds.ts'
import type { Path } from './input-error.ts'

/** The least and greatest usual values, as they would be written in a case. */
export type Typical = readonly [low: string, high: string]

export type Leaf =
  /** A number and a unit of `kind` or `otherKinds`. For `number` and `share` the unit is optional. */
  | { type: 'quantity'; kind: Kind; otherKinds?: readonly Kind[]; typical?: Typical }
  /** A quantity, a formula of `variables`, `{ of, table }` or, if it `takesFile`, `{ file, keyword, unit }`. */
  | { type: 'property'; kind: Kind; typical?: Typical; variables: readonly string[]; takesFile?: boolean }
  | { type: 'count' }
  | { type: 'text' }

type Shape =
  | Leaf
  | { type: 'choice'; options: (string | number)[] }
  /** `others` describes keys that the user names, beside the fixed ones. */
  | { type: 'group'; fields: Record<string, Field>; others?: Field }
  /** One of several groups, told apart by the value of `key`. */
  | { type: 'variants'; key: string; options: Record<string, Field> }
  /** One of several shapes, told apart by being a single value, a list or a mapping. */
  | { type: 'either'; options: Field[] }
  | { type: 'list'; item: Field; length?: number }
  /** Keys that the user names. */
  | { type: 'map'; value: Field }

/** A schema as plain data, from which forms, messages and the case reference are made. */
export type Field = Shape & { help?: string; optional?: boolean; default?: unknown }

type Schema = z.core.$ZodType

/** What introspection cannot see: the meaning of a value that a function reads. */
export const customShapes = z.registry<{ shape: () => Shape }>()

function shapeOf(schema: Schema): Field {
  const custom = customShapes.get(schema)
  if (custom) return custom.shape()
  if (schema instanceof z.ZodOptional) return { ...describe(schema.unwrap()), optional: true }
  if (schema instanceof z.ZodPrefault || schema instanceof z.ZodDefault) {
    return { ...describe(schema.unwrap()), optional: true, default: schema.def.defaultValue }
  }
  if (schema instanceof z.ZodEnum) return { type: 'choice', options: schema.options }
  if (schema instanceof z.ZodLiteral) return { type: 'choice', options: [schema.value as string | number] }
  if (schema instanceof z.ZodRecord) return { type: 'map', value: describe(schema.valueType) }
  if (schema instanceof z.ZodArray) return { type: 'list', item: describe(schema.element) }
  if (schema instanceof z.ZodTuple) {
    return { type: 'list', item: describe(schema.def.items[0]), length: schema.def.items.length }
  }
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const key = schema.def.discriminator
    const options = (schema.options as z.ZodObject[]).map((option) => [
      (option.shape[key] as z.ZodLiteral<string>).value,
      describe(option),
    ])
    return { type: 'variants', key, options: Object.fromEntries(options) as Record<string, Field> }
  }
  if (!(schema instanceof z.ZodObject))
    throw new Error(`A schema of type ${schema._zod.def.type} has no form.`)
  const { catchall } = schema.def
  const fields = Object.entries<Schema>(schema.shape).map(([key, inner]) => [key, describe(inner)] as const)
  const others = catchall && !(catchall instanceof z.ZodNever) ? { others: describe(catchall) } : {}
  return { type: 'group', fields: Object.fromEntries(fields), ...others }
}

export function describe(schema: Schema): Field {
  const help = z.globalRegistry.get(schema)?.description
  return help === undefined ? shapeOf(schema) : { ...shapeOf(schema), help }
}

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Whether `value` is laid out as the field's values are: as a list, a mapping or a single value. */
export function hasLayoutOf(field: Field, value: unknown): boolean {
  if (field.type === 'list') return Array.isArray(value)
  if (field.type === 'property')
    return !Array.isArray(value) && !(isMapping(value) && !isPropertyMapping(value))
  if (['group', 'variants', 'map'].includes(field.type)) return isMapping(value)
  return !Array.isArray(value) && !isMapping(value)
}

const isPropertyMapping = (value: Record<string, unknown>) =>
  ['of', 'table', 'file'].some((key) => key in value)

/** The option of `variants` or `either` that a value has taken; any other field as it is. */
export function chosenField(field: Field, value: unknown): Field {
  if (field.type === 'either')
    return field.options.find((option) => hasLayoutOf(option, value)) ?? field.options[0]
  if (field.type !== 'variants' || !isMapping(value)) return field
  return Object.entries(field.options).find(([name]) => name === value[field.key])?.[1] ?? field
}

function childField(field: Field, key: string | number): Field | undefined {
  if (field.type === 'list') return field.item
  if (field.type === 'map') return field.value
  if (field.type === 'group') return Object.hasOwn(field.fields, key) ? field.fields[key] : field.others
  if (field.type !== 'variants' || key !== field.key) return undefined
  return { type: 'choice', options: Object.keys(field.options) }
}

/** The field and the value that `path` leads to in a case as it was written. */
export function fieldAt(root: Field, written: unknown, path: Path): { field?: Field; value: unknown } {
  let field: Field | undefined = chosenField(root, written)
  let value = written
  for (const key of path) {
    value = typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined
    field &&= childField(field, key)
    field &&= chosenField(field, value)
  }
  return { field, value }
}

/** A list of entries with keys may come from a spreadsheet, a column to a key. */
export const takesListFile = (field: Field): field is Extract<Field, { type: 'list' }> =>
  field.type === 'list' && field.item.type === 'group'

import type { z } from 'zod'
import type { Kind } from '../../formula/kinds.ts'
import { parseUnit, splitQuantity } from '../../formula/units.ts'
import { suggestName, ValueError } from '../../formula/value-error.ts'
import { isMapping, type Typical } from './field.ts'
import { InputError, located } from './input-error.ts'
import { checkDimension, exampleOf, readBounded, writtenText, type Bounds } from './reading.ts'
import { leaf } from './values.ts'

const MAX_TABLE_ROWS = 4000

export interface FileSource {
  readonly form: 'file'
  readonly file: string
  readonly keyword?: string
  /** From the file's numbers to SI. */
  readonly factor: number
}

type Source =
  | { readonly form: 'constant'; readonly value: number }
  | { readonly form: 'formula'; readonly text: string }
  /** The arguments stay as written until the kind of `of` is known. */
  | { readonly form: 'table'; readonly of: string; readonly rows: readonly (readonly [unknown, number])[] }
  | FileSource

interface Rules {
  readonly bounds?: Bounds
  readonly typical?: Typical
  /** The names that a formula may use; `oil.NAME` stands for a family. */
  readonly variables: readonly string[]
  readonly takesFile?: boolean
}

/** An input that may vary. A `Scope` turns it into a graph. */
export type Property = Source & { readonly kind: Kind; readonly rules: Rules }

/** `5 m/s` and `2 /d` are quantities; `5 * k` and `2 / T` are formulas. */
export function isQuantityText(text: string): boolean {
  const unit = splitQuantity(text)?.unit
  if (unit === undefined || /^[-+*^[(]/.test(unit)) return false
  if (!unit.startsWith('/')) return true
  try {
    parseUnit(unit)
    return !/^\/\s/.test(unit)
  } catch {
    return false
  }
}

function refuseOtherKeys(written: Record<string, unknown>, known: string[]): void {
  const other = Object.keys(written).find((key) => !known.includes(key))
  if (other !== undefined)
    throw new InputError([other], `"${other}" is not a key here.`, suggestName(other, known))
}

function readTable(written: Record<string, unknown>, kind: Kind, rules: Rules): Source {
  refuseOtherKeys(written, ['of', 'table'])
  const { of, table } = written
  if (typeof of !== 'string' || !Array.isArray(table) || table.length < 2 || table.length > MAX_TABLE_ROWS) {
    throw new ValueError(
      `A table needs a variable under "of", and 2 to ${MAX_TABLE_ROWS} rows under "table".`,
      `Write { of: ${rules.variables[0]}, table: [[first, value], [second, value]] }.`,
    )
  }
  const rows = table.map((row: unknown, at) =>
    located(['table', at], () => {
      if (!Array.isArray(row) || row.length !== 2) {
        throw new ValueError(
          'A row of a table holds two values.',
          `Write [${of}, value], with points for decimals.`,
        )
      }
      return [row[0] as unknown, readBounded(row[1], kind, rules.bounds)] as const
    }),
  )
  return { form: 'table', of, rows }
}

function readFileSource(written: Record<string, unknown>, kind: Kind): Source {
  refuseOtherKeys(written, ['file', 'keyword', 'unit'])
  const textAt = (key: string) => located([key], () => writtenText(written[key], `the ${key} as text`))
  const unit = located(['unit'], () => parseUnit('unit' in written ? textAt('unit') : ''))
  checkDimension('The data under "file"', unit.dimension, kind)
  const keyword = 'keyword' in written ? textAt('keyword') : undefined
  return { form: 'file', file: textAt('file'), keyword, factor: unit.factor }
}

function readSource(written: unknown, kind: Kind, rules: Rules): Source {
  if (isMapping(written)) {
    if (!('file' in written)) return readTable(written, kind, rules)
    if (rules.takesFile) return readFileSource(written, kind)
    throw new ValueError('This property cannot come from a file.', 'Give a value, a formula or a table.')
  }
  const text = writtenText(written, `${exampleOf(kind)}, or a formula`)
  if (!isQuantityText(text)) return { form: 'formula', text }
  return { form: 'constant', value: readBounded(text, kind, rules.bounds) }
}

export function property(kind: Kind, rules: Rules): z.ZodType<Property> {
  const { typical, variables, takesFile } = rules
  return leaf({ type: 'property', kind, typical, variables, takesFile }, (written) => ({
    ...readSource(written, kind, rules),
    kind,
    rules,
  }))
}

/** A property whose kind follows from the rest of the case. Forms offer it as the `usual` kind. */
export function deferredProperty(
  usual: Kind,
  rules: Rules,
): z.ZodType<{ readonly as: (kind: Kind) => Property }> {
  return leaf({ type: 'property', kind: usual, variables: rules.variables }, (written) => {
    if (!isMapping(written)) writtenText(written, `${exampleOf(usual)}, or a formula`)
    return { as: (kind) => ({ ...readSource(written, kind, rules), kind, rules }) }
  })
}

import { addressOf, i32, itemOf, type Code } from './instructions.ts'

/** Rows of `width` doubles in the arena. A width of zero gives every row the same values. */
export interface Table {
  readonly values: Float64Array
  readonly width: number
  /** If given, the kernel's row i is the table's row `via[i]`. In the arena too. */
  readonly via?: Int32Array
  /** If given, each part of the work has a copy of its own, this many doubles after the last. */
  readonly partStride?: number
}

export interface Slot {
  readonly table: Table
  readonly column: number
}

export function addressOfRow(
  { values, width, via, partStride }: Table,
  row: Code,
  part = i32.constant(0),
): Code {
  const base = i32.constant(values.byteOffset)
  return addressOf(
    partStride ? addressOf(base, part, 8 * partStride) : base,
    via ? itemOf(via, row) : row,
    8 * width,
  )
}

import { forRange, i32, type Code, type Local } from './instructions.ts'
import { integers, type NewLocal } from './module-builder.ts'
import { addressOfRow, type Slot, type Table } from './table.ts'

/** Rows that are fetched at a time. Their tables must fit in the second-level cache. */
export const BATCH = 128
const LINE_BYTES = 64
/** A smaller table stays in the cache anyway. */
const LEAST_BYTES = 1 << 15

/**
 * Reads a word of each cache line that a batch of rows will use. A long kernel waits for its misses one by one,
 * while these short loops have many under way at once; WebAssembly has no prefetch. The sum of the words is
 * stored at `bin`, or the compiler would drop the loads.
 */
export function readAhead(slots: readonly Slot[], [from, to]: Local[], bin: Code, newLocal: NewLocal): Code {
  const offsets = new Map<Table, number[]>()
  for (const { table, column } of slots) {
    // Rows reached by way of a list are mostly those of neighbours, which are in the cache already.
    if (table.via || table.width === 0 || table.values.byteLength < LEAST_BYTES) continue
    offsets.set(table, [...(offsets.get(table) ?? []), 8 * column])
  }
  if (offsets.size === 0) return []
  const [row, address, sum] = integers(3, newLocal)
  const loops = [...offsets].map(([table, used]) => {
    const sorted = used.toSorted((a, b) => a - b)
    let last = -Infinity
    const apart = sorted.filter((offset, at) => {
      if (at + 1 < sorted.length && sorted[at + 1] - last <= LINE_BYTES) return false
      last = offset
      return true
    })
    const reads = apart.map((offset) => sum.set(i32.add(sum.get, i32.load(address.get, offset))))
    const step = Math.max(1, Math.floor(LINE_BYTES / (8 * table.width)))
    return forRange(row, from.get, to.get, [address.set(addressOfRow(table, row.get)), reads], step)
  })
  return [loops, i32.store(bin, sum.get)]
}

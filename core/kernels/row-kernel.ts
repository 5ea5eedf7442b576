import type { Expr } from '../formula/expression.ts'
import type { Arena } from './arena.ts'
import { defineElementaryFunctions, type ElementaryFunctions } from './elementary-functions.ts'
import { call, choose, forRange, i32, pair, type Code, type Local } from './instructions.ts'
import { integers, ModuleBuilder, type NewLocal } from './module-builder.ts'
import { BATCH, readAhead } from './read-ahead.ts'
import { shareTerms, type Term } from './shared-terms.ts'
import { addressOfRow, type Slot, type Table } from './table.ts'

export type { Slot, Table }

export interface Result extends Slot {
  readonly value: Expr
  /** Adds to what the slot holds. Rows may then share a slot. */
  readonly accumulates?: boolean
}

/** Formulas to evaluate for each row of some tables. */
export interface RowKernel {
  readonly name: string
  readonly inputs: ReadonlyMap<Expr, Slot>
  readonly results: readonly Result[]
}

/** Evaluates rows `from` up to, and not including, `to`. */
export type CompiledKernel = (from: number, to: number) => void

interface Context {
  readonly arena: Arena
  readonly functions: ElementaryFunctions
  readonly number: (value: number) => Code
}

const overlap = (a: Float64Array, b: Float64Array) =>
  a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength

/** Writes the code of terms, keeping one that is read again in a local until its last reader. */
function termWriter(context: Context, load: (symbol: Expr) => Code, newLocal: NewLocal) {
  const held = new Map<Term, Local>()
  const free: Local[] = []

  function compute({ op, args, leaf }: Term): Code {
    if (leaf) return op === 'constant' ? context.number(leaf.value) : load(leaf)
    switch (op) {
      case 'select':
        return pair.select(write(args[1]), write(args[2]), write(args[0]))
      case 'negate':
      case 'sqrt':
        return pair[op](write(args[0]))
      case 'add':
      case 'subtract':
      case 'multiply':
      case 'divide':
      case 'less':
      case 'min':
      case 'max':
      case 'and':
      case 'andNot':
        return pair[op](write(args[0]), write(args[1]))
      default:
        return call(context.functions[op as keyof ElementaryFunctions], args.map(write))
    }
  }

  /** Must be called in the order in which the code will run. */
  function write(term: Term): Code {
    term.readers--
    let holder = held.get(term)
    if (holder) {
      if (term.readers === 0) free.push(holder)
      return holder.get
    }
    const code = compute(term)
    if (term.readers === 0 || term.op === 'constant') return code
    held.set(term, (holder = free.pop() ?? newLocal('pair')))
    return holder.tee(code)
  }

  return write
}

/** Joins results that lie side by side in a row, which are then stored at once. */
function inNeighbouringPairs(results: readonly Result[]): Result[][] {
  const groups: Result[][] = []
  const single = new Map<Table, Map<number, Result[]>>()
  for (const result of results) {
    const { table, column, accumulates } = result
    const columns = single.get(table) ?? new Map<number, Result[]>()
    single.set(table, columns)
    const before = columns.get(column - 1)
    if (before?.length === 1 && before[0].accumulates === accumulates) before.push(result)
    else columns.set(column, groups[groups.push([result]) - 1])
  }
  return groups
}

/** Two rows at a time, one in each lane. After an odd count the spare lane writes to a bin. */
function writeKernel(
  context: Context,
  kernel: RowKernel,
  [from, end, part]: Local[],
  newLocal: NewLocal,
): Code {
  const [row, next, isFull, to] = integers(4, newLocal)
  const used: Slot[] = [...kernel.results]
  const widest = kernel.results.reduce((width, { column }) => Math.max(width, column + 2), 0)
  const bin = i32.constant(context.arena.doubles(widest).byteOffset)
  const head: Code[] = [
    isFull.set(i32.less(next.tee(i32.add(row.get, i32.constant(1))), to.get)),
    next.set(choose(isFull.get, next.get, row.get)),
  ]

  const cursors = new Map<Table, { low: Code; high: Code; highTarget: Code }>()
  function cursor(table: Table) {
    let found = cursors.get(table)
    if (!found) {
      const [low, high, target] = [newLocal('i32'), newLocal('i32'), newLocal('i32')]
      const locate = (index: Code) => addressOfRow(table, index, part.get)
      head.push(
        low.set(locate(row.get)),
        high.set(locate(next.get)),
        target.set(choose(isFull.get, high.get, bin)),
      )
      cursors.set(table, (found = { low: low.get, high: high.get, highTarget: target.get }))
    }
    return found
  }

  function load(symbol: Expr): Code {
    const slot = kernel.inputs.get(symbol)
    if (!slot) throw new Error(`Kernel "${kernel.name}" has no input for the symbol "${symbol.name}".`)
    const { low, high } = cursor(slot.table)
    const offset = 8 * slot.column
    used.push(slot)
    const { width, via } = slot.table
    const apart = pair.loadHigh(high, pair.loadLow(low, offset), offset)
    const code =
      width === 0 ? pair.loadBoth(low, offset) : width === 1 && !via ? pair.load(low, offset) : apart
    if (!kernel.results.some(({ table }) => overlap(table.values, slot.table.values))) return code
    // The kernel overwrites this table, so read it before anything is stored.
    const early = newLocal('pair')
    head.push(early.set(code))
    return early.get
  }

  const write = termWriter(context, load, newLocal)
  const values = [newLocal('pair'), newLocal('pair')]
  const groups = inNeighbouringPairs(kernel.results)
  const terms = shareTerms(groups.flat().map((result) => result.value)).reverse()
  const stores = groups.map((group) => {
    const { table, column, accumulates } = group[0]
    const { low, highTarget } = cursor(table)
    const offset = 8 * column
    const lanes = [low, highTarget].map((address, lane) => {
      const isPair = group.length === 2
      const value = isPair ? pair.zip(lane, values[0].get, values[1].get) : values[0].get
      const stored = accumulates
        ? pair.add(value, (isPair ? pair.load : pair.loadBoth)(address, offset))
        : value
      return isPair ? pair.store(address, stored, offset) : pair.storeLane(lane, address, stored, offset)
    })
    return [group.map((_, at) => values[at].set(write(terms.pop() as Term))), lanes]
  })
  const batch = [
    to.set(i32.add(from.get, i32.constant(BATCH))),
    to.set(choose(i32.less(to.get, end.get), to.get, end.get)),
    readAhead(used, [from, to], bin, newLocal),
    forRange(row, from.get, to.get, [head, stores], 2),
  ]
  return forRange(from, from.get, end.get, batch, BATCH)
}

/** Constants live in memory, from where a pair loads faster than it is built in a register. */
function constantPool(arena: Arena): (value: number) => Code {
  const codes = new Map<number, Code>()
  let page = arena.doubles(0)
  return (value) => {
    let code = codes.get(value)
    if (code === undefined) {
      if (page.length === 0) page = arena.doubles(512)
      page.fill(value, 0, 2)
      codes.set(value, (code = pair.load(i32.constant(0), page.byteOffset)))
      page = page.subarray(2)
    }
    return code
  }
}

/** Adds kernels to a module, as functions of the first row, the end and the part. Returns their indices. */
export function defineKernels(module: ModuleBuilder, arena: Arena, kernels: readonly RowKernel[]): number[] {
  const number = constantPool(arena)
  const context = { arena, number, functions: defineElementaryFunctions(module, number) }
  return kernels.map((kernel) =>
    module.define(kernel.name, ['i32', 'i32', 'i32'], [], (range, newLocal) =>
      writeKernel(context, kernel, range, newLocal),
    ),
  )
}

/** Compiles kernels into one module of WebAssembly SIMD. */
export function compileKernels(arena: Arena, kernels: readonly RowKernel[]): CompiledKernel[] {
  const module = new ModuleBuilder()
  const indices = defineKernels(module, arena, kernels)
  const routines = module.instantiate(arena)
  return indices.map((index) => routines[index])
}

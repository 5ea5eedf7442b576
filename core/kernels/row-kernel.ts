import type { Expr } from '../formula/expression.ts'
import type { Arena } from './arena.ts'
import { defineElementaryFunctions, type ElementaryFunctions } from './elementary-functions.ts'
import { addressOf, call, choose, forRange, i32, pair, type Code, type Local } from './instructions.ts'
import { ModuleBuilder, type NewLocal } from './module-builder.ts'
import { shareTerms, type Term } from './shared-terms.ts'

/** Rows of `width` doubles in the arena. A width of zero gives every row the same values. */
export interface Table {
  readonly values: Float64Array
  readonly width: number
  /** If given, the kernel's row i is the table's row `via[i]`. In the arena too. */
  readonly via?: Int32Array
}

export interface Slot {
  readonly table: Table
  readonly column: number
}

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

/** Two rows at a time, one in each lane. After an odd count the spare lane repeats a row and writes to a bin. */
function writeKernel(context: Context, kernel: RowKernel, [from, to]: Local[], newLocal: NewLocal): Code {
  const [row, next, isFull] = [newLocal('i32'), newLocal('i32'), newLocal('i32')]
  const widest = kernel.results.reduce((width, { column }) => Math.max(width, column + 1), 0)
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
      const locate = (index: Code) =>
        addressOf(
          i32.constant(table.values.byteOffset),
          table.via ? i32.load(addressOf(i32.constant(table.via.byteOffset), index, 4)) : index,
          8 * table.width,
        )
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
    const code =
      slot.table.width === 0
        ? pair.loadBoth(low, offset)
        : pair.loadHigh(high, pair.loadLow(low, offset), offset)
    if (!kernel.results.some(({ table }) => overlap(table.values, slot.table.values))) return code
    // The kernel overwrites this table, so read it before anything is stored.
    const early = newLocal('pair')
    head.push(early.set(code))
    return early.get
  }

  const write = termWriter(context, load, newLocal)
  const value = newLocal('pair')
  const terms = shareTerms(kernel.results.map((result) => result.value))
  const stores = kernel.results.map(({ table, column, accumulates }, index) => {
    const { low, highTarget } = cursor(table)
    const lanes = [low, highTarget].map((address, lane) => {
      const stored = accumulates ? pair.add(value.get, pair.loadBoth(address, 8 * column)) : value.get
      return pair.storeLane(lane, address, stored, 8 * column)
    })
    return [value.set(write(terms[index])), lanes]
  })
  return forRange(row, from.get, to.get, [head, stores], 2)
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

/** Compiles kernels into one module of WebAssembly SIMD. */
export function compileKernels(arena: Arena, kernels: readonly RowKernel[]): CompiledKernel[] {
  const module = new ModuleBuilder()
  const number = constantPool(arena)
  const context = { arena, number, functions: defineElementaryFunctions(module, number) }
  const indices = kernels.map((kernel) =>
    module.define(kernel.name, ['i32', 'i32'], [], (range, newLocal) =>
      writeKernel(context, kernel, range, newLocal),
    ),
  )
  const routines = module.instantiate(arena)
  return indices.map((index) => routines[index])
}

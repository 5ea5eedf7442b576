import { constant, folder, substitution, symbol, type Expr } from '../../formula/expression.ts'
import { Arena } from '../../kernels/arena.ts'
import {
  compileKernels,
  type CompiledKernel,
  type Result,
  type Slot,
  type Table,
} from '../../kernels/row-kernel.ts'
import { vector, type Vector } from './tensors.ts'

/** What the kernels of one run share. */
export class Context {
  readonly arena = new Arena()
  readonly time = this.arena.doubles(1)
  readonly step = this.arena.doubles(1)
  newtonIterations = 0
  linearIterations = 0
  private readonly copies = new Map<Float64Array, Float64Array>()

  /** Data that never change, where kernels can read them. */
  copyOf(values: Float64Array): Float64Array {
    let copy = this.copies.get(values)
    if (!copy) {
      this.copies.set(values, (copy = this.arena.doubles(values.length)))
      copy.set(values)
    }
    return copy
  }
}

/** What a law may know of where and when it is taken. */
export interface Place {
  readonly position: Vector
  readonly time: Expr
  /** Data that never change, one value for each cell. */
  cell(values: Float64Array): Expr
}

export const atTime = (at: Place, time: Expr): Place => ({
  ...{ position: at.position, time },
  cell: (values) => at.cell(values),
})

/** Values that the host or a solver may change. `gather` brings them to where kernels read them. */
export interface Changing {
  readonly values: Float64Array
  gather?(): void
}

export interface Program {
  /** The arrays whose change would change the results. */
  readonly inputs: readonly Float64Array[]
  run(): void
}

/** Places at which formulas are taken together by generated code, each in a cell of a mesh. */
export abstract class Sites implements Place {
  abstract readonly position: Vector
  /** The length, area or volume that a site stands for. */
  abstract readonly weight: Expr
  readonly context: Context
  readonly count: number
  readonly cells: Int32Array
  readonly time: Expr
  readonly step: Expr
  /** Symbols that stand for longer formulas until a kernel is compiled. */
  protected readonly definitions = new Map<Expr, Expr>()
  private readonly slots = new Map<Expr, Slot & { source?: Changing }>()
  private readonly known = new Map<object, Expr[]>()

  constructor(context: Context, cells: ArrayLike<number>) {
    this.context = context
    this.count = cells.length
    this.cells = context.arena.integers(cells)
    this.time = this.shared(context.time)
    this.step = this.shared(context.step)
  }

  cell(values: Float64Array): Expr {
    return this.data(values, this.cells)
  }

  /** Values that never change: one for each site, or those that `via` picks. Equal ones fold into formulas. */
  data(values: Float64Array, via?: Int32Array): Expr {
    if (values.every((value) => value === values[0])) return constant(values.at(0) ?? 0)
    return this.columns({ values: this.context.copyOf(values), width: 1, via }, 1)[0]
  }

  /** An array of the arena that may change: one value for each site, or those that `via` picks. */
  variable(values: Float64Array, via?: Int32Array): Expr {
    return this.columns({ values, width: 1, via }, 1, { values })[0]
  }

  /** One value of the arena for all sites. */
  shared(values: Float64Array): Expr {
    return this.columns({ values, width: 0 }, 1, { values })[0]
  }

  /** The kernel is compiled when it first runs. */
  compile(written: readonly Result[]): Program {
    const expanded = substitution((one) => this.definitions.get(one))
    const results = written.map((result) => ({ ...result, value: expanded(result.value) }))
    const inputs = new Map<Expr, Slot>()
    const used = new Set<Changing>()
    const visit = folder<true>((node, inner) => {
      const slot = this.slots.get(node)
      if (slot) inputs.set(node, slot)
      if (slot?.source) used.add(slot.source)
      node.args.forEach((arg) => inner(arg))
      return true
    })
    for (const { value } of results) visit(value)
    let kernel: CompiledKernel | undefined
    return {
      inputs: [...used].map(({ values }) => values),
      run: () => {
        if (results.length === 0) return
        kernel ??= compileKernels(this.context.arena, [{ name: 'sites', inputs, results }])[0]
        for (const source of used) source.gather?.()
        kernel(0, this.count)
      },
    }
  }

  /** An array is read one way only at one set of sites. */
  protected columns(table: Table, count: number, source?: Changing): Expr[] {
    let symbols = this.known.get(table.values)
    if (!symbols) {
      this.known.set(table.values, (symbols = Array.from({ length: count }, () => symbol('input'))))
      symbols.forEach((one, column) => this.slots.set(one, { table, column, source }))
    }
    return symbols
  }
}

/** From a list of x, y and z. */
export const partOf = (list: Float64Array, axis: number): Float64Array =>
  Float64Array.from({ length: list.length / 3 }, (_, at) => list[3 * at + axis])

/** Sites given by their positions, which need no element. */
export class PointSites extends Sites {
  readonly position: Vector
  readonly weight: Expr

  constructor(context: Context, cells: ArrayLike<number>, positions: Float64Array, weights?: Float64Array) {
    super(context, cells)
    this.position = vector((axis) => this.data(partOf(positions, axis)))
    this.weight = weights ? this.data(weights) : constant(1)
  }
}

import type { Arena } from '../../kernels/arena.ts'
import { SparseSystem, type SolverChoice } from '../sparse-system.ts'
import type { CellEquations } from './cell-equations.ts'
import type { Field } from './element-sites.ts'

/** Of a correction, so that balances close to rounding. */
const TOLERANCE = 1e-11

/** Which fields' equations have slopes by which, once the first `own` are eliminated. */
function afterElimination(couples: readonly (readonly boolean[])[], own: number): boolean[][] {
  const filled = couples.map((row) => [...row])
  for (let k = 0; k < own; k++)
    for (const row of filled.slice(k + 1))
      if (row[k]) filled[k].forEach((does, column) => (row[column] ||= does))
  return filled
}

/** The sparse equations of the unknowns that cells share. Fields with one array of values are one unknown. */
export class SharedSystem {
  readonly system: SparseSystem
  readonly change: Float64Array
  /** The value that an unknown is given in place of its equation, or NaN. */
  readonly fixed: Float64Array
  private readonly offsets = new Map<Float64Array, number>()
  private readonly equations: CellEquations
  private readonly first: number
  /** The row of each shared unknown of each cell. */
  private readonly rows: Int32Array
  /** The places in a cell's matrix that can be other than zero, and their entries of the system by cell. */
  private readonly places: Int32Array
  private readonly entries: Int32Array

  /** The first `own` of the fields have been eliminated. */
  constructor(
    arena: Arena,
    equations: CellEquations,
    fields: readonly Field[],
    own: number,
    solver: SolverChoice,
  ) {
    const { cells, size, starts } = equations
    this.equations = equations
    const first = (this.first = starts[own])
    const width = size - first
    const rows = (this.rows = new Int32Array(cells * width))
    const fieldOf: number[] = []
    let count = 0
    for (let at = own; at < fields.length; at++) {
      const { values, space } = fields[at]
      const offset = this.offsets.get(values) ?? (count += values.length) - values.length
      this.offsets.set(values, offset)
      for (let i = 0; i < space.perCell; i++) {
        const column = fieldOf.push(at) - 1
        for (let cell = 0, slot = i; cell < cells; cell++, slot += space.perCell)
          rows[cell * width + column] = offset + (space.unknowns?.[slot] ?? slot)
      }
    }
    const couples = afterElimination(equations.couples, own)
    const pairs = fieldOf.flatMap((a, i) => fieldOf.flatMap((b, j) => (couples[a][b] ? [[i, j]] : [])))
    const [from, to] = [0, 1].map((end) =>
      new Int32Array(cells * pairs.length).map(
        (_, at) => rows[Math.floor(at / pairs.length) * width + pairs[at % pairs.length][end]],
      ),
    )
    this.system = new SparseSystem(arena, count, { from, to }, solver)
    this.places = Int32Array.from(pairs, ([i, j]) => (first + i) * size + first + j)
    this.entries = from.map((row, at) => this.system.entry(row, to[at]))
    this.change = new Float64Array(count)
    this.fixed = new Float64Array(count).fill(NaN)
  }

  rowOf({ values }: Field, unknown: number): number {
    return (this.offsets.get(values) ?? NaN) + unknown
  }

  takeMatrices(): void {
    const { system, places, entries } = this
    const { cells, size, matrices } = this.equations
    system.clear()
    for (let cell = 0, at = 0; cell < cells; cell++) {
      const first = cell * size * size
      for (let place = 0; place < places.length; place++)
        system.addAt(entries[at++], matrices[first + places[place]])
    }
  }

  /** Moves the fields by Newton's change, and leaves it in each cell in place of the residuals. */
  solve(): boolean {
    const { system, rows, change, fixed, first } = this
    const { cells, size, residuals } = this.equations
    system.rightSide.fill(0)
    for (let cell = 0, at = 0; cell < cells; cell++)
      for (let i = first; i < size; i++) system.rightSide[rows[at++]] -= residuals[cell * size + i]
    for (const [values, offset] of this.offsets)
      for (let at = 0; at < values.length; at++) system.fix(offset + at, fixed[offset + at] - values[at])
    if (!system.solve(change.fill(0), TOLERANCE)) return false
    for (const [values, offset] of this.offsets)
      for (let at = 0; at < values.length; at++) values[at] += change[offset + at]
    for (let cell = 0, at = 0; cell < cells; cell++)
      for (let i = first; i < size; i++) residuals[cell * size + i] = change[rows[at++]]
    return true
  }
}

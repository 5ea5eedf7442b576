import type { SolverChoice } from '../sparse-system.ts'
import { CellEquations, type Term } from './cell-equations.ts'
import { eliminate, recover, reduce } from './condensation.ts'
import type { Field } from './element-sites.ts'
import { SharedSystem } from './shared-system.ts'
import type { Context } from './sites.ts'
import { Watch } from './watch.ts'

const MAX_ITERATIONS = 25
/** Of the largest unknown of a field. Newton's next change would be about its square. */
const SETTLED = 1e-8

export interface WeakForm {
  /** Unknown fields that are eliminated cell by cell, fluxes first. */
  readonly own?: readonly Field[]
  /** Unknown fields that couple the cells, and how their equations are solved. */
  readonly shared?: { readonly fields: readonly Field[]; readonly solver: SolverChoice }
  readonly terms: readonly Term[]
}

/** Solves a weak form for its unknown fields by Newton's method, in one pass if it is linear. */
export class WeakProblem {
  readonly fields: readonly Field[]
  readonly equations: CellEquations
  readonly shared?: SharedSystem
  private readonly context: Context
  private readonly own: readonly Field[]
  private readonly ownSize: number
  private readonly isLinear: boolean
  private readonly matrixInputs: Watch
  private data?: Watch

  constructor({ own = [], shared, terms }: WeakForm) {
    this.context = terms[0].at.context
    this.own = own
    this.fields = [...own, ...(shared?.fields ?? [])]
    this.equations = new CellEquations(this.fields, terms)
    this.ownSize = this.equations.starts.at(own.length) ?? this.equations.size
    this.shared =
      shared && new SharedSystem(this.context.arena, this.equations, this.fields, own.length, shared.solver)
    const inputs = this.equations.inputsOf('matrices')
    this.isLinear = this.fields.every(({ values }) => !inputs.includes(values))
    this.matrixInputs = new Watch(inputs)
  }

  /** Gives a shared unknown its value, in place of its equation. */
  fix(field: Field, unknown: number, value: number): void {
    if (this.shared) this.shared.fixed[this.shared.rowOf(field, unknown)] = value
  }

  freeAll(): void {
    this.shared?.fixed.fill(NaN)
  }

  /** After `solve`: what the equation of a fixed unknown leaves over, which is the supply that holds it. */
  supplyTo(field: Field, unknown: number): number {
    const { shared } = this
    return shared ? -shared.system.residual(shared.rowOf(field, unknown), shared.change) : 0
  }

  /** Whether anything but the unknowns has changed since this was last asked. */
  hasNewData(): boolean {
    const isUnknown = (input: Float64Array) => this.fields.some(({ values }) => values === input)
    const inputs = () => this.equations.inputsOf('residuals').filter((input) => !isUnknown(input))
    this.data ??= new Watch([...inputs(), ...(this.shared ? [this.shared.fixed] : [])])
    return this.data.hasChanged()
  }

  /** Starts from the fields' present values, and returns whether it succeeded. */
  solve(): boolean {
    const { equations, shared, ownSize, context } = this
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (this.matrixInputs.hasChanged()) {
        equations.evaluate('matrices')
        eliminate(equations, ownSize)
        shared?.takeMatrices()
      }
      equations.evaluate('residuals')
      reduce(equations, ownSize)
      if (shared) {
        const before = shared.system.iterations
        const isSolved = shared.solve()
        context.linearIterations += shared.system.iterations - before
        context.newtonIterations++
        if (!isSolved) return false
      }
      recover(equations, ownSize)
      this.moveOwn()
      if (this.isLinear || this.hasSettled()) return true
    }
    return false
  }

  private moveOwn(): void {
    const { cells, size, starts, residuals: changes } = this.equations
    for (let field = 0; field < this.own.length; field++) {
      const { values, space } = this.own[field]
      for (let cell = 0, at = 0; cell < cells; cell++)
        for (let i = 0; i < space.perCell; i++) values[at++] += changes[cell * size + starts[field] + i]
    }
  }

  /** A cell's own unknowns follow the shared ones, which alone are judged. */
  private hasSettled(): boolean {
    const { shared } = this
    return this.fields.slice(this.own.length).every((field) => {
      let [size, change] = [0, 0]
      for (let at = 0, row = shared?.rowOf(field, 0) ?? 0; at < field.values.length; at++, row++) {
        size = Math.max(size, Math.abs(field.values[at]))
        change = Math.max(change, Math.abs(shared?.change[row] ?? NaN))
      }
      return change <= SETTLED * size
    })
  }
}

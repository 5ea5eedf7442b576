import { partialDerivative } from '../../formula/derivative.ts'
import { dot, isZero, multiply, sum, ZERO, type Expr } from '../../formula/expression.ts'
import type { Result } from '../../kernels/row-kernel.ts'
import { partsOf, type ElementSites, type Field } from './element-sites.ts'
import type { Program } from './sites.ts'

/** An integral of a weak form. The integrand is linear in the test functions, and the sum of all is zero. */
export interface Term {
  readonly at: ElementSites
  readonly integrand: Expr
}

const slopeBy = (part: Expr) => (isZero(part) ? () => ZERO : partialDerivative(part))

/** Each cell's share of a weak form's residual, and of its exact Jacobian, from generated kernels. */
export class CellEquations {
  readonly cells: number
  /** The unknowns of a cell, field after field, and where each field's begin. */
  readonly size: number
  readonly starts: number[] = []
  readonly residuals: Float64Array
  /** By rows. */
  readonly matrices: Float64Array
  /** Whether the equation of one field has a slope by another. */
  readonly couples: boolean[][]
  private readonly programs: Record<'residuals' | 'matrices', Program[]> = { residuals: [], matrices: [] }

  constructor(fields: readonly Field[], terms: readonly Term[]) {
    const { context, mesh } = terms[0].at
    this.cells = mesh.count
    this.size = fields.reduce((start, { space }) => (this.starts.push(start), start + space.perCell), 0)
    this.residuals = context.arena.doubles(mesh.count * this.size)
    this.matrices = context.arena.doubles(mesh.count * this.size ** 2)
    this.couples = fields.map(() => fields.map(() => false))
    // One kernel serves all the terms at one set of sites.
    for (const at of new Set(terms.map((term) => term.at)))
      this.add(fields, {
        at,
        integrand: sum(terms.flatMap((term) => (term.at === at ? [term.integrand] : []))),
      })
  }

  inputsOf(part: 'residuals' | 'matrices'): Float64Array[] {
    return this.programs[part].flatMap(({ inputs }) => inputs)
  }

  evaluate(part: 'residuals' | 'matrices'): void {
    this[part].fill(0)
    for (const program of this.programs[part]) program.run()
  }

  private add(fields: readonly Field[], { at, integrand }: Term): void {
    const { size, starts } = this
    const sums = (values: Float64Array, width: number) => {
      const [table, results] = [{ values, width, via: at.cells }, new Array<Result>()]
      const add = (column: number, value: Expr) => {
        if (!isZero(value)) results.push({ table, column, value, accumulates: true })
      }
      return { results, add }
    }
    const [residuals, matrices] = [sums(this.residuals, size), sums(this.matrices, size ** 2)]
    const shapes = fields.map(({ space }) => at.shapes(space).map(partsOf))
    const byTrial = fields.map((field) => partsOf(at.of(field)).map(slopeBy))
    fields.forEach((field, row) => {
      // What multiplies the test function's value and each part of its gradient.
      const loads = partsOf(at.test(field)).map((part) => multiply(at.weight, slopeBy(part)(integrand)))
      shapes[row].forEach((test, i) => residuals.add(starts[row] + i, dot(loads, test)))
      byTrial.forEach((slopes, column) => {
        const coefficients = loads.map((load) => slopes.map((slope) => slope(load)))
        if (coefficients.flat().every(isZero)) return
        this.couples[row][column] = true
        shapes[column].forEach((trial, j) => {
          const changes = coefficients.map((line) => dot(line, trial))
          shapes[row].forEach((test, i) =>
            matrices.add((starts[row] + i) * size + starts[column] + j, dot(changes, test)),
          )
        })
      })
    })
    this.programs.residuals.push(at.compile(residuals.results))
    this.programs.matrices.push(at.compile(matrices.results))
  }
}

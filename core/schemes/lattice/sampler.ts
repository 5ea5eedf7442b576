import { isConstant, substitution, symbolsIn, type Expr } from '../../formula/expression.ts'
import type { Arena } from '../../kernels/arena.ts'
import { pointwise, type Pointwise } from '../../kernels/pointwise.ts'
import type { Values } from './values.ts'

export const variablesOf = (formulas: readonly Expr[]): string[] => [
  ...new Set(formulas.flatMap(symbolsIn).map(({ name }) => name)),
]

/** Takes formulas at many points at once. A variable keeps its values until it is set again. */
export class Sampler {
  readonly variables: readonly string[]
  private readonly formulas: readonly Expr[]
  private readonly kernel?: Pointwise<string>

  constructor(arena: Arena, count: number, formulas: readonly Expr[]) {
    const varying = [...new Set(formulas)].filter((formula) => !isConstant(formula))
    this.formulas = formulas
    this.variables = variablesOf(varying)
    if (varying.length === 0) return
    this.kernel = pointwise(arena, count, this.variables, (inputs) => {
      const bound = substitution(({ name }) => inputs[name])
      return Object.fromEntries(varying.map((formula) => [`#${formulas.indexOf(formula)}`, bound(formula)]))
    })
  }

  /** Variables that no formula uses are passed over. */
  set(variables: Readonly<Partial<Record<string, Values>>>): this {
    for (const name of this.variables) {
      const values = variables[name]
      if (typeof values === 'number') this.kernel?.[name].fill(values)
      else if (values) this.kernel?.[name].set(values)
    }
    return this
  }

  values(): Values[] {
    const { formulas, kernel } = this
    kernel?.update()
    const copies = new Map(
      [...new Set(formulas)].map((one) => {
        const values = isConstant(one) ? undefined : kernel?.[`#${formulas.indexOf(one)}`]
        return [one, values && new Float64Array(values)]
      }),
    )
    return formulas.map((formula) => copies.get(formula) ?? formula.value)
  }
}

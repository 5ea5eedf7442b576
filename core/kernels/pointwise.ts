import { symbol, type Expr } from '../formula/expression.ts'
import type { Arena } from './arena.ts'
import { compileKernels } from './row-kernel.ts'

/** An array for each input and each result. `update` computes the results from the inputs. */
export type Pointwise<Name extends string> = Readonly<Record<Name, Float64Array>> & { update(): void }

/** Compiles formulas to be taken at `count` places at once, such as the Gauss points of a mesh. */
export function pointwise<const Input extends string, Result extends string>(
  arena: Arena,
  count: number,
  inputs: readonly Input[],
  formulas: (inputs: Record<Input, Expr>) => Record<Result, Expr>,
): Pointwise<Input | Result> {
  const arrays: Record<string, Float64Array> = {}
  const slotFor = (name: string) => ({
    table: { values: (arrays[name] = arena.doubles(count)), width: 1 },
    column: 0,
  })
  const symbols = inputs.map((name) => symbol(name))
  const results = formulas(Object.fromEntries(symbols.map((one) => [one.name, one])) as Record<Input, Expr>)
  const [kernel] = compileKernels(arena, [
    {
      name: 'pointwise',
      inputs: new Map(symbols.map((one) => [one, slotFor(one.name)])),
      results: Object.entries<Expr>(results).map(([name, value]) => ({ ...slotFor(name), value })),
    },
  ])
  return { ...(arrays as Record<Input | Result, Float64Array>), update: () => kernel(0, count) }
}

import type { Expr } from '../../../core/formula/expression.ts'
import { Arena } from '../../../core/kernels/arena.ts'
import { compileKernels } from '../../../core/kernels/row-kernel.ts'

/** The values of `formulas` from generated code, for each row of values of `symbols`. */
export function runGenerated(formulas: Expr[], symbols: Expr[], rows: number[][]): number[][] {
  const arena = new Arena()
  const [input, output] = [symbols.length, formulas.length].map((width) => ({
    values: arena.doubles(width * rows.length),
    width,
  }))
  input.values.set(rows.flat())
  const [run] = compileKernels(arena, [
    {
      name: 'formulas',
      inputs: new Map(symbols.map((symbol, column) => [symbol, { table: input, column }])),
      results: formulas.map((value, column) => ({ table: output, column, value })),
    },
  ])
  run(0, rows.length)
  return rows.map((_, row) => [...output.values.subarray(row * output.width, (row + 1) * output.width)])
}

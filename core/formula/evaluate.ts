import { folder, OPERATIONS, type Expr } from './expression.ts'

function unbound(symbol: Expr): never {
  throw new Error(`No value was given for the symbol "${symbol.name}".`)
}

/** The plain evaluator: for set-up, and the reference that generated code is tested against. */
export function evaluate(root: Expr, valueOf: (symbol: Expr) => number | undefined = unbound): number {
  return folder<number>((x, evaluated) => {
    if (x.op === 'constant') return x.value
    if (x.op === 'symbol') return valueOf(x) ?? unbound(x)
    if (x.op === 'sloped') return evaluated(x.args[0])
    const operate: (...values: number[]) => number = OPERATIONS[x.op]
    return operate(...x.args.map(evaluated))
  })(root)
}

import {
  abs,
  add,
  apply,
  divide,
  folder,
  isConstant,
  isZero,
  less,
  multiply,
  negate,
  ONE,
  power,
  select,
  substitution,
  subtract,
  sum,
  symbol,
  withSlopes,
  ZERO,
  type Expr,
} from './expression.ts'

/** Where a root's slope is unbounded, at zero, it is taken as zero, so that Newton's matrix stays finite. */
const abovePole = (base: Expr, slope: Expr) => select(less(0, base), slope, ZERO)

/** b · a^b / a, which reuses the power. At a = 0 only an exponent of one leaves a slope. */
function slopeOfPower(x: Expr): Expr {
  const [a, b] = x.args
  const atZero = select(less(0, abs(subtract(b, 1))), ZERO, ONE)
  return select(less(0, abs(a)), multiply(b, divide(x, a)), atZero)
}

/** ∂x/∂(its argument at `index`), for the smooth operations. */
function localSlope(x: Expr, index: number): Expr {
  const [a, b] = x.args
  switch (x.op) {
    case 'exp':
      return x
    case 'log':
      return divide(1, a)
    case 'sqrt':
      return abovePole(a, divide(0.5, x))
    case 'sin':
      return apply('cos', [a])
    case 'cos':
      return negate(apply('sin', [a]))
    default:
      if (index === 1) return abovePole(a, multiply(x, apply('log', [a])))
      if (isConstant(b) && Number.isInteger(b.value)) return multiply(b, power(a, b.value - 1))
      return slopeOfPower(x)
  }
}

/** Exact derivatives along one direction, given how fast each symbol changes along it. */
export function derivativeAlong(rateOf: (symbol: Expr) => Expr | undefined): (root: Expr) => Expr {
  return folder((x, d) => {
    const [a, b, c] = x.args
    switch (x.op) {
      case 'constant':
      case 'less':
        return ZERO
      case 'symbol':
        return rateOf(x) ?? ZERO
      case 'add':
        return add(d(a), d(b))
      case 'subtract':
        return subtract(d(a), d(b))
      case 'negate':
        return negate(d(a))
      case 'multiply':
        return add(multiply(d(a), b), multiply(a, d(b)))
      case 'divide': {
        const top = subtract(d(a), multiply(x, d(b)))
        // All directions share the one reciprocal.
        return isZero(top) ? ZERO : multiply(top, divide(1, b))
      }
      case 'select':
        return select(a, d(b), d(c))
      case 'sloped':
        return sum(x.args.map((slope, at) => (at % 2 === 1 ? multiply(slope, d(x.args[at + 1])) : ZERO)))
      default:
        return sum(x.args.map((arg, at) => (isZero(d(arg)) ? ZERO : multiply(localSlope(x, at), d(arg)))))
    }
  })
}

export function partialDerivative(by: Expr): (root: Expr) => Expr {
  return derivativeAlong((other) => (other === by ? ONE : undefined))
}

/**
 * `law(...args)`, differentiated once per argument and not once per unknown behind them.
 * It pays for a long law of few arguments, such as the steam tables.
 */
export function throughArguments<Name extends string>(
  args: readonly Expr[],
  law: (...args: Expr[]) => Record<Name, Expr>,
): Record<Name, Expr> {
  const inner = args.map(() => symbol('argument'))
  const outer = substitution((x) => args[inner.indexOf(x)])
  const partials = inner.map(partialDerivative)
  const results = Object.entries<Expr>(law(...inner)).map(([name, value]) => {
    const slopes = args.map((arg, at) => [outer(partials[at](value)), arg] as const)
    return [name, withSlopes(outer(value), slopes)]
  })
  return Object.fromEntries(results) as Record<Name, Expr>
}

/** An iterated `root` of `residual(root, ...args) = 0`, with the slopes that the implicit function has. */
export function implicitRoot(
  root: Expr,
  args: readonly Expr[],
  residual: (root: Expr, ...args: Expr[]) => Expr,
): Expr {
  const [x, ...inner] = [root, ...args].map(() => symbol('argument'))
  const outer = substitution((y) => (y === x ? root : args[inner.indexOf(y)]))
  const equation = residual(x, ...inner)
  const byRoot = partialDerivative(x)(equation)
  return withSlopes(
    root,
    args.map((arg, at) => [outer(negate(divide(partialDerivative(inner[at])(equation), byRoot))), arg]),
  )
}

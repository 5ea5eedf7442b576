import { folder, isConstant, isZero, ONE, type Expr, type Operation } from '../formula/expression.ts'

/** Choices that take one instruction, where a general one takes three. */
type Shortcut = 'min' | 'max' | 'and' | 'andNot'

/** A node of a graph in which equal terms are one. */
export interface Term {
  readonly id: number
  readonly op: Exclude<Operation, 'sloped'> | 'constant' | 'symbol' | Shortcut
  readonly args: readonly Term[]
  /** The constant or symbol, if it is one. */
  readonly leaf?: Expr
  /** How many terms and results read it. */
  readers: number
}

const LARGEST_UNROLLED_POWER = 64

/** Merges equal terms across all `roots`, and turns whole powers into products that can be shared too. */
export function shareTerms(roots: readonly Expr[]): Term[] {
  const known = new Map<string | number | Expr, Term>()

  function intern(key: string | number | Expr, op: Term['op'], args: Term[], leaf?: Expr): Term {
    let term = known.get(key)
    if (!term) {
      known.set(key, (term = { id: known.size, op, args, leaf, readers: 0 }))
      for (const arg of args) arg.readers++
    }
    return term
  }

  function operation(op: Term['op'], args: Term[]): Term {
    if ((op === 'add' || op === 'multiply') && args[0].id > args[1].id) args.reverse()
    let key: string = op
    for (const arg of args) key += ` ${arg.id}`
    return intern(key, op, args)
  }

  function wholePower(base: Term, exponent: number): Term {
    if (exponent < 0) return wholePower(operation('divide', [shared(ONE), base]), -exponent)
    if (exponent === 1) return base
    const lower = 2 ** Math.ceil(Math.log2(exponent) - 1)
    return operation('multiply', [wholePower(base, lower), wholePower(base, exponent - lower)])
  }

  function choice([condition, ifTrue, ifFalse]: readonly Expr[]): Term {
    const [low, high] = condition.args
    const same = (a: Expr, b: Expr) => a === b || a.value === b.value
    if (same(ifTrue, low) && same(ifFalse, high)) return operation('min', [shared(high), shared(low)])
    if (same(ifTrue, high) && same(ifFalse, low)) return operation('max', [shared(low), shared(high)])
    if (isZero(ifFalse)) return operation('and', [shared(ifTrue), shared(condition)])
    if (isZero(ifTrue)) return operation('andNot', [shared(ifFalse), shared(condition)])
    return operation('select', [condition, ifTrue, ifFalse].map(shared))
  }

  const shared = folder<Term>((x, share) => {
    if (x.op === 'constant') return intern(x.value, x.op, [], x)
    if (x.op === 'symbol') return intern(x, x.op, [], x)
    if (x.op === 'sloped') return share(x.args[0])
    if (x.op === 'select' && x.args[0].op === 'less') return choice(x.args)
    const negated = x.op === 'add' ? x.args.findIndex(({ op }) => op === 'negate') : -1
    if (negated >= 0) return operation('subtract', [x.args[1 - negated], x.args[negated].args[0]].map(share))
    if (x.op === 'power' && isConstant(x.args[1])) {
      const exponent = x.args[1].value
      const unrolls = Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_UNROLLED_POWER
      if (unrolls) return wholePower(share(x.args[0]), exponent)
    }
    return operation(x.op, x.args.map(share))
  })

  const terms = roots.map(shared)
  for (const term of terms) term.readers++
  return terms
}

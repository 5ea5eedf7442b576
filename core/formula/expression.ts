/** The operations of the graph. `less` gives a condition, which only `select` may take. */
export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  power: (a: number, b: number) => a ** b,
  negate: (a: number) => -a,
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  less: (a: number, b: number) => (a < b ? 1 : 0),
  select: (condition: number, a: number, b: number) => (condition ? a : b),
  /** A value followed by pairs of slope and argument; see `withSlopes`. */
  sloped: (value: number) => value,
} satisfies Record<string, (...args: number[]) => number>

export type Operation = keyof typeof OPERATIONS

/** A node of an immutable graph. Symbols are told apart by identity; their names serve binding and messages. */
export interface Expr {
  readonly op: Operation | 'constant' | 'symbol'
  readonly args: readonly Expr[]
  readonly value: number
  readonly name: string
}

export type Operand = Expr | number

const NO_ARGS: readonly Expr[] = []

export const constant = (value: number): Expr => ({ op: 'constant', args: NO_ARGS, value, name: '' })
export const symbol = (name: string): Expr => ({ op: 'symbol', args: NO_ARGS, value: NaN, name })
export const lift = (operand: Operand): Expr => (typeof operand === 'number' ? constant(operand) : operand)

export const ZERO = constant(0)
export const ONE = constant(1)

export const isConstant = (x: Expr): boolean => x.op === 'constant'
export const isZero = (x: Expr): boolean => x.value === 0

const node = (op: Operation, args: readonly Expr[]): Expr => ({ op, args, value: NaN, name: '' })

function simplifyProduct(a: Expr, b: Expr): Expr {
  if (isConstant(b)) [a, b] = [b, a]
  if (isZero(a)) return ZERO
  if (a.value === 1) return b
  if (a.value === -1) return apply('negate', [b])
  if (isConstant(a) && b.op === 'multiply' && isConstant(b.args[0])) {
    return simplifyProduct(constant(a.value * b.args[0].value), b.args[1])
  }
  return node('multiply', [a, b])
}

/** Builds a node, folding constants and dropping structural zeros. */
export function apply(op: Operation, args: readonly Expr[]): Expr {
  if (args.every(isConstant)) {
    const operate: (...values: number[]) => number = OPERATIONS[op]
    return constant(operate(...args.map((arg) => arg.value)))
  }
  const [a, b, c] = args
  switch (op) {
    case 'add':
      return isZero(a) ? b : isZero(b) ? a : node(op, args)
    case 'subtract':
      return isZero(b) ? a : isZero(a) ? apply('negate', [b]) : a === b ? ZERO : node(op, args)
    case 'multiply':
      return simplifyProduct(a, b)
    case 'divide':
      return isZero(a) ? ZERO : isConstant(b) ? simplifyProduct(constant(1 / b.value), a) : node(op, args)
    case 'power':
      return isZero(b) ? ONE : b.value === 1 ? a : b.value === 0.5 ? node('sqrt', [a]) : node(op, args)
    case 'negate':
      return a.op === 'negate' ? a.args[0] : node(op, args)
    case 'select':
      return isConstant(a) ? (a.value ? b : c) : b === c || b.value === c.value ? b : node(op, args)
    default:
      return node(op, args)
  }
}

const binary = (op: Operation) => (a: Operand, b: Operand) => apply(op, [lift(a), lift(b)])

export const add = binary('add')
export const subtract = binary('subtract')
export const multiply = binary('multiply')
export const divide = binary('divide')
export const power = binary('power')
export const less = binary('less')
export const negate = (a: Operand): Expr => apply('negate', [lift(a)])

export function select(condition: Expr, ifTrue: Operand, ifFalse: Operand): Expr {
  return apply('select', [condition, lift(ifTrue), lift(ifFalse)])
}

/** On a tie, and for its derivative there, the first argument counts. */
export const min = (a: Operand, b: Operand): Expr => select(less(b, a), b, a)
export const max = (a: Operand, b: Operand): Expr => select(less(a, b), b, a)
export const abs = (a: Operand): Expr => select(less(a, 0), negate(a), a)
export const clamp = (x: Operand, low: Operand, high: Operand): Expr => min(max(x, low), high)

/** By halves, which keeps the graph shallow enough to walk by recursion and lets the additions overlap. */
export function sum(terms: readonly Operand[]): Expr {
  if (terms.length <= 1) return lift(terms.at(0) ?? ZERO)
  const middle = terms.length >> 1
  return add(sum(terms.slice(0, middle)), sum(terms.slice(middle)))
}

export const dot = (a: readonly Expr[], b: readonly Expr[]): Expr => sum(a.map((x, at) => multiply(x, b[at])))

/** `value`, whose derivative is taken as Σ slope · d(argument) without looking inside it. */
export function withSlopes(value: Expr, slopes: readonly (readonly [slope: Expr, argument: Expr])[]): Expr {
  return apply('sloped', [value, ...slopes.flat()])
}

/** Folds a graph from its leaves up, visiting each shared node once. */
export function folder<T>(visit: (node: Expr, fold: (arg: Expr) => T) => T): (root: Expr) => T {
  const results = new Map<Expr, T>()
  return function fold(x: Expr): T {
    let result = results.get(x)
    if (result === undefined) results.set(x, (result = visit(x, fold)))
    return result
  }
}

/** Rebuilds graphs with the symbols that `replacement` knows replaced. */
export function substitution(replacement: (symbol: Expr) => Operand | undefined): (root: Expr) => Expr {
  return folder((x, rebuilt) => {
    if (x.op === 'constant') return x
    if (x.op === 'symbol') return lift(replacement(x) ?? x)
    const args = x.args.map(rebuilt)
    return args.every((arg, index) => arg === x.args[index]) ? x : apply(x.op, args)
  })
}

export function symbolsIn(root: Expr): Expr[] {
  const found: Expr[] = []
  folder<true>((x, visit) => {
    if (x.op === 'symbol') found.push(x)
    x.args.forEach((arg) => visit(arg))
    return true
  })(root)
  return found
}

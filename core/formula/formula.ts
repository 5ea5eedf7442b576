import {
  abs,
  add,
  apply,
  constant,
  divide,
  less,
  lift,
  max,
  min,
  multiply,
  negate,
  power,
  select,
  subtract,
  type Expr,
  type Operand,
} from './expression.ts'
import { parseFormula, type Syntax } from './syntax.ts'

/** The graph of a call, other than `if`, whose arguments are known to be right in number. */
export function buildCall(name: string, args: readonly Expr[]): Expr {
  const [a, b] = args
  switch (name) {
    case '+':
      return add(a, b)
    case '-':
      return args.length === 1 ? negate(a) : subtract(a, b)
    case '*':
      return multiply(a, b)
    case '/':
      return divide(a, b)
    case '^':
      return power(a, b)
    case 'abs':
      return abs(a)
    case 'min':
      return args.reduce(min)
    case 'max':
      return args.reduce(max)
    case 'exp':
    case 'log':
    case 'sqrt':
    case 'sin':
    case 'cos':
      return apply(name, args)
    default:
      throw new Error(`"${name}" is not a function of the formula language.`)
  }
}

/** The graph of `if(a comparison b, ifTrue, ifFalse)`. */
export function buildChoice(comparison: string, [a, b, ifTrue, ifFalse]: readonly Expr[]): Expr {
  const strict = comparison === '<' || comparison === '>=' ? less(a, b) : less(b, a)
  return comparison.endsWith('=') ? select(strict, ifFalse, ifTrue) : select(strict, ifTrue, ifFalse)
}

function build(syntax: Syntax, operands: readonly Operand[]): Expr {
  if (syntax.type === 'number') return constant(syntax.value)
  if (syntax.type === 'name') {
    if (!syntax.name.startsWith('$')) throw new Error(`"${syntax.name}" must be interpolated.`)
    return lift(operands[Number(syntax.name.slice(1))])
  }
  const built = (args: Syntax[]) => args.map((arg) => build(arg, operands))
  const [condition, ...branches] = syntax.args
  return syntax.name === 'if' && condition.type === 'call'
    ? buildChoice(condition.name, built([...condition.args, ...branches]))
    : buildCall(syntax.name, built(syntax.args))
}

const parsedTemplates = new WeakMap<TemplateStringsArray, Syntax>()

/** Physics in SI, in the language of users' formulas: f`${k} * exp(-${E} / (${R} * ${T}))`. */
export function f(template: TemplateStringsArray, ...operands: Operand[]): Expr {
  let syntax = parsedTemplates.get(template)
  if (!syntax) {
    syntax = parseFormula(template.reduce((text, part, at) => `${text}$${at - 1}${part}`))
    parsedTemplates.set(template, syntax)
  }
  return build(syntax, operands)
}

import { combine, DIMENSIONLESS, sameDimension, type Dimension } from './dimension.ts'
import { constant, isConstant, isZero, type Expr } from './expression.ts'
import { buildCall, buildChoice } from './formula.ts'
import { describeDimension, dimensionOf } from './kinds.ts'
import { parseFormula, type Syntax } from './syntax.ts'
import { GAS_CONSTANT } from './unit-table.ts'
import { parseUnit, toSI } from './units.ts'
import { suggestName, ValueError } from './value-error.ts'

export interface Dimensioned {
  readonly expr: Expr
  readonly dimension: Dimension
}

export const BUILT_IN_NAMES: ReadonlyMap<string, Dimensioned> = new Map([
  ['pi', { expr: constant(Math.PI), dimension: DIMENSIONLESS }],
  ['R', { expr: constant(GAS_CONSTANT), dimension: parseUnit('J/mol/K').dimension }],
])

const ONE_ARGUMENT = ['exp', 'log', 'sqrt', 'sin', 'cos', 'abs']
const FUNCTIONS = [...ONE_ARGUMENT, 'min', 'max', 'if']
const isComparison = (name: string) => /^[<>]/.test(name)
const isPure = (term: Dimensioned) => sameDimension(term.dimension, DIMENSIONLESS)

/** The one dimension of terms that are added or compared. A bare zero fits any. */
function commonDimension(name: string, terms: readonly Dimensioned[]): Dimension {
  const [first = terms[0], ...others] = terms.filter((term) => !(isZero(term.expr) && isPure(term)))
  const odd = others.find((term) => !sameDimension(term.dimension, first.dimension))
  if (!odd) return first.dimension
  throw new ValueError(
    `"${name}" joins ${describeDimension(first.dimension)} with ${describeDimension(odd.dimension)}.`,
    'Give both sides the same kind of unit, in brackets after the number, as in 65[psi].',
  )
}

function requirePure(what: string, term: Dimensioned): Dimension {
  if (isPure(term)) return DIMENSIONLESS
  throw new ValueError(
    `${what} must be a pure number, but it is ${describeDimension(term.dimension)}.`,
    'Divide it by a quantity of the same kind, as in T / 1[K].',
  )
}

function dimensionOfCall(name: string, args: readonly Dimensioned[]): Dimension {
  const [a, b] = args
  switch (name) {
    case '*':
    case '/':
      return combine(a.dimension, b.dimension, name === '*' ? 1 : -1)
    case '^':
      requirePure('An exponent', b)
      if (isConstant(b.expr)) return combine(DIMENSIONLESS, a.dimension, b.expr.value)
      return requirePure('The base of a varying exponent', a)
    case 'sqrt':
      return combine(DIMENSIONLESS, a.dimension, 0.5)
    case 'sin':
    case 'cos':
      if (sameDimension(a.dimension, dimensionOf('angle'))) return DIMENSIONLESS
      return requirePure(`The argument of ${name}`, a)
    case 'exp':
    case 'log':
      return requirePure(`The argument of ${name}`, a)
    default:
      return commonDimension(name, args)
  }
}

function checkCallShape(name: string, count: number): void {
  if (isComparison(name)) {
    throw new ValueError('A comparison stands outside the condition of an if.', 'Write if(a < b, x, y).')
  }
  if (!/^[-+*/^]$/.test(name) && !FUNCTIONS.includes(name)) {
    const mend = name === 'ln' ? 'Write log, which is the natural logarithm.' : suggestName(name, FUNCTIONS)
    throw new ValueError(`"${name}" is not a known function.`, mend)
  }
  if (ONE_ARGUMENT.includes(name) && count !== 1) {
    throw new ValueError(
      `${name} takes one argument, not ${count}.`,
      'Use a point for decimals, not a comma.',
    )
  }
  if ((name === 'min' || name === 'max') && count < 2) {
    throw new ValueError(`${name} takes two or more arguments.`, `Write ${name}(a, b).`)
  }
}

/** Reads a user's formula into SI, checking its dimensions. `lookUp` throws for a name it does not know. */
export function checkFormula(text: string, lookUp: (name: string) => Dimensioned): Dimensioned {
  const exprs = (terms: Dimensioned[]) => terms.map((term) => term.expr)

  function checkChoice([condition, ...rest]: Syntax[]): Dimensioned {
    if (rest.length !== 2 || condition.type !== 'call' || !isComparison(condition.name)) {
      throw new ValueError('if takes a comparison and two values.', 'Write if(a < b, x, y).')
    }
    const [compared, branches] = [condition.args.map(check), rest.map(check)]
    commonDimension(condition.name, compared)
    return {
      expr: buildChoice(condition.name, exprs([...compared, ...branches])),
      dimension: commonDimension('if', branches),
    }
  }

  function check(syntax: Syntax): Dimensioned {
    if (syntax.type === 'name') return BUILT_IN_NAMES.get(syntax.name) ?? lookUp(syntax.name)
    if (syntax.type === 'number') {
      const unit = parseUnit(syntax.unit)
      return { expr: constant(toSI(syntax.value, unit)), dimension: unit.dimension }
    }
    if (syntax.name === 'if') return checkChoice(syntax.args)
    checkCallShape(syntax.name, syntax.args.length)
    const args = syntax.args.map(check)
    return { dimension: dimensionOfCall(syntax.name, args), expr: buildCall(syntax.name, exprs(args)) }
  }

  return check(parseFormula(text))
}

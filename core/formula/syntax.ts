import { NUMBER, plainText } from './units.ts'
import { ValueError } from './value-error.ts'

export type Syntax =
  | { type: 'number'; value: number; unit: string }
  | { type: 'name'; name: string }
  /** Operators are calls too, named by their sign; a lone minus is `-` with one argument. */
  | { type: 'call'; name: string; args: Syntax[] }

const MAX_FORMULA_LENGTH = 2000
const MAX_NESTING = 50

const TOKEN = new RegExp(
  String.raw`${NUMBER}(?:\s*\[[^\]]*\])?|[\p{L}_$][\p{L}\d_]*(?:\.[\p{L}\d_]+)?|[<>]=?|\*\*|\S`,
  'gu',
)
const POWER = 5
const BINDING = new Map(
  Object.entries({ '<': 1, '>': 1, '<=': 1, '>=': 1, '+': 2, '-': 2, '*': 3, '/': 3, '^': POWER }),
)

function unexpected(token: string | undefined, due: string): ValueError {
  if (token === undefined) return new ValueError(`The formula ends where ${due} is due.`, `Add ${due}.`)
  const mend =
    token === '**'
      ? 'Write a power with ^.'
      : token === ','
        ? 'Use a point for decimals; a comma only separates arguments.'
        : 'Join terms with + - * / ^, and put a unit in brackets after its number, as in 65[psi].'
  return new ValueError(`The formula has "${token}" where ${due} is due.`, mend)
}

/** Parses by the rules of mathematics: `-x^2` is `-(x^2)` and `a^b^c` is `a^(b^c)`. */
export function parseFormula(text: string): Syntax {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new ValueError(
      `The formula is longer than ${MAX_FORMULA_LENGTH} characters.`,
      'Shorten it, or give the property as a table.',
    )
  }
  const tokens: string[] = plainText(text).match(TOKEN) ?? []

  function close(): void {
    const token = tokens.shift()
    if (token !== ')') throw unexpected(token, 'a closing bracket')
  }

  function operand(depth: number): Syntax {
    const token = tokens.shift() ?? ''
    if (token === '+') return expression(POWER, depth + 1)
    if (token === '-') {
      const inner = expression(POWER, depth + 1)
      // The sign belongs to the number: -10[degC] is 263 K, not -283 K.
      return inner.type === 'number'
        ? { ...inner, value: -inner.value }
        : { type: 'call', name: '-', args: [inner] }
    }
    if (token === '(') {
      const inner = expression(0, depth + 1)
      close()
      return inner
    }
    if (/^\.?\d/.test(token)) {
      return { type: 'number', value: parseFloat(token), unit: /\[(.*)\]/s.exec(token)?.[1] ?? '' }
    }
    if (!/^[\p{L}_$]/u.test(token)) throw unexpected(token || undefined, 'a number or a name')
    if (tokens[0] !== '(') return { type: 'name', name: token }
    const args: Syntax[] = []
    do {
      tokens.shift()
      args.push(expression(0, depth + 1))
    } while (tokens.at(0) === ',')
    close()
    return { type: 'call', name: token, args }
  }

  function expression(weakest: number, depth: number): Syntax {
    if (depth > MAX_NESTING) {
      throw new ValueError(`The formula is nested more than ${MAX_NESTING} deep.`, 'Simplify it.')
    }
    let left = operand(depth)
    for (;;) {
      const name = tokens[0]
      const binding = BINDING.get(name)
      if (binding === undefined || binding < weakest) return left
      tokens.shift()
      left = { type: 'call', name, args: [left, expression(Math.min(binding + 1, POWER), depth + 1)] }
    }
  }

  const syntax = expression(0, 0)
  if (tokens.length > 0) throw unexpected(tokens[0], 'an operator')
  return syntax
}

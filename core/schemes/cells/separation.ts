import {
  divide,
  folder,
  isConstant,
  isZero,
  multiply,
  ONE,
  select,
  type Expr,
} from '../../formula/expression.ts'
import { AXES } from './medium.ts'

const SLOW = new Set<string>([...AXES, 't', 'u'])

const fastTest = () =>
  folder<boolean>((x, isFast) => (x.op === 'symbol' ? !SLOW.has(x.name) : x.args.some((arg) => isFast(arg))))

/** The largest parts of the formulas that vary only slowly. Where these are equal, so are two cell problems. */
export function slowParts(formulas: readonly Expr[]): Expr[] {
  const isFast = fastTest()
  const parts: Expr[] = []
  const visit = folder<true>((x, inside) => {
    if (isFast(x)) x.args.forEach((arg) => inside(arg))
    else if (!isConstant(x)) parts.push(x.op === 'less' ? select(x, 1, 0) : x)
    return true
  })
  formulas.forEach((formula) => visit(formula))
  return parts
}

function factorsOf(x: Expr): Expr[] {
  if (x.op === 'multiply') return x.args.flatMap(factorsOf)
  return x.op === 'divide'
    ? [...factorsOf(x.args[0]), ...factorsOf(x.args[1]).map((one) => divide(1, one))]
    : [x]
}

/** Takes out of a tensor the slow factor that all its entries share, which a steady cell problem just passes on. */
export function withoutSlowFactor(tensor: readonly (readonly Expr[])[]): { factor: Expr; rest: Expr[][] } {
  const isFast = fastTest()
  const numbers = new Map<string, number>()
  const numberOf = folder<number>((x, of) => {
    const shape = [x.op, x.name, x.value, ...x.args.map((arg) => of(arg))].join()
    if (!numbers.has(shape)) numbers.set(shape, numbers.size)
    return numbers.get(shape) ?? NaN
  })
  const split = tensor.map((row) => row.map(factorsOf))
  const entries = split.flat().filter(([first]) => !isZero(first))
  let factor = ONE
  for (const candidate of entries[0].filter((one) => !isFast(one) && !isConstant(one))) {
    const places = entries.map((factors) => factors.findIndex((one) => numberOf(one) === numberOf(candidate)))
    if (places.includes(-1)) continue
    entries.forEach((factors, at) => factors.splice(places[at], 1))
    factor = multiply(factor, candidate)
  }
  if (factor === ONE) return { factor, rest: tensor.map((row) => [...row]) }
  return { factor, rest: split.map((row) => row.map((factors) => factors.reduce(multiply, ONE))) }
}

import { BUILT_IN_NAMES, checkFormula, type Dimensioned } from '../../formula/checked-formula.ts'
import { evaluate } from '../../formula/evaluate.ts'
import {
  constant,
  isConstant,
  substitution,
  symbol,
  symbolsIn,
  type Expr,
  type Operand,
} from '../../formula/expression.ts'
import { interpolate, valueBetween, type Points } from '../../formula/interpolation.ts'
import { dimensionOf, type Kind } from '../../formula/kinds.ts'
import { parseQuantity } from '../../formula/units.ts'
import { suggestName, ValueError } from '../../formula/value-error.ts'
import { InputError, located, type Path } from './input-error.ts'
import { isQuantityText, type Property } from './property.ts'
import { checkBounds, checkDimension, readQuantity, type Bounds } from './reading.ts'
import { Room } from './room.ts'

/** The variables of the formula language. One that ends in a point is a family, such as `pp.O2`. */
const VARIABLE_KINDS = new Map(
  Object.entries<Kind>({
    ...{ p: 'pressure', T: 'temperature', t: 'time', x: 'length', y: 'length', z: 'length' },
    ...{
      sw: 'share',
      so: 'share',
      sg: 'share',
      ss: 'share',
      X: 'share',
      radius: 'length',
      structure: 'number',
      'cell.': 'number',
      load: 'pressure',
      'pp.': 'pressure',
      'c.': 'concentration',
    },
    ...{
      'water.': 'concentration',
      'oil.': 'concentration',
      'gas.': 'concentration',
      'solid.': 'concentration',
    },
  } as const),
)

export const kindOfVariable = (name: string): Kind | undefined =>
  VARIABLE_KINDS.get(name.replace(/\..*/s, '.'))

export function checkIdentifier(path: Path, name: string): void {
  if (/^[\p{L}_][\p{L}\d_]*$/u.test(name)) return
  throw new InputError(
    path,
    `The name "${name}" cannot stand in a formula.`,
    'Use letters, digits and _ only, starting with a letter.',
  )
}

type Bindings<Value> = Readonly<Partial<Record<string, Value>>>

/** A property as a graph of named variables. */
export class Law {
  readonly path: Path
  readonly variables: string[]
  private readonly expr: Expr
  private readonly property: Property
  /** Of a table, which is quicker to search than its graph is to evaluate. */
  private readonly points?: Points

  constructor(property: Property, path: Path, expr: Expr, points?: Points) {
    this.points = points
    this.property = property
    this.path = path
    this.expr = expr
    this.variables = [...new Set(symbolsIn(expr).map(({ name }) => name))]
  }

  get kind(): Kind {
    return this.property.kind
  }

  get bounds(): Bounds {
    return this.property.rules.bounds ?? {}
  }

  /** The graph with its variables bound. */
  of(bindings: Bindings<Operand>): Expr {
    return substitution(({ name }) => bindings[name])(this.expr)
  }

  /** The value at one state. */
  at(values: Bindings<number>): number {
    if (this.points) return valueBetween(this.points, values[this.variables[0]] ?? NaN)
    return evaluate(this.expr, ({ name }) => values[name])
  }

  /** As `at`, but refuses a value out of the property's range. `where` continues a sentence. */
  checkedAt(values: Bindings<number>, where: string): number {
    return located(this.path, () => checkBounds(this.at(values), this.kind, this.bounds, where))
  }
}

/** The text of a file that the case names. Throws a `ValueError` if there is none to be had. */
export type FileReader = (name: string) => string

/** What a model needs while it reads a case: its parameters and files, and a place for warnings. */
export class Scope {
  readonly warnings: { path: Path; message: string }[] = []
  readonly readFile: FileReader
  readonly room: Room
  private readonly paths = new Map<unknown, Path>()
  private readonly parameters = new Map<string, Dimensioned>()
  private readonly unused = new Set<string>()

  constructor(input: { parameters?: Record<string, string> }, readFile: FileReader, room = new Room()) {
    this.readFile = readFile
    this.room = room
    this.record(input, [])
    for (const [name, text] of Object.entries(input.parameters ?? {})) this.defineParameter(name, text)
  }

  /** Where a mapping, list or property of the checked case stands. */
  pathOf(part: object, ...keys: Path): Path {
    return [...(this.paths.get(part) ?? []), ...keys]
  }

  warn(path: Path, message: string): void {
    this.warnings.push({ path, message })
  }

  warnOfUnusedParameters(): void {
    for (const name of this.unused) this.warn(['parameters', name], 'No formula uses this parameter.')
  }

  /** `variables` spells out the families of the property's own list. */
  law(property: Property, variables = property.rules.variables, path = this.pathOf(property)): Law {
    if (property.form === 'table') {
      const points = this.pointsOf(property, variables, path)
      const expr = interpolate(symbol(property.of), points)
      return new Law(property, path, expr, isConstant(expr) ? undefined : points)
    }
    const expr = located(path, () => this.graphOf(property, variables))
    return new Law(property, path, expr)
  }

  private graphOf(property: Exclude<Property, { form: 'table' }>, variables: readonly string[]): Expr {
    if (property.form === 'file')
      throw new ValueError('Here it cannot come from a file.', 'Give a value or a formula.')
    if (property.form === 'constant') return constant(property.value)
    const { expr, dimension } = checkFormula(property.text, (name) => this.lookUp(name, variables))
    checkDimension('The formula', dimension, property.kind)
    return expr
  }

  private pointsOf(
    { of, rows }: Extract<Property, { form: 'table' }>,
    variables: readonly string[],
    path: Path,
  ): Points {
    const kind = variables.includes(of) ? kindOfVariable(of) : undefined
    if (!kind)
      throw new InputError([...path, 'of'], `"${of}" is not a variable here.`, suggestName(of, variables))
    const points = rows.map(
      ([x, y], at) => [located([...path, 'table', at], () => readQuantity(x, kind)), y] as const,
    )
    const unordered = points.findIndex(([x], at) => at > 0 && x <= points[at - 1][0])
    if (unordered < 0) return points
    throw new InputError(
      [...path, 'table', unordered],
      `${of} does not rise at this row.`,
      `Sort the rows by ${of}.`,
    )
  }

  private lookUp(name: string, variables: readonly string[]): Dimensioned {
    const kind = kindOfVariable(name)
    if (kind && variables.includes(name)) return { expr: symbol(name), dimension: dimensionOf(kind) }
    const parameter = this.parameters.get(name)
    this.unused.delete(name)
    if (parameter) return parameter
    const known = [...variables, ...this.parameters.keys(), ...BUILT_IN_NAMES.keys()]
    if (kind && !name.includes('.')) {
      throw new ValueError(`This value cannot depend on ${name}.`, `Use only: ${known.join(', ')}.`)
    }
    throw new ValueError(`"${name}" is not a known name here.`, suggestName(name, known))
  }

  private defineParameter(name: string, text: string): void {
    const path = ['parameters', name]
    checkIdentifier(path, name)
    if (kindOfVariable(name) || BUILT_IN_NAMES.has(name)) {
      throw new InputError(path, `"${name}" already has a meaning in formulas.`, 'Choose another name.')
    }
    const parameter = located(path, () => {
      if (!isQuantityText(text)) return checkFormula(text, (other) => this.lookUp(other, []))
      const { value, dimension } = parseQuantity(text)
      return { expr: constant(value), dimension }
    })
    this.parameters.set(name, parameter)
    this.unused.add(name)
  }

  private record(part: unknown, path: Path): void {
    if (typeof part !== 'object' || part === null) return
    this.paths.set(part, path)
    for (const [key, inner] of Object.entries(part)) {
      this.record(inner, [...path, Array.isArray(part) ? Number(key) : key])
    }
  }
}

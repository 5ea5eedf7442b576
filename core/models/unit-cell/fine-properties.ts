import { evaluate } from '../../formula/evaluate.ts'
import { less, select, symbol, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { formatNumber } from '../../formula/kinds.ts'
import { upTo } from '../../maths/indices.ts'
import { randomNumbers } from '../../maths/random.ts'
import { determinant, square } from '../../maths/small-tensors.ts'
import { isWhole } from '../../schemes/cells/cell-problems.ts'
import { AXES, FAST_AXES } from '../../schemes/cells/medium.ts'
import { lookUpOf, type Structure } from '../../schemes/cells/structures.ts'
import { variablesOf } from '../../schemes/lattice/sampler.ts'
import { InputError, located, type Path } from '../schema/input-error.ts'
import type { FileSource, Property } from '../schema/property.ts'
import { checkBounds } from '../schema/reading.ts'
import type { Scope } from '../schema/scope.ts'
import { readStructure, type FineStructure } from './read-structure.ts'
import type { MaterialInput, StructureInput, TensorInput } from './structure-schema.ts'

/** Places at which a formula is tried before the run, which checks all the others. */
const TRIALS = 200

export interface Setting {
  /** m */
  readonly period: readonly number[]
  readonly structure?: StructureInput
  /** What each variable of a user's formula is in the variables of a medium. */
  readonly bindings: Readonly<Record<string, Operand>>
  /** Values for a trial of the variables that are not the fast position. */
  readonly trial: (random: () => number) => Record<string, number>
  /** `part` is xx, yy or zz for a tensor's diagonal. */
  readonly readArray?: (property: Property & FileSource, part?: string) => Structure
}

/** Turns the properties of a finely structured medium into formulas, and keeps the structures that they use. */
export class FineProperties {
  readonly structures: Record<string, Structure> = {}
  readonly fine?: FineStructure
  private readonly scope: Scope
  private readonly setting: Setting
  private isStructureUsed = false

  constructor(scope: Scope, setting: Setting) {
    this.scope = scope
    this.setting = setting
    this.fine = setting.structure && readStructure(setting.structure, setting.period, scope)
    if (this.fine) this.structures.structure = this.fine.structure
  }

  scalar(given: MaterialInput, part?: string): Expr {
    const formula = Array.isArray(given) ? this.byMaterial(given, part) : this.single(given, part)
    const [{ kind, rules }] = [given].flat()
    this.isStructureUsed ||= variablesOf([formula]).includes('structure')
    this.tryOut([formula], this.scope.pathOf(given), ([value], where) =>
      checkBounds(value, kind, rules.bounds ?? {}, where),
    )
    return formula
  }

  /** `normal` is the entry at right angles to a plane cell, if it is known. */
  tensor(given: TensorInput, takesNormal: boolean): { rows: Expr[][]; normal?: Expr } {
    const d = this.setting.period.length
    const nameOf = (i: number, j: number) => `${AXES[i]}${AXES[j]}`
    if (Array.isArray(given) || 'form' in given) {
      const isByAxis = !Array.isArray(given) && given.form === 'file' && given.keyword === undefined
      const same = isByAxis ? undefined : this.scalar(given)
      const along = (axis: number) => same ?? this.scalar(given, nameOf(axis, axis))
      return {
        rows: square(d, (i, j) => (i === j ? along(i) : ZERO)),
        normal: takesNormal ? along(2) : undefined,
      }
    }
    const entries: Partial<Record<string, MaterialInput>> = given
    const taken = [...square(d, nameOf).flat(), ...(takesNormal ? ['zz'] : [])]
    const stray = Object.keys(entries).find((name) => !taken.includes(name))
    if (stray)
      throw new InputError(
        this.scope.pathOf(given, stray),
        `There is no ${stray} in ${d} dimensions.`,
        'Remove it.',
      )
    const formulas = new Map(
      taken.flatMap((name) => (entries[name] ? [[name, this.scalar(entries[name], name)]] : [])),
    )
    const rows = square(d, (i, j) => {
      const entry = formulas.get(nameOf(i, j)) ?? formulas.get(nameOf(j, i))
      if (!entry && i === j)
        throw new InputError(this.scope.pathOf(given), `"${nameOf(i, i)}" is missing.`, 'Add it.')
      return entry ?? ZERO
    })
    this.tryOut(rows.flat(), this.scope.pathOf(given), (values, where) => {
      if (!upTo(d).every((last) => determinant(square(last + 1, (i, j) => values[d * i + j])) > 0))
        throw new InputError(
          this.scope.pathOf(given),
          `The tensor is not positive definite${where}.`,
          'Make its cross terms smaller than its diagonal.',
        )
    })
    return { rows, normal: takesNormal ? formulas.get('zz') : undefined }
  }

  /** To be called when all properties are read. `widths` are those of the finest elements, given at `path`. */
  checkStructure(widths: readonly number[], path: Path): void {
    if (!this.fine) return
    if (!this.isStructureUsed)
      throw new InputError(
        ['structure'],
        'No property uses the structure.',
        'Give one as a list with a value for each material, or remove the structure.',
      )
    if (this.fine.finest.some((length, k) => length < (1 - 1e-9) * widths[k]))
      this.scope.warn(path, 'The elements are wider than the finest part of the structure. Give more cells.')
    const { structure } = this.fine
    if (
      structure.type === 'layers' &&
      !structure.thicknesses.every((thickness) => isWhole(thickness / widths[structure.axis]))
    )
      this.scope.warn(
        path,
        'The layers do not end where elements do, which changes their thicknesses. Give cells that divide each layer.',
      )
  }

  private single(property: Property, part?: string): Expr {
    const { bindings, readArray } = this.setting
    if (property.form === 'file' && readArray) {
      const name = `array${Object.keys(this.structures).length}`
      this.structures[name] = located(this.scope.pathOf(property), () => readArray(property, part))
      return symbol(name)
    }
    const known = property.rules.variables.filter((name) =>
      name === 'structure' ? this.fine : name in bindings,
    )
    return this.scope.law(property, known).of(bindings)
  }

  private byMaterial(list: readonly Property[], part?: string): Expr {
    const materials = this.fine?.materials
    if (list.length !== materials) {
      throw new InputError(
        this.scope.pathOf(list),
        `The list has ${list.length} values, and the structure has ${materials ?? 'no'} materials.`,
        materials
          ? 'Give one value for each.'
          : 'Add a structure of layers, lumps or an image, or give one value or formula.',
      )
    }
    return list
      .map((one) => this.single(one, part))
      .reduceRight((later, own, at) => select(less(symbol('structure'), at + 1.5), own, later))
  }

  private tryOut(
    formulas: readonly Expr[],
    path: Path,
    check: (values: number[], where: string) => void,
  ): void {
    const { period, trial } = this.setting
    const [random, variables] = [randomNumbers(1), variablesOf(formulas)]
    upTo(variables.length === 0 ? 1 : TRIALS).forEach(() => {
      const [shares, others] = [Float64Array.from(period, random), trial(random)]
      const valueOf = ({ name }: Expr) =>
        name in this.structures
          ? lookUpOf(this.structures[name])(shares)
          : (others[name] ?? shares[FAST_AXES.findIndex((axis) => axis === name)])
      const where =
        variables.length === 0
          ? ''
          : ` at [${Array.from(shares, (share, k) => formatNumber(share * period[k], 3)).join(', ')}] m in the cell`
      located(path, () =>
        check(
          formulas.map((formula) => evaluate(formula, valueOf)),
          where,
        ),
      )
    })
  }
}

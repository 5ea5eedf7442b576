import type { Expr } from '../../formula/expression.ts'
import { suggestName } from '../../formula/value-error.ts'
import { boxMesh, type Box } from '../../mesh/box.ts'
import { centreOf, MAX_CELLS } from '../../mesh/cell-mesh.ts'
import { parseGrdecl } from '../schema/grdecl.ts'
import { InputError, located } from '../schema/input-error.ts'
import type { FileSource, Property } from '../schema/property.ts'
import { checkBounds } from '../schema/reading.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { ThermalInput } from './schema.ts'

const PERMEABILITY_KEYWORDS = ['PERMX', 'PERMY', 'PERMZ']

/** The grid, and the rock's properties on it. */
export class Reservoir {
  readonly box: Box
  /** Along x, y and z. */
  readonly permeability: readonly Float64Array[]
  /** By cell, or a law that may change with the state. */
  readonly porosity: Float64Array | Law
  readonly conductivity: Law
  private readonly scope: Scope
  private readonly files = new Map<string, Map<string, Float64Array>>()

  constructor({ grid, rock }: ThermalInput, scope: Scope) {
    this.scope = scope
    const count = grid.cells.reduce((a, b) => a * b)
    if (count > MAX_CELLS) {
      throw new InputError(
        ['grid', 'cells'],
        `That makes ${count} cells, and the limit is ${MAX_CELLS}.`,
        'Use fewer.',
      )
    }
    const [xs, ys, zs] = grid.cells.map((cells, axis) => Array<number>(cells).fill(grid.size[axis] / cells))
    this.box = boxMesh([xs, ys, zs])
    const { permeability, porosity } = rock
    const byAxis =
      'form' in permeability
        ? [permeability, permeability, permeability]
        : [permeability.x, permeability.y, permeability.z]
    this.permeability = byAxis.map((given, axis) => this.byCell(given, PERMEABILITY_KEYWORDS[axis]))
    this.porosity = porosity.form === 'file' ? this.byCell(porosity, 'PORO') : scope.law(porosity)
    this.conductivity = scope.law(rock.conductivity)
  }

  /** As formulas see it, with z the depth below the top. */
  positionOf(cell: number): { x: number; y: number; z: number } {
    const { x, y, z } = centreOf(this.box, cell)
    return { x, y, z: -z }
  }

  /** Continues a sentence after "in". */
  place(cell: number): string {
    return `cell [${this.box
      .indicesOf(cell)
      .map((index) => index + 1)
      .join(', ')}]`
  }

  /** A property of position alone. `keyword` is that of a file that names none. */
  byCell(property: Property, keyword = ''): Float64Array {
    if (property.form === 'file')
      return located(this.scope.pathOf(property), () => this.fromFile(property, keyword))
    const law = this.scope.law(property)
    const values = new Float64Array(this.box.count)
    if (law.variables.length === 0) return values.fill(law.checkedAt({}, ''))
    return values.map((_, cell) => law.checkedAt(this.positionOf(cell), ` in ${this.place(cell)}`))
  }

  private fromFile(property: Property & FileSource, usual: string): Float64Array {
    const { file, factor, kind, rules } = property
    const arrays = this.files.get(file) ?? parseGrdecl(file, this.scope.readFile(file), this.box.count)
    this.files.set(file, arrays)
    const keyword = (property.keyword ?? usual).toUpperCase()
    const values = arrays.get(keyword)
    if (!values) {
      const mend = `Name the array under "keyword". ${arrays.size > 0 ? suggestName(keyword, [...arrays.keys()]) : 'The file has none.'}`
      throw new InputError(this.scope.pathOf(property), `${file} has no array ${keyword}.`, mend)
    }
    return values.map((value, cell) =>
      checkBounds(factor * value, kind, rules.bounds ?? {}, ` in ${this.place(cell)} of ${keyword}`),
    )
  }
}

/** The formula variables x, y and z, as a set of cells gives them. */
export function positionVariables(
  reservoir: Reservoir,
  data: (value: (cell: number) => number) => Expr,
): Record<'x' | 'y' | 'z', Expr> {
  const along = (axis: 'x' | 'y' | 'z') => data((cell) => reservoir.positionOf(cell)[axis])
  return { x: along('x'), y: along('y'), z: along('z') }
}

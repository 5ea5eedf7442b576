import type { Expr } from '../../formula/expression.ts'
import { ValueError } from '../../formula/value-error.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import { Grid } from '../../mesh/grid.ts'
import { InputError, located } from '../schema/input-error.ts'
import type { FileSource, Property } from '../schema/property.ts'
import { checkBounds } from '../schema/reading.ts'
import type { Law, Scope } from '../schema/scope.ts'
import { readLattice } from './read-lattice.ts'
import { RockFiles } from './rock-files.ts'
import type { ThermalInput } from './schema.ts'

const PERMEABILITY_KEYWORDS = ['PERMX', 'PERMY', 'PERMZ']

/** The grid, and the rock's properties on it. */
export class Reservoir {
  readonly grid: Grid
  readonly files: RockFiles
  /** Along i, j and k. */
  readonly permeability: readonly Float64Array[]
  readonly permeabilityFactor?: Law
  /** By cell, or a law that may change with the state. */
  readonly porosity: Float64Array | Law
  readonly conductivity: Law
  readonly heatCapacity: Law
  private readonly scope: Scope

  constructor({ grid, rock }: ThermalInput, scope: Scope) {
    this.scope = scope
    this.files = new RockFiles(scope)
    const lattice = readLattice(grid, this.files)
    const file = grid.cornerPoint?.file
    const flags =
      file !== undefined && this.files.open(file, []).arrays.has('ACTNUM') && this.files.array(file, 'ACTNUM')
    this.grid = new Grid(lattice, (place) => !flags || flags[place] > 0)
    if (grid.active) {
      const wanted = this.byCell(grid.active, 'ACTNUM')
      const places = new Set(this.grid.places.filter((_, cell) => wanted[cell] > 0))
      this.grid = new Grid(lattice, (place) => places.has(place))
    }
    if (this.grid.count === 0)
      throw new InputError(['grid'], 'No cell is active.', 'Check grid.active and ACTNUM.')

    const { permeability, porosity } = rock
    const byAxis =
      'form' in permeability
        ? [permeability, permeability, permeability]
        : [permeability.x, permeability.y, permeability.z]
    this.permeability = byAxis.map((given, axis) => this.byCell(given, PERMEABILITY_KEYWORDS[axis]))
    this.permeabilityFactor = rock.permeabilityFactor && scope.law(rock.permeabilityFactor)
    this.porosity = porosity.form === 'file' ? this.byCell(porosity, 'PORO') : scope.law(porosity)
    this.conductivity = scope.law(rock.conductivity)
    this.heatCapacity = scope.law(rock.heatCapacity)
    if (rock.compressibility && 'variables' in this.porosity && this.porosity.variables.includes('p')) {
      const cause = "The porosity's formula already depends on the pressure."
      throw new InputError(['rock', 'compressibility'], cause, 'Keep one of the two.')
    }
    if (this.heatCapacity.variables.includes('T') && this.heatCapacity.variables.length > 1)
      throw new InputError(
        this.heatCapacity.path,
        'It varies with both temperature and place.',
        'Keep one of the two.',
      )
  }

  /** As formulas see it, with z the depth. */
  positionOf(cell: number): { x: number; y: number; z: number } {
    const { x, y, z } = centreOf(this.grid, cell)
    return { x, y, z: -z }
  }

  /** Continues a sentence after "in". */
  place(cell: number): string {
    return `cell [${this.grid
      .indicesOf(cell)
      .map((index) => index + 1)
      .join(', ')}]`
  }

  /** A property of position alone. `keyword` is that of a file that names none. */
  byCell(property: Property, keyword = ''): Float64Array {
    if (property.form !== 'file') return this.tabulated(this.scope.law(property))
    return located(this.scope.pathOf(property), () => this.fromFile(property, keyword))
  }

  /** A law's checked value in each cell. `stateOf` gives its variables other than the position. */
  tabulated(law: Law, stateOf?: (cell: number) => Record<string, number>): Float64Array {
    const values = new Float64Array(this.grid.count)
    if (law.variables.length === 0) return values.fill(law.checkedAt({}, ''))
    return values.map((_, cell) =>
      law.checkedAt(
        { ...this.positionOf(cell), ...stateOf?.(cell) },
        ` in ${this.place(cell)}${stateOf ? ' at the start' : ''}`,
      ),
    )
  }

  private fromFile(property: Property & FileSource, usual: string): Float64Array {
    const { file, factor, kind, rules } = property
    const keyword = (property.keyword ?? usual).toUpperCase()
    if (keyword === 'COORD' || keyword === 'ZCORN')
      throw new ValueError(`${keyword} has no value for each cell.`, 'Name another array.')
    this.files.open(file, this.scope.pathOf(property), this.grid.counts)
    const values = this.files.array(file, keyword)
    return Float64Array.from(this.grid.places, (place, cell) => {
      if (Number.isNaN(values[place]))
        throw new ValueError(
          `${file} gives no ${keyword} for ${this.place(cell)}.`,
          'Cover every active cell.',
        )
      return checkBounds(
        factor * values[place],
        kind,
        rules.bounds ?? {},
        ` in ${this.place(cell)} of ${keyword}`,
      )
    })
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

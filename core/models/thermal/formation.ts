import { ValueError } from '../../formula/value-error.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import { gaussConductance } from '../../mesh/gauss-faces.ts'
import { Grid } from '../../mesh/grid.ts'
import { InputError, located } from '../schema/input-error.ts'
import type { FileSource, Property } from '../schema/property.ts'
import { checkBounds } from '../schema/reading.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { GridInput } from './grid-schema.ts'
import { readLattice } from './read-lattice.ts'
import { RockFiles } from './rock-files.ts'

const PERMEABILITY_KEYWORDS = ['PERMX', 'PERMY', 'PERMZ']

/** A grid, and values on it from formulas or files. */
export class Formation {
  readonly grid: Grid
  readonly files: RockFiles
  /** Along i, j and k, with the inputs that they come from. */
  readonly permeability: readonly Float64Array[]
  private readonly permeabilityInputs: readonly Property[]
  private readonly scope: Scope
  private readonly isBox: boolean

  constructor(
    grid: GridInput,
    permeability: Property | { x: Property; y?: Property; z: Property },
    scope: Scope,
  ) {
    this.scope = scope
    this.isBox = grid.size !== undefined
    this.files = new RockFiles(scope)
    scope.room.require(['grid', 'cells'], grid.cells?.reduce((a, b) => a * b) ?? 0)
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

    if (!('form' in permeability) && permeability.y && grid.radial && this.grid.counts[1] === 1)
      scope.warn(['rock', 'permeability', 'y'], 'It has no effect, since nothing flows round the axis.')
    this.permeabilityInputs =
      'form' in permeability
        ? [permeability, permeability, permeability]
        : [permeability.x, permeability.y ?? permeability.x, permeability.z]
    this.permeability = this.permeabilityInputs.map((given, axis) =>
      this.byCell(given, PERMEABILITY_KEYWORDS[axis]),
    )
  }

  /** m³ through each face. `mixed` takes a formula at the face's Gauss points, and not at the cells' centres. */
  transmissibilities(flux: 'two-point' | 'mixed', permeability = this.permeability): number[] {
    const { faces } = this.grid
    if (flux === 'mixed' && !this.isBox)
      throw new InputError(['flux'], 'Mixed fluxes are derived for a box.', 'Use two-point.')
    const along = this.permeabilityInputs.map((given) =>
      given.form === 'file' || flux === 'two-point' ? undefined : this.scope.law(given),
    )
    return faces.from.map((from, face) => {
      const axis = faces.axis[face]
      const [law, cellwise] = [along[axis], faces.conductance(face, (cell) => permeability[axis][cell])]
      // A cell that has been closed, for want of pores, stays so.
      const isClosed = [from, faces.to[face]].some(
        (cell) => permeability[axis][cell] !== this.permeability[axis][cell],
      )
      if (!law || isClosed) return cellwise
      return gaussConductance(this.grid, face, (point) =>
        law.checkedAt(point, ` at a face of ${this.place(from)}`),
      )
    })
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

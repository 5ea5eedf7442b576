import { ValueError } from '../../formula/value-error.ts'
import type { Triple } from '../../mesh/grid.ts'
import type { Figure } from '../../models/simulation.ts'
import { inWorld, upsideDown } from '../../models/unit-cell/orientation.ts'
import { unitCellSchema } from '../../models/unit-cell/schema.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import { CaseText } from '../case-text.ts'

/** What a finished run of a unit cell leaves. */
export interface CellRun {
  readonly text: string
  readonly figures: readonly Figure[]
  field(name: string): Float64Array | undefined
}

/** A tensor's diagonal along the world's x, y and z, with z up, and its largest cross term as a share of that. */
export interface Principal {
  readonly along: Triple<number | undefined>
  readonly cross: number
}

export interface CoarseGrid {
  /** Along the world's axes. A plane has one block, and no size, at right angles to it. */
  readonly counts: Triple<number>
  readonly size: Triple<number | undefined>
  /** In the order of a GRDECL file. */
  readonly permeability: Triple<Float64Array | undefined>
  readonly porosity?: Float64Array
}

/** A cell's results in the axes of the world. */
export class CellResult {
  readonly title: string
  readonly grid?: CoarseGrid
  private readonly geometry
  private readonly values: ReadonlyMap<string, number>

  constructor(run: CellRun) {
    const { data } = unitCellSchema
      .pick({ model: true, title: true, geometry: true, coarsen: true })
      .strip()
      .safeParse(new CaseText(run.text).values)
    if (!data)
      throw new ValueError('These are not the results of a unit cell.', 'Run a case with "model: unit-cell".')
    const { geometry, coarsen, title = 'a unit cell' } = data
    this.title = title.replace(/\s+/g, ' ')
    this.geometry = geometry
    this.values = new Map(run.figures.map(({ name, value }) => [name, value]))
    if (!coarsen) return
    const counts = inWorld(
      geometry,
      geometry.cells.map((cells, k) => cells / coarsen.by[k]),
      1,
    )
    const array = (name: string) => {
      const values = run.field(name)
      return values && upsideDown(values, counts)
    }
    this.grid = {
      counts,
      size: inWorld<number | undefined>(geometry, geometry.size, undefined),
      permeability: inWorld(
        geometry,
        AXES.map((axis) => array(`permeability.${axis}${axis}`)),
        undefined,
      ),
      porosity: array('porosity'),
    }
  }

  value(name: string): number | undefined {
    return this.values.get(name)
  }

  tensor(name: string): Principal | undefined {
    const entry = (i: number, j: number) => this.value(`${name}.${AXES[i]}${AXES[j]}`)
    if (entry(0, 0) === undefined) return undefined
    const shares = [
      [0, 1],
      [0, 2],
      [1, 2],
    ].map(([i, j]) => Math.abs(entry(i, j) ?? 0) / Math.sqrt((entry(i, i) ?? 1) * (entry(j, j) ?? 1)))
    return {
      along: inWorld(
        this.geometry,
        AXES.map((_, k) => entry(k, k)),
        undefined,
      ),
      cross: Math.max(...shares),
    }
  }
}

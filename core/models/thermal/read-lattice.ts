import { parseUnit } from '../../formula/units.ts'
import { boxMesh } from '../../mesh/box.ts'
import { edgesOf } from '../../mesh/cell-mesh.ts'
import { cornerPointLattice } from '../../mesh/corner-point.ts'
import type { Lattice } from '../../mesh/grid.ts'
import { PATTERN_ELEMENTS, patternPlan } from '../../mesh/pattern-plan.ts'
import { prismLattice } from '../../mesh/prisms.ts'
import { radialPlan } from '../../mesh/radial-plan.ts'
import { InputError, located, type Path } from '../schema/input-error.ts'
import type { GridInput } from './grid-schema.ts'
import type { RockFiles } from './rock-files.ts'

const SHAPES = ['size', 'radial', 'pattern', 'cornerPoint'] as const
const GRID_UNITS = new Map(Object.entries({ METRES: 'm', METERS: 'm', FEET: 'ft', CM: 'cm' }))

function widthsOf(span: number | number[], count: number, path: Path): number[] {
  if (typeof span === 'number') return Array<number>(count).fill(span / count)
  if (span.length === count) return span
  throw new InputError(
    ['grid', ...path],
    `The list has ${span.length} widths, and grid.cells has ${count} cells that way.`,
    'Give one width a cell.',
  )
}

function radiiOf({ inner, outer, widths }: NonNullable<GridInput['radial']>, rings: number): number[] {
  if (widths && outer === undefined)
    return edgesOf(widthsOf(widths, rings, ['radial', 'widths'])).map((edge) => inner + edge)
  if (widths || outer === undefined)
    throw new InputError(['grid', 'radial'], 'The rings take "outer" or "widths".', 'Give one of the two.')
  if (outer <= inner)
    throw new InputError(
      ['grid', 'radial', 'outer'],
      'It is not beyond the inner radius.',
      'Give a larger one.',
    )
  return Array.from({ length: rings + 1 }, (_, ring) => inner * (outer / inner) ** (ring / rings))
}

function fromFile(
  { file, unit }: NonNullable<GridInput['cornerPoint']>,
  cells: GridInput['cells'],
  files: RockFiles,
): Lattice {
  const path = ['grid', 'cornerPoint', 'file']
  const { counts, arrays, unit: named } = files.open(file, path, cells)
  if (!counts || !arrays.has('COORD') || !arrays.has('ZCORN')) {
    const mend = 'Export the grid as corner points; for DX, DY and DZ use grid.size.'
    throw new InputError(path, `${file} lacks COORD or ZCORN.`, mend)
  }
  const own = named === undefined ? unit : GRID_UNITS.get(named)
  if (own === undefined || own !== (unit ?? own)) {
    throw new InputError(
      ['grid', 'cornerPoint', 'unit'],
      named === undefined
        ? `${file} does not say what its lengths are in.`
        : `${file} has its lengths in ${named}.`,
      named === undefined ? 'Give the unit: m, ft or cm.' : 'Make the two agree, in METRES, FEET or CM.',
    )
  }
  const { factor } = parseUnit(own)
  const [coord, zcorn] = ['COORD', 'ZCORN'].map((keyword) =>
    files.array(file, keyword).map((one) => factor * one),
  )
  return cornerPointLattice(counts, coord, zcorn)
}

/** Every place of the grid, active or not. */
export function readLattice(grid: GridInput, files: RockFiles): Lattice {
  const { cells, size, radial, pattern, cornerPoint } = grid
  const shapes = SHAPES.filter((shape) => grid[shape])
  const mend = `Give one of ${SHAPES.join(', ')}.`
  if (shapes.length > 1) throw new InputError(['grid', shapes[1]], `The grid has "${shapes[0]}" too.`, mend)
  if (grid.stencil === 'nine-point' && (radial ?? cells?.slice(0, 2).includes(1))) {
    const cause = 'A radial grid, or one with a single row, has no diagonals.'
    throw new InputError(['grid', 'stencil'], cause, 'Use five-point.')
  }
  if (cornerPoint) return located(['grid', 'cornerPoint', 'file'], () => fromFile(cornerPoint, cells, files))
  if (!cells)
    throw new InputError(['grid', 'cells'], '"cells" is missing.', 'Add the counts, as in [10, 1, 4].')

  const [nx, ny, nz] = cells
  if (radial) {
    const plan = radialPlan(radiiOf(radial, nx), ny, radial.angle)
    return prismLattice(plan, widthsOf(radial.thickness, nz, ['radial', 'thickness']))
  }
  if (pattern) {
    const plan = patternPlan(PATTERN_ELEMENTS[pattern.element], pattern.distance, nx, ny)
    return prismLattice(plan, widthsOf(pattern.thickness, nz, ['pattern', 'thickness']))
  }
  if (!size) throw new InputError(['grid'], 'The grid has no size.', mend)
  const [xs, ys, zs] = size.map((span, axis) => widthsOf(span, cells[axis], ['size', axis]))
  return boxMesh([xs, ys, zs])
}

import type { Grid } from '../../mesh/grid.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { GridInput } from './grid-schema.ts'
import type { WellInput } from './well-schema.ts'

/** A well without an index gets this many times permeability × cell size, so that its own resistance vanishes. */
const OPEN_FACE = 1000

/** Where a well meets a cell. `index` is in m³. */
export interface Opening {
  readonly cell: number
  readonly index: number
}

export interface WellRock {
  readonly grid: Grid
  readonly radial: GridInput['radial']
  /** Along i, j and k; zero in rock without pores. */
  readonly permeability: readonly Float64Array[]
}

function listedCells({ column, cells }: WellInput, { grid, radial }: WellRock, path: Path): number[] {
  if (!column === !cells)
    throw new InputError(path, 'A well takes "cells" or "column".', 'Give one of the two.')
  const listed: number[][] =
    cells ?? Array.from({ length: grid.counts[2] }, (_, layer) => [...(column ?? []), layer + 1])
  const found = listed.flatMap((indices, at) => {
    const [place, shown] = [
      [...path, ...(column ? ['column'] : ['cells', at])],
      `[${(column ?? indices).join(', ')}]`,
    ]
    if (indices.some((one, axis) => one > grid.counts[axis]))
      throw new InputError(
        place,
        `${shown} lies outside the grid.`,
        `Count from 1 up to [${grid.counts.join(', ')}].`,
      )
    const [i, j, k] = indices.map((one) => one - 1)
    // A well on the axis of a radial grid meets every sector.
    const sectors = radial && i === 0 ? [...Array<number>(grid.counts[1]).keys()] : [j]
    const own = sectors.map((sector) => grid.cellAt(i, sector, k)).filter((cell) => cell >= 0)
    if (own.length === 0 && !column)
      throw new InputError(place, `${shown} is not an active cell.`, 'Move the well.')
    return own
  })
  if (found.length === 0)
    throw new InputError([...path, 'column'], 'The column has no active cell.', 'Move the well.')
  if (new Set(found).size === found.length) return found
  const mend = radial ? 'List each once; the first ring needs one sector only.' : 'List each once.'
  throw new InputError([...path, 'cells'], 'A cell is listed twice.', mend)
}

/** The index is `reach / (ln(equivalent / radius) + skin)`. */
function inflowOf(given: WellInput, { grid, radial, permeability }: WellRock, cell: number, path: Path) {
  const size = grid.sizeOf(cell)
  const along = 'xyz'.indexOf(given.direction ?? 'z')
  if (radial && grid.indicesOf(cell)[0] === 0) {
    const stray = along === 2 ? given.fraction && 'fraction' : 'direction'
    if (stray)
      throw new InputError([...path, stray], 'The grid sets this for a well on its axis.', 'Remove it.')
    const reach = (radial.angle / grid.counts[1]) * permeability[0][cell] * size[2]
    return { reach, equivalent: Math.sqrt(radial.inner * (radial.inner + size[0])) }
  }
  // Peaceman (1983), in the plane across the well.
  const [a, b] = [0, 1, 2].filter((axis) => axis !== along)
  const [ka, kb] = [permeability[a][cell], permeability[b][cell]]
  return {
    reach: 2 * Math.PI * (given.fraction ?? 1) * Math.sqrt(ka * kb) * size[along],
    equivalent: (0.28 * Math.sqrt(kb * size[a] ** 2 + ka * size[b] ** 2)) / (Math.sqrt(ka) + Math.sqrt(kb)),
  }
}

/** From the top down. */
export function readOpenings(given: WellInput, rock: WellRock, path: Path): Opening[] {
  const { grid } = rock
  const { radius, index, skin = 0 } = given
  if (radius && index)
    throw new InputError([...path, 'index'], 'The radius gives an index too.', 'Keep one of the two.')
  const stray = (['skin', 'direction', 'fraction'] as const).find(
    (key) => !radius && given[key] !== undefined,
  )
  if (stray)
    throw new InputError([...path, stray], 'It counts only with a radius.', 'Give one, or remove this.')

  function indexIn(cell: number): number {
    const permeability = Math.max(...rock.permeability.map((values) => values[cell]))
    if (permeability === 0) return 0
    const sectors = rock.radial && grid.indicesOf(cell)[0] === 0 ? grid.counts[1] : 1
    if (!radius) return index ? index / sectors : OPEN_FACE * permeability * Math.max(...grid.sizeOf(cell))
    const { reach, equivalent } = inflowOf(given, rock, cell, path)
    if (reach === 0) return 0
    const resistance = Math.log(equivalent / radius) + skin
    if (resistance > 0) return reach / resistance
    throw new InputError(
      [...path, radius < equivalent ? 'skin' : 'radius'],
      "The well is too wide for its cell in Peaceman's formula.",
      'Use wider cells, or give an index.',
    )
  }
  const heightOf = (cell: number) => grid.view.centres[3 * cell + 2]
  return listedCells(given, rock, path)
    .sort((a, b) => heightOf(b) - heightOf(a) || a - b)
    .map((cell) => ({ cell, index: indexIn(cell) }))
}

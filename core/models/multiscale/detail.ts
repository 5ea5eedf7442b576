import { Arena } from '../../kernels/arena.ts'
import type { Bounds } from '../../mesh/bounds.ts'
import { CellLibrary } from '../../schemes/cells/cell-library.ts'
import type { CellMethod } from '../../schemes/cells/cell-problems.ts'
import { LatticeSpace } from '../../schemes/lattice/lattice-space.ts'
import { rebuilder } from '../../schemes/multiscale/rebuild.ts'
import { fromBrickMeans } from '../../schemes/multiscale/recovery.ts'
import type { Detail, Frame } from '../simulation.ts'
import { latticeView, placesOf, viewAxes } from '../unit-cell/lattice-view.ts'
import type { MultiscaleCase } from './multiscale-case.ts'

/** Bricks along each axis of a detail, by dimension. */
const RESOLUTIONS = [1024, 256, 48]
const LEAST_TO_A_PERIOD = 8

/** m, the widest window in which the structure can be drawn. */
export function detailSpan({ medium }: MultiscaleCase, { box }: CellMethod): number {
  return (RESOLUTIONS[box.size.length - 1] / LEAST_TO_A_PERIOD) * Math.min(...medium.period, ...box.size)
}

/** The fine field in a window, rebuilt from a saved frame. Nothing, if the window misses the domain. */
export function detailOf(
  problem: MultiscaleCase,
  cells: CellMethod,
  frame: Frame,
  { low, high }: Bounds,
): Detail | undefined {
  const { domain, medium, method, input } = problem
  const axes = viewAxes(domain.size.length)
  const origin = axes.map((axis) => Math.max(0, low[axis]))
  const size = axes.map((axis, k) => Math.min(domain.size[k], high[axis]) - origin[k])
  if (!size.every((length) => length > 0)) return undefined
  const window = { size, counts: size.map(() => RESOLUTIONS[axes.length - 1]) }
  const space = new LatticeSpace({
    size: domain.size,
    counts: domain.counts,
    element: input.numerics.elements ?? method.element,
  })
  const rebuilt = rebuilder(
    new CellLibrary(new Arena(), medium, cells),
    space,
    placesOf(window, 'centres', origin),
    {
      isReinterpolated: input.numerics.coarseField !== undefined,
    },
  )
  return {
    mesh: latticeView(window, origin, domain),
    values: rebuilt(fromBrickMeans(space, frame.fields.slice(0, 1 + axes.length)), frame.time),
  }
}

import { isPositive } from '../../maths/small-tensors.ts'
import { Breakdown } from '../lattice/matrix.ts'
import type { BoxOptions, CellBox, CellSolution } from './cell-box.ts'
import { compressibleCell } from './compressible.ts'
import { largeDriftCell } from './large-drift.ts'
import { slowPlace } from './medium.ts'
import { convectiveCell, secondOrderCell } from './second-order.ts'
import { spaceTimeCell } from './space-time.ts'
import { steadyCell } from './steady.ts'
import { CYCLES, type Regime } from './time-periodic.ts'

export type CellProblem =
  | { readonly type: 'steady' | 'second-order' | 'large-drift' | 'compressible' }
  | { readonly type: 'convective' | Regime; readonly phases: number }
  | { readonly type: 'space-time'; readonly window: number; readonly steps: number }

export interface CellMethod {
  readonly box: BoxOptions
  readonly problem: CellProblem
}

/** Where and when a cell problem is posed, and the coarse solution there. */
export interface Site {
  readonly place: readonly number[]
  readonly time: number
  readonly u: number
}

const ROUNDING = 1e-7
const PLAIN = {
  steady: steadyCell,
  'second-order': secondOrderCell,
  'large-drift': largeDriftCell,
  compressible: compressibleCell,
}

function solveCell(box: CellBox, problem: CellProblem): CellSolution {
  if (problem.type === 'space-time') return spaceTimeCell(box, problem.window, problem.steps)
  if (!('phases' in problem)) return PLAIN[problem.type](box)
  return (problem.type === 'convective' ? convectiveCell : CYCLES[problem.type])(box, problem.phases)
}

export const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) <= 1e-6 * count

/** A box of whole periods holds the same structure everywhere. Any other is centred on its site. */
export const isMovingBox = ({ options, medium }: CellBox): boolean =>
  !options.size.every((length, k) => isWhole(length / medium.period[k]))

export function solveAt(box: CellBox, problem: CellProblem, { place, time, u }: Site): CellSolution {
  if (isMovingBox(box)) box.moveTo(place.map((x, k) => x - box.options.size[k] / 2))
  box.freeze({ ...slowPlace(place), t: time, u })
  const cell = solveCell(box, problem)
  // A tensor that is not symmetric may fail this at single points, as Abdulle and Vilmart's does, but not as a whole.
  if (isPositive(cell.a, ROUNDING * Math.max(...cell.a.flat()))) return cell
  throw new Breakdown(
    'An effective tensor is not positive definite. Lessen the cross terms, or give the cell more elements.',
  )
}

import { ZERO } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { CellState } from './cell-state.ts'
import type { ThermalInput } from './schema.ts'

/** A liquid's saturation plus this may halve or double in a step, so that no long step lands where it dries out. */
const NEARLY_DRY = 0.05

/** Chooses steps by the largest change in any cell, in place of their estimated error (Coats 1980). */
export function limitChanges(
  cells: NodeSet,
  state: CellState,
  { maxChange }: ThermalInput['numerics'],
): void {
  if (!maxChange) return
  cells.timeError = ZERO
  cells.limitChange(state.p, maxChange.pressure)
  cells.limitChange(state.T, maxChange.temperature)
  for (const { saturation } of [...state.phases, ...state.solids])
    cells.limitChange(saturation, maxChange.saturation)
  for (const { name, saturation } of state.phases) {
    if (name !== 'gas') cells.limitChange(f`log(max(${saturation}, 0) + ${NEARLY_DRY})`, Math.LN2)
  }
}

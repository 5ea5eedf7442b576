import { ZERO } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { CellState } from './cell-state.ts'
import type { ThermalInput } from './schema.ts'
import type { ThermalCase } from './thermal-case.ts'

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

/**
 * Whether no reaction and no peak can keep a record of an early error. A cell's peak is its first temperature where
 * nothing hotter comes in, and its last where one hot liquid does all the time. Steam cools as the pressure falls.
 */
export function dilutesErrors({ input, reactions, heaters, controls, initial }: ThermalCase): boolean {
  if (input.energy === 'isothermal') return true
  const [start] = initial.temperature
  const injections = controls.flat().flatMap((control) => control?.injection ?? [])
  if (reactions.length > 0 || heaters.flat().some((heater) => heater)) return false
  if (initial.temperature.some((T) => T !== start) || injections.some(({ quality }) => quality > 0))
    return false
  const temperatures = new Set(injections.map(({ temperature }) => temperature))
  return Math.max(...temperatures) <= start || (controls.length === 1 && temperatures.size === 1)
}

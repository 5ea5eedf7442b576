import { InputError } from '../schema/input-error.ts'
import type { ThermalInput } from './schema.ts'

const MAX_STAGES = 10_000

/** The positions in the schedule, in the order in which they run. */
export function stageOrder({ schedule, cycles }: ThermalInput): number[] {
  const written = [...schedule.keys()]
  if (!cycles) return written
  const { count, from = 1, to = schedule.length } = cycles
  if (from > to || to > schedule.length) {
    const cause = `A cycle runs from stage ${from} to ${to}, and the schedule has ${schedule.length}.`
    throw new InputError(['cycles'], cause, 'Give stages of the schedule, the earlier one first.')
  }
  const cycle = written.slice(from - 1, to)
  if (count * cycle.length > MAX_STAGES)
    throw new InputError(
      ['cycles', 'count'],
      `That makes more than ${MAX_STAGES} stages.`,
      'Use fewer cycles.',
    )
  return [...written.slice(0, from - 1), ...Array<number[]>(count).fill(cycle).flat(), ...written.slice(to)]
}

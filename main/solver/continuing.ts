import { ValueError } from '../../core/formula/value-error.ts'
import type { Checkpoint } from '../../core/models/checkpoint.ts'
import type { Simulation } from '../../core/models/simulation.ts'

/** ms between checkpoints at the least, and the share of the run so far that may pass between them. */
const PACE = { least: 2000, share: 0.1 }

/** Asks for a checkpoint at the end, and often enough before that an interruption loses little. */
export function checkpointPacer(now = () => performance.now()): (isLast: boolean) => boolean {
  const start = now()
  let last = start
  return (isLast) => {
    const moment = now()
    if (!isLast && moment - last < Math.max(PACE.least, PACE.share * (moment - start))) return false
    last = moment
    return true
  }
}

export function requireContinuable(simulation: Simulation, checkpoint: Checkpoint): void {
  const objection = simulation.objectionTo
    ? simulation.objectionTo(checkpoint)
    : 'A study can only run from its start.'
  if (objection !== undefined) throw new ValueError('The run cannot be continued.', objection)
}

import { formatQuantity } from '../../../formula/kinds.ts'
import type { Scheme } from '../../../schemes/fractional-flow/scheme.ts'
import { Stepper, type Halt } from '../../../schemes/fractional-flow/stepper.ts'
import type { RunEvent } from '../../simulation.ts'
import { eventsOf, type SteppedRun } from '../../stepped-run.ts'
import type { Timetable } from '../../timetable.ts'
import type { HeapInput } from '../schema.ts'
import type { Domain } from './domain.ts'
import type { Ore } from './ore.ts'
import { Results } from './outputs.ts'

const EXPLANATIONS: Record<Halt['reason'], (place: string) => string> = {
  flooded: (place) =>
    `The ore floods at ${place}, and this method cannot carry saturated ore. Apply less, try smaller cells, or use method: fv.`,
  dry: (place) =>
    `The ore at ${place} is drawn below its residual saturation. Take less solution out, or use smaller cells.`,
  unsolved: (place) =>
    `Even the shortest step could not be solved; the saturation last changed most abruptly at ${place}. ` +
    'Check that the air has a way out, or use method: fv.',
}

/** Of the effective saturation below zero; any less does not show in a plot. */
const UNDERSHOOT = 1e-3

export interface PaperRun {
  readonly input: HeapInput
  readonly domain: Domain
  readonly ore: Ore
  readonly timetable: Timetable
  /** Builds the scheme, whose boundaries follow the stage. */
  readonly start: (stage: () => number) => Scheme
}

export function* run({ input, domain, ore, timetable, start }: PaperRun): Generator<RunEvent, void> {
  let stage = 0
  const scheme = start(() => stage)
  const stepper = new Stepper(scheme, input.numerics)
  const results = new Results(scheme, domain, ore)
  const warnings: string[] = []
  const stepped: SteppedRun = {
    clock: stepper,
    beginStage(index, length) {
      stage = index
      stepper.beginStage(length)
    },
    advance(until) {
      const halt = stepper.advance(until)
      if (halt) return EXPLANATIONS[halt.reason](domain.place(halt.place))
      results.book(stepper.lastStep)
      if (scheme.hasSmeared && warnings.length === 0) {
        const when = formatQuantity(stepper.time, 'time', input.display)
        warnings.push(`From ${when}: The cells are too large for the ore's suction, so fronts are smeared.`)
      }
      return undefined
    },
    frame: () => ({ series: results.series(), fields: results.fields() }),
    results(hasFinished) {
      if (hasFinished && results.lowest < -UNDERSHOOT) {
        const depth = formatQuantity(-results.lowest * (1 - ore.curves.residual), 'share', input.display)
        warnings.push(
          `Ahead of a front in dry ore the saturation fell ${depth} below the residual. Method fv does not.`,
        )
      }
      const { newtonIterations, linearIterations } = scheme
      const balances = [results.solution.statement]
      return { newtonIterations, linearIterations, warnings, balances, figures: results.figures() }
    },
  }
  yield* eventsOf(stepped, timetable, input.display)
}

import { formatQuantity } from '../../../formula/kinds.ts'
import type { Scheme } from '../../../schemes/fractional-flow/scheme.ts'
import { Stepper, type Halt } from '../../../schemes/fractional-flow/stepper.ts'
import type { RunEvent } from '../../simulation.ts'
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
  const when = () => formatQuantity(stepper.time, 'time', input.display)
  const warnings: string[] = []
  let savedAt = 0
  function frame(): RunEvent {
    savedAt = stepper.time
    return { type: 'frame', frame: { time: savedAt, series: results.series(), fields: results.fields() } }
  }

  function* march(): Generator<RunEvent, Halt | undefined> {
    for (const [index, { length, stops }] of timetable.stages.entries()) {
      stage = index
      stepper.beginStage(length)
      for (const stop of stops) {
        while (stepper.time < stop.time) {
          const halt = stepper.advance(stop.time)
          if (halt) return halt
          results.book(stepper.lastStep)
          if (scheme.hasSmeared && warnings.length === 0)
            warnings.push(
              `From ${when()}: The cells are too large for the ore's suction, so fronts are smeared.`,
            )
          yield { type: 'step', time: stepper.time, steps: stepper.steps }
        }
        if (stop.isReported) yield frame()
      }
    }
    return undefined
  }

  yield frame()
  const halt = yield* march()
  if (stepper.time > savedAt) yield frame()
  if (!halt && results.lowest < -UNDERSHOOT) {
    const depth = formatQuantity(-results.lowest * (1 - ore.curves.residual), 'share', input.display)
    warnings.push(
      `Ahead of a front in dry ore the saturation fell ${depth} below the residual. Method fv does not.`,
    )
  }
  const { time, steps, cuts } = stepper
  const { newtonIterations, linearIterations } = scheme
  yield {
    type: 'end',
    outcome: {
      status: halt ? 'failed' : 'finished',
      failure:
        halt && `The solver stopped at ${when()}. ${EXPLANATIONS[halt.reason](domain.place(halt.place))}`,
      ...{ time, steps, cuts, newtonIterations, linearIterations, warnings },
      balances: [results.solution.statement],
      figures: results.figures(),
    },
  }
}

import { formatQuantity, type UnitSystem } from '../formula/kinds.ts'
import type { Frame, Outcome, RunEvent } from './simulation.ts'
import type { Timetable } from './timetable.ts'

/** A run by any scheme that takes its own steps. */
export interface SteppedRun {
  readonly clock: { readonly time: number; readonly steps: number; readonly cuts: number }
  beginStage(index: number, length: number): void
  /** Takes one step towards `until`, or returns why none can be taken and what to try. */
  advance(until: number): string | undefined
  frame(): Omit<Frame, 'time'>
  results(hasFinished: boolean): Omit<Outcome, 'status' | 'failure' | 'time' | 'steps' | 'cuts'>
}

export function* eventsOf(
  run: SteppedRun,
  { stages }: Timetable,
  display: UnitSystem,
): Generator<RunEvent, void> {
  const { clock } = run
  let savedAt = 0
  const frame = (): RunEvent => ({ type: 'frame', frame: { time: (savedAt = clock.time), ...run.frame() } })

  function* march(): Generator<RunEvent, string | undefined> {
    for (const [index, { length, stops }] of stages.entries()) {
      run.beginStage(index, length)
      for (const stop of stops) {
        while (clock.time < stop.time) {
          const trouble = run.advance(stop.time)
          if (trouble !== undefined) return trouble
          yield { type: 'step', time: clock.time, steps: clock.steps }
        }
        if (stop.isReported) yield frame()
      }
    }
    return undefined
  }

  yield frame()
  const trouble = yield* march()
  if (clock.time > savedAt) yield frame()
  const { time, steps, cuts } = clock
  yield {
    type: 'end',
    outcome: {
      status: trouble === undefined ? 'finished' : 'failed',
      failure: trouble && `The solver stopped at ${formatQuantity(time, 'time', display)}. ${trouble}`,
      ...{ time, steps, cuts },
      ...run.results(trouble === undefined),
    },
  }
}

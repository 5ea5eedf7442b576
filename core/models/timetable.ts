import type { CommonInput } from './schema/common.ts'
import { InputError } from './schema/input-error.ts'

const MAX_FRAMES = 100_000
const DEFAULT_REPORTS = 100
/** Times closer than this share of the run are one time, apart only by rounding. */
const SAME_TIME = 1e-12

/** A time at which a step must end. */
export interface Stop {
  readonly time: number
  readonly isReported: boolean
}

export interface Timetable {
  readonly duration: number
  readonly frames: number
  readonly stages: readonly { readonly length: number; readonly stops: readonly Stop[] }[]
}

export function timetableOf(
  { schedule, report }: Pick<CommonInput, 'schedule' | 'report'>,
  breaks: readonly number[] = [],
): Timetable {
  const duration = schedule.reduce((total, stage) => total + stage.for, 0)
  const every = report.every ?? duration / DEFAULT_REPORTS
  if (!(duration / every <= MAX_FRAMES)) {
    throw new InputError(
      ['report', 'every'],
      `That would save results ${Math.round(duration / every)} times, and the limit is ${MAX_FRAMES}.`,
      'Give a longer interval.',
    )
  }
  const slack = SAME_TIME * duration
  let [end, next] = [0, 1]
  const stages = schedule.map((stage, index) => {
    if (stage.for < 1e3 * slack) {
      throw new InputError(
        ['schedule', index, 'for'],
        'The stage is under a billionth of the run.',
        'Lengthen or remove it.',
      )
    }
    end += stage.for
    const stops: Stop[] = []
    while (next * every < end - slack) stops.push({ time: next++ * every, isReported: true })
    const endsOnReport = next * every <= end + slack
    if (endsOnReport) next++
    stops.push({ time: end, isReported: endsOnReport || index === schedule.length - 1 })
    const reported = [end - stage.for, ...stops.map(({ time }) => time)]
    const inside = [...new Set(breaks)].filter((time) => time > end - stage.for && time < end)
    const apart = inside.filter((time) => reported.every((other) => Math.abs(time - other) > 1e3 * slack))
    const all = [...stops, ...apart.map((time) => ({ time, isReported: false }))]
    return { length: stage.for, stops: all.sort((a, b) => a.time - b.time) }
  })
  const frames = 1 + stages.flatMap(({ stops }) => stops).filter(({ isReported }) => isReported).length
  return { duration, frames, stages }
}

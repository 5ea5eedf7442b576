import { totalOf } from '../maths/sums.ts'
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

/** A stage's stops and the extra ones within it, in order. Those closer than `apart` are one. */
function withExtraStops(
  stops: readonly Stop[],
  start: number,
  extras: readonly Stop[],
  apart: number,
): Stop[] {
  const end = stops[stops.length - 1].time
  const inside = extras.filter(({ time }) => time > start + apart && time <= end + apart)
  const own = new Set(stops)
  const merged: Stop[] = []
  for (const stop of [...stops, ...inside].sort((a, b) => a.time - b.time)) {
    const last = merged.at(-1)
    if (!last || stop.time - last.time > apart || (own.has(stop) && own.has(last))) merged.push(stop)
    else
      merged[merged.length - 1] = {
        time: own.has(stop) ? stop.time : last.time,
        isReported: stop.isReported || last.isReported,
      }
  }
  return merged
}

export const durationOf = (schedule: readonly { readonly for: number }[]): number =>
  totalOf(schedule.map((stage) => stage.for))

export function timetableOf(
  { schedule, report }: Pick<CommonInput, 'schedule' | 'report'>,
  breaks: readonly number[] = [],
): Timetable {
  const duration = durationOf(schedule)
  const every = report.every ?? duration / DEFAULT_REPORTS
  if (!(duration / every <= MAX_FRAMES)) {
    throw new InputError(
      ['report', 'every'],
      `That would save results ${Math.round(duration / every)} times, and the limit is ${MAX_FRAMES}.`,
      'Give a longer interval.',
    )
  }
  const slack = SAME_TIME * duration
  const late = report.at?.findIndex((time) => time > duration + 1e3 * slack) ?? -1
  if (late >= 0)
    throw new InputError(
      ['report', 'at', late],
      'It lies after the end of the run.',
      'Remove it, or lengthen the schedule.',
    )
  const extras = [
    ...(report.at ?? []).map((time) => ({ time, isReported: true })),
    ...breaks.map((time) => ({ time, isReported: false })),
  ]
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
    return { length: stage.for, stops: withExtraStops(stops, end - stage.for, extras, 1e3 * slack) }
  })
  const frames = 1 + stages.flatMap(({ stops }) => stops).filter(({ isReported }) => isReported).length
  return { duration, frames, stages }
}

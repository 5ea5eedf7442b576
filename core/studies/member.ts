import { z } from 'zod'
import { readCase, type CaseReading } from '../case/read-case.ts'
import { ValueError } from '../formula/value-error.ts'
import { OutOfMemoryError } from '../kernels/arena.ts'
import { formatPath } from '../models/schema/input-error.ts'
import type { FileReader } from '../models/schema/scope.ts'
import type { Curve, Figure } from '../models/simulation.ts'

/** One run of a study. It is plain data, and all that the run depends on. */
export interface MemberTask {
  readonly text: string
  readonly files: Readonly<Record<string, string>>
  readonly settings: readonly string[]
  /** The series, and the named lines of plots, to send back. */
  readonly wanted: readonly string[]
}

export interface MemberLine extends Pick<Curve, 'x' | 'y'> {
  readonly name: string
  readonly points: Curve['lines'][number]['points']
}

export interface MemberResult {
  /** Why it was refused or stopped; absent if it finished. */
  readonly failure?: string
  readonly isRefused?: boolean
  /** The figures, and after them the last value of each series. */
  readonly values: readonly Figure[]
  readonly series: readonly MemberLine[]
  readonly lines: readonly MemberLine[]
  readonly warnings: readonly string[]
  /** The largest relative error of a balance. */
  readonly imbalance: number
  readonly steps: number
  readonly seconds: number
}

/** Runs members, perhaps many at a time. */
export interface MemberPool {
  /** Gives each result once, with its task's position, in any order. It may give nothing now and then, while it waits. */
  run(tasks: readonly MemberTask[]): Generator<readonly [number, MemberResult] | undefined, void>
  /** What the user should know of how they were run. */
  readonly notes?: readonly string[]
  /** `isOver` says that the study reached its end, and will not be resumed. */
  close?(isOver: boolean): void
}

export const failedMember = (failure: string, isRefused = false): MemberResult => {
  return {
    failure,
    isRefused,
    values: [],
    series: [],
    lines: [],
    warnings: [],
    imbalance: 0,
    steps: 0,
    seconds: 0,
  }
}

const PASSED_OVER = z.object({ study: z.unknown().optional(), measured: z.unknown().optional() })

/** The case alone, without its study and measurements. */
export const readMember = (text: string, settings: readonly string[], readFile: FileReader): CaseReading =>
  readCase(text, {
    settings,
    readFile,
    extension: { schema: PASSED_OVER, apply: (_, simulation) => simulation },
  })

export function runMember({ text, files, settings, wanted }: MemberTask): MemberResult {
  const started = performance.now()
  const reading = readMember(text, settings, (name) => {
    if (Object.hasOwn(files, name)) return files[name]
    throw new ValueError(`The file "${name}" is not with the study.`, 'Name it in the case.')
  })
  if (!reading.ok) {
    const [{ path, cause, mend }] = reading.problems
    return failedMember(`${formatPath(path)}: ${cause} ${mend}`, true)
  }
  const outputs = reading.simulation.layout.series
  const rows: { time: number; series: readonly number[] }[] = []
  try {
    for (const event of reading.simulation.run()) {
      if (event.type === 'frame') rows.push({ time: event.frame.time, series: event.frame.series })
      if (event.type !== 'end') continue
      const { failure, figures, plots = [], warnings, balances, steps } = event.outcome
      if (failure !== undefined) return failedMember(failure)
      return {
        values: [
          ...figures,
          ...outputs.map(({ name, label, kind }, at) => ({
            name,
            label,
            kind,
            value: rows[rows.length - 1].series[at],
          })),
        ],
        series: outputs.flatMap(({ name, label, kind }, at): MemberLine[] =>
          wanted.includes(name)
            ? [
                {
                  name,
                  x: { label: 'Time', kind: 'time' },
                  y: { label, kind },
                  points: rows.map(({ time, series }) => [time, series[at]]),
                },
              ]
            : [],
        ),
        lines: plots.flatMap(({ x, y, lines }) =>
          lines.flatMap(({ name, points }) =>
            name !== undefined && wanted.includes(name) ? [{ name, x, y, points }] : [],
          ),
        ),
        imbalance: Math.max(0, ...balances.map(({ relativeError }) => relativeError)),
        ...{ warnings, steps, seconds: (performance.now() - started) / 1000 },
      }
    }
  } catch (error) {
    if (error instanceof ValueError || error instanceof OutOfMemoryError) return failedMember(error.message)
    throw error
  }
  throw new Error('The run ended without an outcome.')
}

/** One after another, in this thread. */
export const localPool = (): MemberPool => ({
  *run(tasks) {
    for (const [at, task] of tasks.entries()) yield [at, runMember(task)]
  },
})

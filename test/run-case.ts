import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect } from 'vitest'
import { stringify } from 'yaml'
import { formatProblem } from '../core/case/problem.ts'
import type { Frame, Outcome } from '../core/models/simulation.ts'
import { readStudy, type StudyOptions } from '../core/studies/read-study.ts'
import { hasAllNumbers } from './all-numbers.ts'

export const DAY = 86400

export const examplePath = (name: string) => resolve(import.meta.dirname, `../assets/examples/${name}.yaml`)
export const example = (name: string) => readFileSync(examplePath(name), 'utf8')

const textOf = (written: string | object) =>
  typeof written === 'string' ? written : stringify({ porefront: 1, ...written })

/** The faults of a case that must be refused. */
export function problemsOf(written: string | object, options?: StudyOptions) {
  const reading = readStudy(textOf(written), options)
  if (reading.ok) throw new Error('The case was accepted.')
  return reading.problems
}

export function simulationOf(written: string | object, options?: StudyOptions) {
  const reading = readStudy(textOf(written), options)
  if (!reading.ok) throw new Error(reading.problems.map((one) => formatProblem('case', one)).join('\n'))
  return reading.simulation
}

/** Runs a case, given as text or as its values, to whatever end it has. */
export function attempt(written: string | object, options?: StudyOptions) {
  const simulation = simulationOf(written, options)
  const { layout } = simulation
  const frames: Frame[] = []
  let outcome!: Outcome
  for (const event of simulation.run()) {
    if (event.type === 'frame') frames.push(event.frame)
    if (event.type === 'end') outcome = event.outcome
  }
  const position = (outputs: readonly { name: string }[], name: string) => {
    expect(outputs.map((output) => output.name)).toContain(name)
    return outputs.findIndex((output) => output.name === name)
  }
  const frameAt = (time?: number) =>
    time === undefined ? frames.at(-1)! : frames.find((frame) => Math.abs(frame.time - time) <= 1e-9 * time)!
  return {
    ...{ layout, frames, outcome },
    times: frames.map(({ time }) => time),
    series: (name: string) => frames.map(({ series }) => series[position(layout.series, name)]),
    /** At a report time, or at the end. */
    at: (name: string, time?: number) => frameAt(time).series[position(layout.series, name)],
    field: (name: string, time?: number) => [...frameAt(time).fields[position(layout.fields, name)]],
    figure: (name: string) => outcome.figures[position(outcome.figures, name)].value,
    centres: (axis: 0 | 1 | 2) => [...layout.mesh.centres].filter((_, at) => at % 3 === axis),
  }
}

/** Runs a case that must finish, with every number finite and every balance closed. A lift to come has no fields. */
export function finished(written: string | object, options?: StudyOptions) {
  const run = attempt(written, options)
  expect(run.outcome.failure).toBeUndefined()
  expect(run.frames).toHaveLength(run.layout.frames)
  expect(hasAllNumbers(run.layout, run.frames)).toBe(true)
  for (const { name, relativeError } of run.outcome.balances) {
    expect(relativeError, name).toBeLessThan(run.layout.model === 'heap' ? 1e-8 : 1e-6)
  }
  return run
}

export function expectWithin(value: number, expected: number, tolerance: number, what = '') {
  expect(Math.abs(value - expected), `${what} ${value} against ${expected}`).toBeLessThanOrEqual(tolerance)
}

export const expectClose = (value: number, expected: number, share: number, what = '') =>
  expectWithin(value, expected, share * Math.abs(expected), what)

/** The root of a rising function, by bisection. */
export function rootOf(rising: (x: number) => number, low: number, high: number) {
  for (let pass = 0; pass < 200; pass++) {
    const middle = (low + high) / 2
    if (rising(middle) > 0) high = middle
    else low = middle
  }
  return low
}

import { formatProblem } from '../../case/problem.ts'
import { noFiles } from '../../case/read-case.ts'
import type { Frame, Outcome, Output } from '../../models/simulation.ts'
import { readMember } from '../member.ts'

function position(outputs: readonly Output[], name: string): number {
  const at = outputs.findIndex((output) => output.name === name)
  if (at < 0) throw new Error(`The run has no result named ${name}.`)
  return at
}

/** Runs a case, given as text or as its values, as a user's would be run. It must finish. */
export function runCase(written: string | object, settings: readonly string[] = []) {
  const text = typeof written === 'string' ? written : JSON.stringify({ porefront: 1, ...written })
  const reading = readMember(text, settings, noFiles)
  if (!reading.ok) throw new Error(reading.problems.map((one) => formatProblem('case', one)).join('\n'))
  const { layout } = reading.simulation
  const frames: Frame[] = []
  let outcome: Outcome | undefined
  for (const event of reading.simulation.run()) {
    if (event.type === 'frame') frames.push(event.frame)
    if (event.type === 'end') outcome = event.outcome
  }
  if (outcome?.status !== 'finished') throw new Error(outcome?.failure)
  const { figures, balances } = outcome
  function frameAt(time = layout.duration): Frame {
    const frame = frames.find((one) => Math.abs(one.time - time) <= 1e-9 * time)
    if (!frame) throw new Error(`The run saved nothing at ${time} s.`)
    return frame
  }
  return {
    ...{ layout, outcome },
    times: frames.map(({ time }) => time),
    /** The largest relative error of a balance. */
    imbalance: Math.max(...balances.map(({ relativeError }) => relativeError)),
    series: (name: string) => frames.map(({ series }) => series[position(layout.series, name)]),
    /** At a report time, or at the end. */
    at: (name: string, time?: number) => frameAt(time).series[position(layout.series, name)],
    field: (name: string, time?: number) => frameAt(time).fields[position(layout.fields, name)],
    figure: (name: string) => figures[position(figures, name)].value,
  }
}

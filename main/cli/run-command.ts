import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Frame, Outcome, Simulation } from '../../core/models/simulation.ts'
import { resultJson } from '../formats/result-json.ts'
import { seriesCsv } from '../formats/series-csv.ts'
import { loadCase } from './load-case.ts'
import { progressBar } from './progress.ts'
import { EXIT, Refusal } from './refusal.ts'
import { printable, summary } from './summary.ts'

export interface RunOptions {
  readonly json?: boolean
  readonly fields?: boolean
  readonly set?: readonly string[]
  readonly threads?: number
  readonly out?: string
}

function inFolder(folder: string, write: () => void): void {
  try {
    write()
  } catch (error) {
    const { code = 'unknown cause' } = error as NodeJS.ErrnoException
    throw Refusal.of(
      `Results cannot be written to ${folder} (${code}).`,
      'Give --out a folder that you may write to, with room.',
    )
  }
}

function runToEnd(simulation: Simulation): {
  frames: Omit<Frame, 'fields'>[]
  fields: Frame['fields']
  outcome: Outcome
} {
  const bar = progressBar(simulation.layout)
  const frames: Omit<Frame, 'fields'>[] = []
  let fields: Frame['fields'] = []
  try {
    for (const event of simulation.run()) {
      if (event.type === 'end') return { frames, fields, outcome: event.outcome }
      if (event.type === 'step') bar.update(event.time, event.steps)
      else {
        frames.push({ time: event.frame.time, series: event.frame.series })
        fields = event.frame.fields
      }
    }
  } finally {
    bar.stop()
  }
  throw new Error('The run ended without an outcome.')
}

export function runCommand(path: string, options: RunOptions): number {
  const { out, threads = 1 } = options
  if (options.fields && !options.json) throw Refusal.of('--fields adds to the JSON output.', 'Add --json.')
  const simulation = loadCase(path, options.set ?? [])
  const { layout } = simulation
  if (out !== undefined) {
    inFolder(out, () => {
      mkdirSync(out, { recursive: true })
      accessSync(out, constants.W_OK)
    })
  }

  const started = performance.now()
  const run = runToEnd(simulation)
  const notes = threads > 1 ? [`--threads ${threads}: the solver used one thread.`] : []
  const outcome = { ...run.outcome, warnings: [...run.outcome.warnings, ...notes] }
  const seconds = (performance.now() - started) / 1000
  console.log(
    options.json
      ? resultJson(layout, run.frames, outcome, options.fields ? run.fields : undefined)
      : summary(layout, outcome, seconds),
  )
  if (outcome.failure) console.error(printable(`${path}: ${outcome.failure}`))
  if (out !== undefined) {
    inFolder(out, () => {
      writeFileSync(join(out, 'series.csv'), seriesCsv(layout, run.frames, layout.display))
    })
  }
  return outcome.status === 'finished' ? EXIT.finished : EXIT.gaveUp
}

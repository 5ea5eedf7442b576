import { accessSync, constants, mkdirSync } from 'node:fs'
import type {
  Frame,
  Outcome,
  RunEvent,
  RunOptions as SolverOptions,
  Simulation,
} from '../../core/models/simulation.ts'
import { resultJson } from '../formats/result-json.ts'
import type { SeriesRow } from '../formats/run-record.ts'
import { nodeThreads } from '../threads/node-threads.ts'
import { openPool } from '../members/pools.ts'
import type { Keeper } from './keeper.ts'
import { loadCase, type LoadedCase } from './load-case.ts'
import { progressBar } from './progress.ts'
import { EXIT, Refusal } from './refusal.ts'
import { printable, summary } from './summary.ts'

export interface RunOptions {
  readonly json?: boolean
  readonly fields?: boolean
  readonly set?: readonly string[]
  readonly threads?: number
  readonly redis?: string
  readonly out?: string
  readonly project?: string
  readonly continue?: string
}

async function inFolder(folder: string, write: () => unknown): Promise<void> {
  try {
    await write()
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === undefined) throw error
    throw Refusal.of(
      `Results cannot be written to ${folder} (${code}).`,
      'Give --out a folder that you may write to, with room.',
    )
  }
}

/** Of the fields only the last are held, and the series only if they are to be printed. */
function runToEnd(
  simulation: Simulation,
  options: SolverOptions,
  holdsSeries: boolean,
  kept?: Keeper,
): { rows: SeriesRow[]; fields: Frame['fields']; outcome: Outcome } {
  const bar = progressBar(simulation.layout)
  const rows: SeriesRow[] = [...(kept?.past ?? [])]
  let fields: Frame['fields'] = []
  let outcome: Outcome | undefined
  function watch(event: RunEvent): RunEvent {
    if (event.type === 'end') outcome = event.outcome
    else if (event.type === 'step') bar.update(event.time, event.steps)
    else {
      if (holdsSeries) rows.push({ time: event.frame.time, series: event.frame.series })
      fields = event.frame.fields
    }
    return event
  }
  function* watched(): Generator<RunEvent> {
    for (const event of simulation.run(options)) yield watch(event)
  }
  try {
    if (kept) kept.save(watched())
    else for (const event of simulation.run(options)) watch(event)
  } finally {
    bar.stop()
  }
  if (!outcome) throw new Error('The run ended without an outcome.')
  return { rows, fields, outcome }
}

async function keeperFor(
  loaded: LoadedCase,
  { project, out, set = [], continue: from }: RunOptions,
): Promise<Keeper | undefined> {
  if (project !== undefined)
    return (await import('./project-keeper.ts')).projectKeeper(project, loaded, set, from)
  if (from !== undefined) throw Refusal.of('--continue takes a run of a project.', 'Add --project.')
  if (out !== undefined) return (await import('./spool-keeper.ts')).spoolKeeper(out, loaded, set)
  return undefined
}

/** `afterwards` is given the outcome. */
export async function runCommand(
  path: string,
  options: RunOptions,
  afterwards?: (outcome: Outcome) => Promise<void>,
): Promise<number> {
  const { out, set = [] } = options
  if (options.fields && !options.json) throw Refusal.of('--fields adds to the JSON output.', 'Add --json.')
  const loaded = loadCase(path, set, () => openPool(options, kept?.journal))
  const { layout } = loaded.simulation
  if (out !== undefined) {
    await inFolder(out, () => {
      mkdirSync(out, { recursive: true })
      accessSync(out, constants.W_OK)
    })
  }
  const kept: Keeper | undefined = await keeperFor(loaded, options)
  try {
    const started = performance.now()
    const { rows, fields, outcome } = runToEnd(
      loaded.simulation,
      { threads: nodeThreads(options.threads), ...kept?.checkpoints },
      options.json === true,
      kept,
    )
    const seconds = (performance.now() - started) / 1000
    console.log(
      options.json
        ? resultJson(layout, rows, outcome, options.fields ? fields : undefined)
        : summary(layout, outcome, seconds),
    )
    if (outcome.failure) console.error(printable(`${path}: ${outcome.failure}`))
    if (kept && out !== undefined) {
      const { writeExports } = await import('../reports/exports.ts')
      await inFolder(out, () => writeExports(kept.record(), out, layout.display))
    }
    await afterwards?.(outcome)
    return outcome.status === 'finished' ? EXIT.finished : EXIT.gaveUp
  } finally {
    kept?.close()
  }
}

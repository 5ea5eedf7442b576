import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { readCase } from '../../core/case/read-case.ts'
import { inBatches } from '../../main/solver/batches.ts'
import { Project } from '../../main/store/project.ts'
import { askOver, COMMAND } from '../main/browser/served.ts'
import { COLUMN } from '../main/store/cases.ts'
import { median } from './median.ts'
import { rounded } from './processes.ts'

/** As many as the history asks for at first. */
const FIRST_PAGE = 26
const FRAMES = [250, 5000, 25_000]

function projectOf(folder: string, runs: number): string {
  const reading = readCase(COLUMN)
  if (!reading.ok) throw new Error(reading.problems[0].cause)
  const batches = Array.from(inBatches(reading.simulation.run()), (batch) => structuredClone(batch))
  const project = new Project(join(folder, `${runs} runs`), 'create')
  project.file.write(() => {
    for (let run = 0; run < runs; run++) {
      const id = project.recorder.queue({
        input: { text: COLUMN, files: [] },
        layout: reading.simulation.layout,
        warnings: [],
      })
      for (const batch of batches) project.recorder.append(id, batch)
    }
  })
  project.close()
  return project.file.path
}

function started(folder: string, ...args: string[]) {
  const preload = ['--require', join(import.meta.dirname, 'report-memory.cjs')]
  const child = spawn(process.execPath, [...preload, COMMAND, ...args], {
    stdio: ['ignore', 'pipe', 'ignore', 'pipe'],
    env: { ...process.env, POREFRONT_HOME: folder },
  })
  const lines = createInterface(child.stdout!)
  const megabytes = Promise.all([text(child.stdio[3] as Readable), once(child, 'exit')]).then(
    ([kibibytes, [code]]) => {
      if (code !== 0) throw new Error(`"porefront ${args.join(' ')}" failed.`)
      return (Number(kibibytes) * 1024) / 1e6
    },
  )
  return { child, lines, megabytes }
}

/** In turns, so that both sizes meet the same noise. */
async function listing(paths: string[], rounds: number, list: (path: string) => unknown) {
  const times = paths.map((): number[] => [])
  for (let round = 0; round < rounds; round++) {
    for (const [at, path] of paths.entries()) {
      const start = performance.now()
      await list(path)
      times[at].push(performance.now() - start)
    }
  }
  const [few, many] = times.map(median)
  return { '10 runs, ms': rounded(few), '1,000 runs, ms': rounded(many), ratio: rounded(many / few) }
}

const openAndList = (search: string) => (path: string) => {
  const project = new Project(path, 'open')
  project.runs.list({ search, limit: FIRST_PAGE })
  project.close()
}

/** 1,000 cells, saved every minute. */
const caseOf = (frames: number) =>
  COLUMN.replace('0.05 m', '1 mm').replace('1 d', `${frames} min`).replace('6 h', '1 min')

function commandLineMemory(folder: string, frames: number, project: string): Promise<number> {
  const path = join(folder, 'case.yaml')
  writeFileSync(path, caseOf(frames))
  return started(folder, 'run', path, '--project', project).megabytes
}

/** The service saves a run, and then hands out 250 of its frames. */
async function serviceMemory(folder: string, frames: number, project: string): Promise<number> {
  const { child, lines, megabytes } = started(folder, 'serve', '--project', project)
  try {
    const ask = askOver((await once(lines, 'line'))[0])
    const caseId = await ask('createCase', {
      files: [{ fileName: 'case.yaml', bytes: Buffer.from(caseOf(frames)) }],
    })
    const id = await ask('startRun', { caseId, revision: 1 })
    while ((await ask('listActiveRuns', {})).length > 0) await setTimeout(500)
    for (let frame = 0; frame < frames; frame += frames / 250) await ask('readField', { id, frame, field: 0 })
  } finally {
    child.kill()
  }
  return megabytes
}

/** The collector lets some tens of MB of spent frames gather, so the ratio is taken between the two longer runs. */
async function memory(folder: string, measure: typeof serviceMemory) {
  const project = join(folder, measure.name)
  const peaks: Record<string, number> = {}
  let disk = 0
  for (const frames of FRAMES) {
    peaks[`${frames} frames, MB`] = rounded(await measure(folder, frames, project))
    disk = statSync(project).size / 1e6
    rmSync(project)
  }
  const [shorter, longer] = Object.values(peaks).slice(-2)
  return { ...peaks, ratio: rounded(longer / shorter), 'on disk, MB': rounded(disk) }
}

export async function benchProjects(folder: string): Promise<void> {
  console.log('\nPeak memory against the frames of a run')
  console.table({
    'run --project': await memory(folder, commandLineMemory),
    'the service': await memory(folder, serviceMemory),
  })
  const paths = [10, 1000].map((runs) => projectOf(folder, runs))
  console.log('\nOpening a project and listing its runs')
  console.table({
    'the history': await listing(paths, 101, openAndList('')),
    'a search that reads every run': await listing(paths, 101, openAndList('absent')),
    'runs --json': await listing(
      paths,
      7,
      (path) => started(folder, 'runs', '--json', '--project', path).megabytes,
    ),
  })
}

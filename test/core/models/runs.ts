import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Checkpoint } from '../../../core/models/checkpoint.ts'
import type { Frame, Outcome, RunOptions, Simulation } from '../../../core/models/simulation.ts'

/** All that a run gives. */
export function collect(simulation: Simulation, options?: RunOptions) {
  const frames: Frame[] = []
  const checkpoints: Checkpoint[] = []
  let outcome!: Outcome
  for (const event of simulation.run(options)) {
    if (event.type === 'end') outcome = event.outcome
    if (event.type !== 'frame') continue
    frames.push(event.frame)
    if (event.checkpoint) checkpoints.push(event.checkpoint)
  }
  return { frames, checkpoints, outcome }
}

/** The first 300 days of the benchmark's waterflood, in rock that a formula describes. */
export const floodedBox = (nx: number, ny: number, nz: number) =>
  readFileSync(join(import.meta.dirname, '../../bench/waterflood.yaml'), 'utf8')
    .replace('[32, 32, 10]', `[${nx}, ${ny}, ${nz}]`)
    .replace('[32, 32]', `[${nx}, ${ny}]`)
    .replace(/\{ file: .*/, '500[mD] * exp(sin(x / 20[m]) + cos(y / 30[m] + z / 4[m]))')
    .replace('2000 d', '300 d')

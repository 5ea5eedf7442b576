import { nextTick, shallowRef } from 'vue'
import type { Failure, FrameRow, RunInput, RunState } from '../../main/service/api.ts'
import { ask, onServiceEvent } from '../service/client.ts'
import { asFailure } from '../service/notices.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'

/** All of a run but its fields, which are read one at a time. */
export interface LoadedRun extends RunInput {
  readonly state: RunState
  readonly rows: readonly FrameRow[]
}

async function updated(id: string, known?: LoadedRun): Promise<LoadedRun> {
  const input = known ?? (await ask('readRunInput', { id }))
  const { state, rows } = await ask('readRun', { id, from: known?.rows.length ?? 0 })
  return {
    ...input,
    state,
    rows: known && rows.length === 0 ? known.rows : [...(known?.rows ?? []), ...rows],
  }
}

/** ms */
const LONGEST_REST = 1000

/** However slow drawing is, a run that grows leaves the window most of its time for the user. */
async function restAfterDrawing(): Promise<void> {
  const start = performance.now()
  await nextTick()
  await new Promise((resolve) => setTimeout(resolve, Math.min(LONGEST_REST, 5 * (performance.now() - start))))
}

/** Keeps up with the runs as they grow. */
export function useLoadedRuns(ids: readonly string[]) {
  const runs = shallowRef<readonly LoadedRun[]>([])
  const failure = shallowRef<Failure>()
  const refresh = oneAtATime(async () => {
    try {
      runs.value = await Promise.all(ids.map((id, at) => updated(id, runs.value.at(at))))
      failure.value = undefined
      await restAfterDrawing()
    } catch (error) {
      failure.value = asFailure(error)
    }
  })
  onServiceEvent('runs', refresh)
  void refresh()
  return { runs, failure }
}

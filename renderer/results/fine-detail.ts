import { computed, shallowRef, watch, type Ref } from 'vue'
import type { Bounds } from '../../core/mesh/bounds.ts'
import type { Detail } from '../../core/models/simulation.ts'
import { ask } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import type { LoadedRun } from './loaded-runs.ts'

/** ms for which the view must rest before its detail is computed. */
const PAUSE = 150

/** The fine field in the window that a view has zoomed to. There is none unless it is of this window and frame. */
export function useFineDetail(run: () => LoadedRun, frame: Ref<number | undefined>) {
  const window = shallowRef<Bounds>()
  const wanted = computed(() => {
    const { detailSpan = 0, mesh } = run().layout
    if (!window.value || frame.value === undefined) return undefined
    const { low, high } = window.value
    const axes = mesh.profileAxis === undefined ? [0, 1, 2] : [mesh.profileAxis]
    return axes.every((axis) => high[axis] - low[axis] <= detailSpan)
      ? { frame: frame.value, window: window.value }
      : undefined
  })
  const loaded = shallowRef<{ request: object; detail: Detail | null }>()
  const load = oneAtATime(async () => {
    const request = wanted.value
    if (request)
      loaded.value = { request, detail: await ask('readDetail', { id: run().state.id, ...request }) }
  })
  watch(wanted, (_, __, onCleanup) => {
    const timer = setTimeout(() => void load(), PAUSE)
    onCleanup(() => clearTimeout(timer))
  })
  const detail = computed(() =>
    loaded.value?.request === wanted.value ? (loaded.value?.detail ?? undefined) : undefined,
  )
  return { window, detail }
}

import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue'
import { ask } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import type { LoadedRun } from './loaded-runs.ts'

/** ms: that a whole run takes to play, and the least and most that one picture stays. */
const [PLAY_TIME, SHORTEST, LONGEST] = [8000, 40, 400]

/** Which field is shown at which time. `loaded` lags behind the wish, and is all that may be displayed. */
export function usePlayback(run: () => LoadedRun) {
  const last = computed(() => run().rows.length - 1)
  /** Without one the latest frame is shown, also as more arrive. */
  const pinned = ref<number>()
  const frame = computed({
    get: () => pinned.value ?? last.value,
    set: (wanted: number) => (pinned.value = wanted >= last.value ? undefined : Math.max(0, wanted)),
  })
  const field = ref(0)
  const loaded = shallowRef<{ frame: number; field: number; values: Float64Array }>()
  const isPlaying = ref(false)

  const load = oneAtATime(async () => {
    const wanted = { frame: frame.value, field: field.value }
    if (wanted.frame < 0 || run().layout.fields.length === 0) return
    if (wanted.frame === loaded.value?.frame && wanted.field === loaded.value.field) return
    try {
      loaded.value = { ...wanted, values: await ask('readField', { id: run().state.id, ...wanted }) }
    } catch (error) {
      loaded.value = undefined
      isPlaying.value = false
      throw error
    }
  })
  watch([frame, field], load, { immediate: true })

  watch(isPlaying, async (isOn, _, onCleanup) => {
    if (!isOn) return
    const turn = new AbortController()
    onCleanup(() => turn.abort())
    if (frame.value === last.value) frame.value = 0
    for (;;) {
      const pause = Math.min(LONGEST, Math.max(SHORTEST, PLAY_TIME / last.value))
      await Promise.all([load(), new Promise((resolve) => setTimeout(resolve, pause))])
      if (turn.signal.aborted) return
      if (frame.value === last.value) break
      frame.value += Math.max(1, Math.round((last.value * pause) / PLAY_TIME))
    }
    isPlaying.value = false
  })
  onScopeDispose(() => (isPlaying.value = false))

  return { frame, last, field, loaded, isPlaying }
}

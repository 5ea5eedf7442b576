import { computed, shallowRef, watch, type Ref } from 'vue'
import { ask } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import type { LoadedRun } from './loaded-runs.ts'

/** The values of one cell, frame by frame, as far as they have come. Never those of another cell or field. */
export function useCellHistory(
  run: () => LoadedRun,
  field: Readonly<Ref<number | undefined>>,
  cell: Ref<number | undefined>,
) {
  const known = shallowRef({ field: -1, cell: -1, values: [] as readonly number[] })
  const values = computed(() =>
    known.value.field === field.value && known.value.cell === cell.value ? known.value.values : [],
  )

  const load = oneAtATime(async () => {
    while (field.value !== undefined && cell.value !== undefined && values.value.length < run().rows.length) {
      const [place, before] = [{ field: field.value, cell: cell.value }, values.value]
      const more = await ask('readCellHistory', { id: run().state.id, ...place, from: before.length })
      if (more.length === 0) return
      known.value = { ...place, values: [...before, ...more] }
    }
  })
  watch([field, cell, () => run().rows.length], load)
  return values
}

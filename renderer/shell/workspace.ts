import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watchEffect } from 'vue'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { Catalogue, Preferences, RunSummary, Workspace } from '../../main/service/api.ts'
import { ask, onServiceEvent } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import { useNavigation } from './navigation.ts'

export const useWorkspace = defineStore('workspace', () => {
  const navigation = useNavigation()
  const state = shallowRef<Workspace>()
  const catalogue = shallowRef<Catalogue>({ models: [], examples: [] })
  const activeRuns = shallowRef<readonly RunSummary[]>([])

  const refreshRuns = oneAtATime(async () => {
    activeRuns.value = await ask('listActiveRuns', {})
  })
  const refresh = oneAtATime(async () => {
    const before = state.value?.project?.path
    state.value = await ask('readWorkspace', {})
    if (before !== undefined && before !== state.value.project?.path) {
      navigation.forget()
      navigation.go('start')
    }
    await refreshRuns()
  })
  onServiceEvent('workspace', refresh)
  onServiceEvent('runs', refreshRuns)

  async function load(): Promise<void> {
    catalogue.value = await ask('readCatalogue', {})
    await refresh()
  }

  const darkQuery = matchMedia('(prefers-color-scheme: dark)')
  const systemIsDark = ref(darkQuery.matches)
  darkQuery.addEventListener('change', ({ matches }) => (systemIsDark.value = matches))
  const isDark = computed(() => {
    const theme = state.value?.preferences.theme ?? 'system'
    return theme === 'system' ? systemIsDark.value : theme === 'dark'
  })
  // At once, so that what is drawn on a canvas next reads the new colours.
  watchEffect(() => (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'), {
    flush: 'sync',
  })

  return {
    ...{ state, catalogue, activeRuns, isDark, load },
    hasDialogs: computed(() => state.value?.hasDialogs ?? false),
    prefer: (changes: Partial<Preferences>) => ask('setPreferences', changes),
    /** The units in which to show a case whose own choice is `display`. */
    unitsFor(display: UnitSystem): UnitSystem {
      const units = state.value?.preferences.units ?? 'case'
      return units === 'case' ? display : units
    },
    modelLabel: (model: string) => catalogue.value.models.find(({ name }) => name === model)?.label ?? model,
  }
})

import { defineStore } from 'pinia'
import { computed, ref } from 'vue'

export const linkTo = (screen: string, ...ids: readonly string[]): string => `#${[screen, ...ids].join('/')}`

/** The place is kept in the address, so that Back and a reload work: `#screen/id/id`. */
export const useNavigation = defineStore('navigation', () => {
  const hash = ref('')
  /** What each screen showed last. */
  const lastIds = ref<Partial<Record<string, readonly string[]>>>({})
  const screen = computed(() => hash.value.slice(1).split('/')[0] || 'start')
  const ids = computed(() => hash.value.split('/').slice(1))

  function follow(): void {
    hash.value = location.hash
    lastIds.value[screen.value] = ids.value
  }
  window.addEventListener('hashchange', follow)
  follow()

  function go(to: string, ...shown: readonly string[]): void {
    location.hash = linkTo(to, ...shown)
    follow()
  }

  /** After something is deleted; without an id, after the project is changed. */
  function forget(id?: string): void {
    for (const [name, shown] of Object.entries(lastIds.value))
      lastIds.value[name] = shown?.filter((other) => id !== undefined && other !== id)
  }

  return { screen, ids, go, forget, lastIdsOf: (name: string) => lastIds.value[name] ?? [] }
})

import { computed, onScopeDispose, shallowRef, watch } from 'vue'
import type { CaseCheck, Failure, Preview } from '../../main/service/api.ts'
import { ask } from '../service/client.ts'
import { asFailure } from '../service/notices.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import type { Draft } from './draft.ts'

/** ms without typing before a check. */
const LULL = 200

/** Has the service check a draft as it changes. */
export function useChecking({ id, text, files }: Draft) {
  const last = shallowRef<{ text: string; files: unknown; check?: CaseCheck; failure?: Failure }>()
  /** Of the last version that had no problems. */
  const preview = shallowRef<Preview>()

  const checkNow = oneAtATime(async () => {
    const input = { text: text.value, files: files.value }
    try {
      const check = await ask('checkCase', { id, text: input.text })
      last.value = { ...input, check }
      preview.value = check.preview ?? preview.value
    } catch (error) {
      last.value = { ...input, failure: asFailure(error) }
    }
  })
  let timer: number | undefined
  watch([text, files], () => {
    clearTimeout(timer)
    timer = window.setTimeout(() => void checkNow(), LULL)
  })
  onScopeDispose(() => clearTimeout(timer))
  void checkNow()

  return {
    preview,
    /** Whether the findings are those of the text as it stands. */
    isCurrent: computed(() => last.value?.text === text.value && last.value.files === files.value),
    isValid: computed(() => last.value?.check?.preview !== undefined),
    problems: computed(() => last.value?.check?.problems ?? []),
    filesNamed: computed(() => last.value?.check?.filesNamed ?? []),
    failure: computed(() => last.value?.failure),
  }
}

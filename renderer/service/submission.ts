import { ref, shallowRef } from 'vue'
import type { Failure } from '../../main/service/api.ts'
import { asFailure } from './notices.ts'

/** A dialog's action. It is not started again while it works, and its failure is kept to be shown. */
export function useSubmission(act: () => Promise<void>) {
  const isWorking = ref(false)
  const failure = shallowRef<Failure>()
  async function submit(): Promise<void> {
    if (isWorking.value) return
    isWorking.value = true
    try {
      await act()
    } catch (error) {
      failure.value = asFailure(error)
    } finally {
      isWorking.value = false
    }
  }
  return { isWorking, failure, submit }
}

import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { Depth } from '../../core/studies/verification/verification.ts'
import type { AnswerOf } from '../../main/service/api.ts'
import { ask } from '../service/client.ts'

/** Runs the published cases one after another, and goes on while other screens are shown. */
export const useVerifying = defineStore('verifying', () => {
  const cases = shallowRef<AnswerOf<'listVerifications'>>([])
  /** The first is running. */
  const waiting = ref<string[]>([])
  const depth = ref<Depth>('coarse')

  async function load(): Promise<void> {
    cases.value = await ask('listVerifications', {})
  }

  async function run(names: readonly string[]): Promise<void> {
    waiting.value = [...names]
    const queue = waiting.value
    try {
      for (; queue.length > 0; queue.shift()) {
        const result = await ask('verify', { name: queue[0], depth: depth.value })
        cases.value = cases.value.map((one) => (one.name === result.name ? { ...one, result } : one))
      }
    } catch (error) {
      if (queue.splice(0).length > 0) throw error
    }
  }

  async function stop(): Promise<void> {
    waiting.value.length = 0
    await ask('stopVerifying', {})
  }

  return { cases, waiting, depth, load, run, stop }
})

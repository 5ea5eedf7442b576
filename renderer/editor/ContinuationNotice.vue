<script setup lang="ts">
import { computed, onMounted, shallowRef } from 'vue'
import type { RunState } from '../../main/service/api.ts'
import MessageBox from '../parts/MessageBox.vue'
import { timeText } from '../parts/quantities.ts'
import { ask } from '../service/client.ts'
import { useWorkspace } from '../shell/workspace.ts'

const { run } = defineProps<{ run: string }>()
const emit = defineEmits<{ drop: [] }>()
const workspace = useWorkspace()
const state = shallowRef<RunState>()
onMounted(async () => {
  state.value = (await ask('readRun', { id: run, from: Number.MAX_SAFE_INTEGER })).state
})

const cause = computed(() => {
  if (state.value?.checkpointTime === undefined) return 'This goes on from an earlier run.'
  const { name, checkpointTime, display } = state.value
  return `This goes on from “${name}” at ${timeText(checkpointTime, workspace.unitsFor(display))}.`
})
</script>

<template>
  <MessageBox
    tone="good"
    :cause="cause"
    mend="You may change the schedule after that time, the report and the title."
  >
    <button class="plain link" @click="emit('drop')">Run from the start instead</button>
  </MessageBox>
</template>

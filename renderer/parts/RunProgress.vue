<script setup lang="ts">
import { X } from '@lucide/vue'
import { NProgress } from 'naive-ui'
import { computed } from 'vue'
import type { RunSummary } from '../../main/service/api.ts'
import { ask } from '../service/client.ts'
import IconButton from './IconButton.vue'

const { run } = defineProps<{ run: RunSummary }>()
const percent = computed(() => (run.duration > 0 ? Math.floor((100 * run.time) / run.duration) : 0))
</script>

<template>
  <span class="row progress">
    <NProgress
      class="bar"
      color="var(--accent)"
      :height="6"
      :percentage="percent"
      :show-indicator="false"
      :aria-label="`Progress of ${run.name}`"
    />
    <span class="muted small">{{ percent }}%</span>
    <IconButton :label="`Cancel ${run.name}`" :icon="X" @click="ask('cancelRun', { id: run.id })" />
  </span>
</template>

<style scoped>
.progress {
  flex: none;
  font-variant-numeric: tabular-nums;
}
.progress .bar {
  width: 110px;
}
</style>

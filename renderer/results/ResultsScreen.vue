<script setup lang="ts">
import { ChartSpline } from '@lucide/vue'
import NothingOpen from '../parts/NothingOpen.vue'
import { useLoadedRuns } from './loaded-runs.ts'
import RunView from './RunView.vue'

const { ids } = defineProps<{ ids: readonly string[] }>()
const { runs, failure } = useLoadedRuns(ids.slice(0, 1))
</script>

<template>
  <NothingOpen
    v-if="failure || ids.length === 0"
    :icon="ChartSpline"
    title="No run is open"
    text="Run a case, or open an earlier run."
    to="history"
    action="Open the history"
    :failure="failure"
  />
  <RunView v-else-if="runs.length > 0" :run="runs[0]" />
</template>

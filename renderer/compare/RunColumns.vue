<script setup lang="ts">
import type { LoadedRun } from '../results/loaded-runs.ts'
import { linkTo } from '../shell/navigation.ts'
import { usePalette } from '../shell/palette.ts'

/** The head of a table with a column for each run, in the colour of its lines. */
defineProps<{ first: string; runs: readonly LoadedRun[] }>()
const palette = usePalette()
</script>

<template>
  <thead>
    <tr>
      <th scope="col">{{ first }}</th>
      <th v-for="({ state }, at) in runs" :key="state.id" scope="col">
        <a class="row link" :href="linkTo('results', state.id)" :title="`${state.name}: ${state.title}`">
          <span class="swatch" :style="{ background: palette.series(at) }" />
          <span class="clipped">{{ state.name }}</span>
        </a>
      </th>
    </tr>
  </thead>
</template>

<style scoped>
a.row {
  justify-content: end;
  gap: 6px;
  max-width: 170px;
  margin-left: auto;
  color: var(--text);
  font-weight: 600;
}
</style>

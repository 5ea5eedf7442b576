<script setup lang="ts">
import { BadgeCheck, FileDown, Play } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { computed, onMounted, ref } from 'vue'
import { resultTables, verdictOn } from '../../core/studies/verification/result-tables.ts'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import EmptyState from '../parts/EmptyState.vue'
import ResultTable from '../parts/ResultTable.vue'
import { ask } from '../service/client.ts'
import { receive } from '../service/files.ts'
import { useVerifying } from './verifying.ts'

defineProps<{ ids: readonly string[] }>()
const verifying = useVerifying()
onMounted(verifying.load)

const DEPTHS = [
  ['coarse', 'Coarse levels: seconds each'],
  ['full', 'All levels: up to minutes each'],
] as const
const wanted = ref('')
const chosen = computed(
  () => verifying.cases.find(({ name }) => name === wanted.value) ?? verifying.cases.at(0),
)
const results = computed(() => verifying.cases.flatMap(({ result }) => result ?? []))
const isBusy = computed(() => verifying.waiting.length > 0)

const isExporting = ref(false)
async function exportReport(): Promise<void> {
  isExporting.value = true
  receive(await ask('exportVerifications', {}).finally(() => (isExporting.value = false)))
}
</script>

<template>
  <div class="screen">
    <div class="row">
      <div class="grow">
        <h1>Verification</h1>
        <p class="muted small" role="status">
          Each paper's case, computed here by the code that runs yours.
          {{ results.length > 0 ? verdictOn(results) : '' }}
        </p>
      </div>
      <ChoiceSelect v-model="verifying.depth" label="Depth" :options="DEPTHS" />
      <NButton :disabled="results.length === 0" :loading="isExporting" @click="exportReport"
        ><template #icon><FileDown /></template>Export PDF</NButton
      >
      <NButton v-if="isBusy" @click="verifying.stop">Stop</NButton>
      <NButton v-else type="primary" @click="verifying.run(verifying.cases.map(({ name }) => name))"
        ><template #icon><Play /></template>Run all</NButton
      >
    </div>
    <div class="columns grow">
      <nav class="panel scroll" aria-label="Published cases">
        <button
          v-for="{ name, title, source, result } in verifying.cases"
          :key="name"
          class="plain row"
          :aria-current="name === chosen?.name"
          @click="wanted = name"
        >
          <span class="grow">
            <span class="clipped line" :title="title">{{ title }}</span>
            <span class="muted small clipped line">{{ source }}</span>
          </span>
          <span v-if="verifying.waiting[0] === name" class="tag busy">Running</span>
          <span v-else-if="verifying.waiting.includes(name)" class="tag">Queued</span>
          <span v-else-if="result" class="tag" :class="result.passed ? 'good' : 'bad'">{{
            result.passed ? 'Passed' : 'Failed'
          }}</span>
        </button>
      </nav>
      <div v-if="chosen?.result" class="stack scroll" tabindex="0">
        <div class="row">
          <div class="grow">
            <h2>{{ chosen.title }}</h2>
            <p class="muted small">
              {{ chosen.source }} ·
              {{ chosen.result.depth === 'coarse' ? 'coarse levels only' : 'all levels' }}
            </p>
          </div>
          <NButton :disabled="isBusy" @click="verifying.run([chosen.name])">Run again</NButton>
        </div>
        <p v-if="chosen.result.caveat">{{ chosen.result.caveat }}</p>
        <ResultTable
          v-for="(table, at) in resultTables(chosen.result)"
          :key="`${chosen.name} ${at}`"
          :table="table"
          units="si"
        />
      </div>
      <EmptyState
        v-else-if="chosen"
        class="panel"
        :icon="BadgeCheck"
        :title="chosen.title"
        text="Its printed, expected and computed values appear here."
      >
        <NButton :disabled="isBusy" @click="verifying.run([chosen.name])">Run this case</NButton>
      </EmptyState>
    </div>
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: 100% / 340px minmax(0, 1fr);
  gap: 12px;
}
nav {
  padding: 6px;
}
nav button.plain {
  width: 100%;
  padding: 5px 10px;
  border-radius: 6px;
}
nav button.plain:hover,
nav button.plain[aria-current='true'] {
  background: var(--accent-wash);
}
.line {
  display: block;
}
</style>

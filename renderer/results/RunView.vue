<script setup lang="ts">
import { FileDown, GitCompareArrows, Hourglass, SlidersHorizontal, StepForward } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { computed, ref } from 'vue'
import { isUnderWay } from '../../main/service/api.ts'
import LineChart from '../charts/LineChart.vue'
import { seriesCharts } from '../charts/run-charts.ts'
import EmptyState from '../parts/EmptyState.vue'
import MessageBox from '../parts/MessageBox.vue'
import { timeText } from '../parts/quantities.ts'
import StatusTag from '../parts/StatusTag.vue'
import TabStrip from '../parts/TabStrip.vue'
import { counted, momentText } from '../parts/wording.ts'
import { ask } from '../service/client.ts'
import { onCommand } from '../shell/commands.ts'
import { useNavigation } from '../shell/navigation.ts'
import { useWorkspace } from '../shell/workspace.ts'
import ApplyCellDialog from './ApplyCellDialog.vue'
import ExportDialog from './ExportDialog.vue'
import FieldsTab from './FieldsTab.vue'
import FindingsTab from './FindingsTab.vue'
import HeadlineFigures from './HeadlineFigures.vue'
import InputTab from './InputTab.vue'
import type { LoadedRun } from './loaded-runs.ts'
import SummaryTab from './SummaryTab.vue'

const props = defineProps<{ run: LoadedRun }>()
const workspace = useWorkspace()
const navigation = useNavigation()
const { layout } = props.run
const state = computed(() => props.run.state)
const rows = computed(() => props.run.rows)
const units = computed(() => workspace.unitsFor(layout.display))
const isActive = computed(() => isUnderWay(state.value.status))
const warnings = computed(() => state.value.outcome?.warnings ?? props.run.warnings)

const charts = computed(() => (layout.frames > 1 ? seriesCharts(layout, rows.value) : []))
const findings = computed(() => (state.value.outcome?.tables?.length ? state.value.outcome : undefined))
const plots = computed(() => (findings.value ? [] : (state.value.outcome?.plots ?? [])))
const tabs = computed(() => [
  ...(layout.study ? ['Findings'] : []),
  ...(layout.fields.length > 0 ? ['Fields'] : []),
  ...(charts.value.length + plots.value.length > 0 ? ['Charts'] : []),
  ...(findings.value && !layout.study ? ['Findings'] : []),
  'Summary',
  'Input',
])
const chosenTab = ref<string>()
/** Until one is chosen it is the first, which for a run with only plots comes with its end. */
const tab = computed({ get: () => chosenTab.value ?? tabs.value[0], set: (name) => (chosenTab.value = name) })

const reach = computed(() => {
  const last = rows.value.at(-1)
  return last
    ? `The results reach ${timeText(last.time, units.value)} of ${timeText(layout.duration, units.value)}.`
    : 'Nothing was saved.'
})
const ending = computed(() => {
  const { status, reason } = state.value
  return (
    reason && {
      tone: status === 'failed' ? ('bad' as const) : ('warn' as const),
      cause: reach.value,
      mend: reason,
    }
  )
})

const typedName = ref<string>()
async function rename(): Promise<void> {
  const name = typedName.value?.trim()
  try {
    if (name) await ask('annotateRun', { id: state.value.id, name })
  } finally {
    typedName.value = undefined
  }
}

/** With the run before it: of the same case if there is one. */
async function compare(): Promise<void> {
  const { id, caseId, number } = state.value
  const earlier = { before: number, limit: 1 }
  const ofCase = caseId === null ? [] : await ask('listRuns', { ...earlier, caseId })
  const others = ofCase.length > 0 ? ofCase : await ask('listRuns', earlier)
  navigation.go('compare', ...others.map((other) => other.id), id)
}

/** The case itself if it still has this input, and otherwise a new one that has. */
async function open(...continued: string[]): Promise<void> {
  const { id, caseId } = state.value
  const stored = caseId === null ? undefined : await ask('readCase', { id: caseId })
  const hasFiles = props.run.files.every((file) =>
    stored?.files.some(({ name, hash }) => name === file.name && hash === file.hash),
  )
  const isSame = stored?.text === props.run.caseText && hasFiles
  navigation.go('case', isSame ? stored.id : await ask('createCase', { run: id }), ...continued)
}

const isApplying = ref(false)
const isExporting = ref(false)
onCommand('export', () => (isExporting.value = true))
</script>

<template>
  <div class="screen">
    <div class="row">
      <div class="grow">
        <div class="row">
          <h1 class="unseen">{{ state.name }}</h1>
          <input
            class="input quiet name"
            maxlength="200"
            aria-label="Name of the run"
            title="Rename"
            :value="typedName ?? state.name"
            @input="typedName = ($event.target as HTMLInputElement).value"
            @change="rename"
          />
          <span role="status"><StatusTag :status="state.status" /></span>
          <button v-if="warnings.length > 0" class="plain" @click="tab = 'Summary'">
            <span class="tag warn">{{ counted(warnings.length, 'warning') }}</span>
          </button>
        </div>
        <p class="muted small clipped" :title="state.title">
          {{ state.title }} · {{ momentText(state.startedAt) }}
        </p>
      </div>
      <TabStrip v-model="tab" label="Views of the run" :tabs="tabs" />
      <NButton v-if="isActive" @click="ask('cancelRun', { id: state.id })">Cancel</NButton>
      <NButton
        v-else-if="state.checkpointTime !== undefined"
        title="Go on from its checkpoint, with the same schedule or a new one"
        @click="open(state.id)"
        ><template #icon><StepForward /></template>Continue…</NButton
      >
      <NButton
        v-if="(layout.model === 'unit-cell' || state.outcome?.settings) && state.status === 'finished'"
        @click="isApplying = true"
        >Use in a case…</NButton
      >
      <NButton title="Open this run's input as a case" @click="open()"
        ><template #icon><SlidersHorizontal /></template>Edit</NButton
      >
      <NButton @click="compare"
        ><template #icon><GitCompareArrows /></template>Compare</NButton
      >
      <NButton type="primary" title="Ctrl+E" :disabled="rows.length === 0" @click="isExporting = true"
        ><template #icon><FileDown /></template>Export…</NButton
      >
    </div>
    <MessageBox v-if="ending" v-bind="ending" />
    <HeadlineFigures
      v-else-if="state.outcome?.figures.length && !(layout.study === 'fit' && tab === 'Findings')"
      :figures="state.outcome.figures"
      @more="tab = 'Summary'"
      :units="units"
    />
    <p v-else-if="isActive" class="panel row muted waiting">
      {{
        state.status === 'queued'
          ? 'Waiting for the runs before it.'
          : layout.study
            ? `About ${Math.round((100 * state.time) / (state.duration || 1))} % of the members have run. If it is cut short, running it again takes up where it was.`
            : `At ${timeText(state.time, units)} of ${timeText(state.duration, units)}. The headline figures come at the end.`
      }}
    </p>
    <SummaryTab v-if="tab === 'Summary'" class="grow" :run="run" :units="units" />
    <InputTab v-else-if="tab === 'Input'" class="grow" :run="run" />
    <FindingsTab v-else-if="tab === 'Findings' && findings" class="grow" :outcome="findings" :units="units" />
    <EmptyState
      v-else-if="rows.length === 0 || tab === 'Findings'"
      class="panel"
      :icon="Hourglass"
      title="No results"
      :text="
        isActive ? 'They appear here as they are computed.' : 'The run ended before its first saved time.'
      "
    />
    <div v-else-if="tab === 'Charts'" class="card-grid scroll grow" tabindex="0">
      <LineChart
        v-for="(chart, at) in charts"
        :key="at"
        class="panel padded chart"
        :chart="chart"
        :units="units"
        :cursor="rows.at(-1)?.time"
      />
      <LineChart
        v-for="plot in plots"
        :key="plot.title"
        class="panel padded chart"
        :chart="plot"
        :units="units"
      />
    </div>
    <FieldsTab
      v-if="tabs.includes('Fields') && rows.length > 0"
      v-show="tab === 'Fields'"
      class="grow"
      :run="run"
      :units="units"
    />
    <ApplyCellDialog
      v-if="isApplying"
      :run="state"
      :is-cell="!state.outcome?.settings"
      @close="isApplying = false"
    />
    <ExportDialog v-if="isExporting" :run="state" :units="units" @close="isExporting = false" />
  </div>
</template>

<style scoped>
input.name {
  max-width: 70%;
  height: 26px;
  margin-left: -7px;
  padding: 0 6px;
  font-size: 18px;
  font-weight: 650;
  text-overflow: ellipsis;
  field-sizing: content;
}
.waiting {
  flex: none;
  height: 61px;
  padding: 0 16px;
}
.chart {
  height: 300px;
}
.card-grid {
  grid-auto-rows: max-content;
}
</style>

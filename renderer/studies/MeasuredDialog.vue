<script setup lang="ts">
import { FileUp } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import LineChart from '../charts/LineChart.vue'
import { seriesCharts } from '../charts/run-charts.ts'
import { useEditing } from '../editor/editing.ts'
import AppDialog from '../parts/AppDialog.vue'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import MessageBox from '../parts/MessageBox.vue'
import { counted } from '../parts/wording.ts'
import { chooseFiles } from '../service/files.ts'
import { useWorkspace } from '../shell/workspace.ts'
import { ROLE, useMeasuredImport } from './measured-import.ts'

const emit = defineEmits<{ close: [] }>()
const { checking, units } = useEditing()
const workspace = useWorkspace()
const { fileName, table, failure, columns, conventions, checked, take, readSheet, assign, keep } =
  useMeasuredImport()

const before = checking.preview.value
const roles: (readonly [string, string])[] = [
  [ROLE.unused, 'Not used'],
  [ROLE.time, 'Time or date'],
  ...(before?.layout.series ?? []).map(({ name, label, chart }) => [name, `${chart}: ${label}`] as const),
]
const DECIMALS = [
  ['', 'As the file shows'],
  ['point', 'Point: 8.169'],
  ['comma', 'Comma: 8,169'],
] as const
const DATES = [
  ['', 'As the file shows'],
  ['day-first', 'Day first'],
  ['month-first', 'Month first'],
] as const

const notes = computed(() => checked.value?.preview.warnings.filter((one) => !before?.warnings.includes(one)))
const charts = computed(() => {
  if (!checked.value) return []
  const { layout } = checked.value.preview
  const added = layout.measured?.slice(before?.layout.measured?.length)
  return seriesCharts({ ...layout, measured: added }, [])
    .map((chart) => ({ ...chart, lines: chart.lines.filter(({ isMeasured }) => isMeasured) }))
    .filter(({ lines }) => lines.length > 0)
})

async function choose(): Promise<void> {
  const chosen = (await chooseFiles(workspace.hasDialogs)).at(0)
  if (chosen) await take(chosen)
}

async function paste({ clipboardData }: ClipboardEvent): Promise<void> {
  const text = clipboardData?.getData('text/plain')
  if (text) await take({ fileName: 'Pasted.tsv', bytes: new TextEncoder().encode(text) })
}

function add(): void {
  keep()
  emit('close')
}
</script>

<template>
  <AppDialog title="Add measured data" is-wide @close="emit('close')">
    <div class="row">
      <NButton @click="choose"
        ><template #icon><FileUp /></template>Choose CSV, TSV or XLSX…</NButton
      >
      <input
        class="input grow"
        aria-label="Paste cells"
        placeholder="or paste cells from a spreadsheet here, with their header"
        @paste.prevent="paste"
      />
    </div>
    <div class="stack scroll page">
      <template v-if="table">
        <div class="row">
          <b class="clipped grow"
            >{{ fileName }} <span class="muted small">{{ counted(table.rows, 'row') }}</span></b
          >
          <ChoiceSelect
            v-if="table.sheets.length > 1"
            label="Sheet"
            shows-label
            :model-value="table.sheet"
            :options="table.sheets.map((name) => [name, name] as const)"
            @update:model-value="readSheet"
          />
        </div>
        <table class="data-table">
          <thead>
            <tr>
              <th
                v-for="heading in ['Column', 'First values', 'Unit', 'It measures']"
                :key="heading"
                scope="col"
              >
                {{ heading }}
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ heading, unit, samples }, at) in table.columns" :key="at">
              <th scope="row">{{ heading }}</th>
              <td class="muted small">{{ samples.join('  ·  ') }}</td>
              <td>
                <input
                  v-model.lazy="columns[at].unit"
                  class="input unit"
                  :aria-label="`Unit of ${heading}`"
                  :placeholder="unit"
                />
              </td>
              <td>
                <ChoiceSelect
                  class="role"
                  :label="`${heading} measures`"
                  :model-value="columns[at].role"
                  :options="roles"
                  @update:model-value="assign(at, $event)"
                />
              </td>
            </tr>
          </tbody>
        </table>
        <div class="row">
          <ChoiceSelect v-model="conventions.decimal" label="Decimal mark" shows-label :options="DECIMALS" />
          <ChoiceSelect v-model="conventions.dates" label="Dates" shows-label :options="DATES" />
          <input
            v-model.lazy="conventions.start"
            class="input grow"
            aria-label="Date of time zero"
            placeholder="Time zero, as 2026-03-04"
          />
        </div>
      </template>
      <MessageBox v-if="failure" tone="bad" :cause="failure.cause" :mend="failure.mend" />
      <MessageBox v-for="note in notes" :key="note" tone="warn" :cause="note" />
      <div v-if="charts.length > 0" class="charts">
        <LineChart v-for="(chart, at) in charts" :key="at" :chart="chart" :units="units" />
      </div>
    </div>
    <div class="row">
      <span class="grow muted small"
        >The project keeps a copy, and each run of the case is drawn with it.</span
      >
      <NButton type="primary" :disabled="!checked" @click="add">Add to the case</NButton>
    </div>
  </AppDialog>
</template>

<style scoped>
.page {
  max-height: calc(100vh - 220px);
}
.data-table td {
  padding-block: 2px;
}
.unit {
  width: 90px;
}
:deep(.role) {
  width: 230px;
}
.charts {
  display: grid;
  grid-auto-rows: 200px;
  grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
  gap: 12px;
}
</style>

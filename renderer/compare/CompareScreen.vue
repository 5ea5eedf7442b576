<script setup lang="ts">
import { GitCompareArrows } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { computed, reactive } from 'vue'
import { withUnit } from '../../core/formula/unit-labels.ts'
import LineChart from '../charts/LineChart.vue'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import MessageBox from '../parts/MessageBox.vue'
import NothingOpen from '../parts/NothingOpen.vue'
import { counted } from '../parts/wording.ts'
import { useLoadedRuns } from '../results/loaded-runs.ts'
import { linkTo } from '../shell/navigation.ts'
import { useWorkspace } from '../shell/workspace.ts'
import { differencesOf } from './differences.ts'
import { figureRows, overlaysOf } from './overlays.ts'
import RunColumns from './RunColumns.vue'

const { ids } = defineProps<{ ids: readonly string[] }>()
const workspace = useWorkspace()
const { runs, failure } = useLoadedRuns(ids)
const units = computed(() => workspace.unitsFor(runs.value[0].layout.display))
const differences = computed(() =>
  differencesOf(runs.value.map((run) => ({ ...run, productVersion: run.state.productVersion }))),
)
const figures = computed(() => figureRows(runs.value, units.value))
const overlays = computed(() => overlaysOf(runs.value))
const unfinished = computed(() =>
  runs.value.map(({ state }) => state).filter(({ status }) => status !== 'finished'),
)
/** The series shown under each title. */
const chosen = reactive(new Map<string, number>())
</script>

<template>
  <NothingOpen
    v-if="failure || ids.length < 2"
    :icon="GitCompareArrows"
    title="Choose runs to compare"
    text="Tick two or more runs in the history to overlay their results and see which inputs differ."
    to="history"
    action="Open the history"
    :failure="failure"
  />
  <div v-else-if="runs.length > 0" class="screen">
    <div class="row">
      <div class="grow">
        <h1>Comparison of {{ runs.length }} runs</h1>
        <p class="muted small clipped">
          Changes are from {{ runs[0].state.name }}: {{ runs[0].state.title }}
        </p>
      </div>
      <NButton tag="a" :href="linkTo('history', ...ids)">Choose runs</NButton>
    </div>
    <MessageBox
      v-for="{ id, name, status } in unfinished"
      :key="id"
      tone="warn"
      :cause="`${name} has not finished (${status}).`"
      mend="Its lines stop early, and it has no figures."
    />
    <div class="columns grow" :class="{ alone: overlays.length === 0 }">
      <div class="stack scroll" tabindex="0">
        <section class="panel padded scroll">
          <h2>
            {{
              differences.length === 0
                ? 'No input differs'
                : `${counted(differences.length, 'input')} ${differences.length === 1 ? 'differs' : 'differ'}`
            }}
          </h2>
          <p v-if="differences.length === 0" class="muted">
            The values, the files and the version are the same.
          </p>
          <table v-else class="data-table" aria-label="Inputs that differ">
            <RunColumns first="Input" :runs="runs" />
            <tbody>
              <tr v-for="{ input, values } in differences" :key="input">
                <th scope="row" class="mono">{{ input }}</th>
                <td
                  v-for="(value, at) in values"
                  :key="at"
                  class="written"
                  :class="{ muted: value === undefined }"
                >
                  {{ value ?? 'not given' }}
                </td>
              </tr>
            </tbody>
          </table>
        </section>
        <section v-if="figures.length > 0" class="panel padded scroll">
          <h2>Results</h2>
          <table class="data-table" aria-label="Results">
            <RunColumns first="Figure" :runs="runs" />
            <tbody>
              <tr v-for="(figure, row) in figures" :key="row">
                <th scope="row">{{ withUnit(figure, units) }}</th>
                <td v-for="({ value, change }, at) in figure.cells" :key="at" class="number">
                  {{ value }} <span v-if="change" class="muted small">({{ change }})</span>
                </td>
              </tr>
            </tbody>
          </table>
        </section>
      </div>
      <div class="card-grid scroll">
        <LineChart
          v-for="{ title, charts } in overlays"
          :key="title"
          class="panel padded chart"
          :chart="charts.at(chosen.get(title) ?? 0) ?? charts[0]"
          :units="units"
        >
          <h2 class="grow clipped">{{ title }}</h2>
          <ChoiceSelect
            v-if="charts.length > 1"
            :label="`Series of ${title}`"
            :model-value="chosen.get(title) ?? 0"
            :options="charts.map((chart, at) => [at, chart.title] as const)"
            @update:model-value="chosen.set(title, $event)"
          />
        </LineChart>
      </div>
    </div>
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: 100% / minmax(0, min(48%, 720px)) minmax(0, 1fr);
  gap: 12px;
}
.columns.alone {
  grid-template-columns: minmax(0, 900px) 0;
}
.card-grid {
  grid-auto-rows: max-content;
}
.chart {
  height: 286px;
}
.data-table td.written {
  min-width: 90px;
  text-align: right;
}
</style>

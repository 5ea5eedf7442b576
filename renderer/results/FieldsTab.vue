<script setup lang="ts">
import { Funnel, Pause, Play, SkipBack, SkipForward, Spline, X } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import { rangeOf } from '../../core/maths/extremes.ts'
import { inCaseAxes } from '../../core/mesh/case-axes.ts'
import { pointAt } from '../../core/mesh/points.ts'
import type { Chart } from '../charts/chart-option.ts'
import LineChart from '../charts/LineChart.vue'
import { profileChart, seriesCharts, TIME } from '../charts/run-charts.ts'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import IconButton from '../parts/IconButton.vue'
import { numberText, quantityText, timeText } from '../parts/quantities.ts'
import type { CellFilter } from '../viewer/cell-filter.ts'
import MeshView from '../viewer/MeshView.vue'
import type { ShownField } from '../viewer/shown-field.ts'
import { useCellHistory } from './cell-history.ts'
import FilterBar from './FilterBar.vue'
import { useFineDetail } from './fine-detail.ts'
import type { LoadedRun } from './loaded-runs.ts'
import { usePlayback } from './playback.ts'

const props = defineProps<{ run: LoadedRun; units: UnitSystem }>()
const { layout } = props.run
const isSteady = layout.frames === 1
const { frame, last, field, loaded, isPlaying } = usePlayback(() => props.run)
const rows = computed(() => props.run.rows)
const time = computed(() => loaded.value && rows.value[loaded.value.frame].time)

const scale = ref<'run' | 'frame'>('run')
const shown = computed((): ShownField | undefined => {
  if (!loaded.value) return undefined
  const { frame, field, values } = loaded.value
  const spanned = scale.value === 'run' ? rows.value : [rows.value[frame]]
  const low = spanned.reduce((least, { ranges }) => Math.min(least, ranges[2 * field]), Infinity)
  const high = spanned.reduce((most, { ranges }) => Math.max(most, ranges[2 * field + 1]), -Infinity)
  const caption = isSteady ? 'Steady state' : `At ${timeText(rows.value[frame].time, props.units)}`
  return { output: layout.fields[field], values, range: [low, high], caption }
})

const { window: zoomed, detail } = useFineDetail(
  () => props.run,
  computed(() => (loaded.value?.field === 0 ? loaded.value.frame : undefined)),
)
/** The fine field is a small ripple on the coarse one, so it gets a colour range of its own. */
const drawn = computed((): ShownField | undefined => {
  if (!shown.value || !layout.detailSpan || loaded.value?.field !== 0) return shown.value
  if (!detail.value) return { ...shown.value, caption: `${shown.value.caption}; zoom in for the fine field` }
  const { values } = detail.value
  const range = rangeOf(values)
  return { ...shown.value, values, range, caption: `${shown.value.caption}; fine field, rebuilt` }
})

const streamlines = computed(() => props.run.state.outcome?.streamlines)
const showsStreamlines = ref(true)
const isFiltering = ref(false)
const filter = shallowRef<CellFilter>()

const picked = ref<number>()
const history = useCellHistory(
  () => props.run,
  computed(() => loaded.value?.field),
  picked,
)
const centres = inCaseAxes(layout.mesh, layout.mesh.centres)
const probe = computed(() => {
  if (picked.value === undefined || !shown.value) return undefined
  const { output, values } = shown.value
  const place = pointAt(centres, picked.value).map((at) => numberText(at, 'length', props.units))
  const points = rows.value
    .slice(0, history.value.length)
    .map(({ time }, at) => [time, history.value[at]] as const)
  const chart: Chart = {
    title: 'Probed cell',
    x: TIME,
    y: output,
    span: { x: [0, layout.duration] },
    lines: [{ label: output.label, points }],
  }
  const reading = quantityText(values[picked.value], output.kind, props.units)
  return { chart, reading, place: `at (${place.join(', ')}) ${unitText('length', props.units)}` }
})
const profile = computed(() => {
  if (layout.mesh.dimension !== 1 || !drawn.value) return undefined
  return profileChart(
    detail.value?.mesh ?? layout.mesh,
    drawn.value.output,
    drawn.value.values,
    drawn.value.range,
  )
})

const charts = computed(() => (isSteady ? [] : seriesCharts(layout, rows.value)))
const chosenCharts = ref([0, 1])
/** Two panels fit beside the field. */
const chartSlots = computed(() =>
  Math.min(charts.value.length, 2 - Number(profile.value !== undefined) - Number(probe.value !== undefined)),
)
</script>

<template>
  <div class="fields" :class="{ alone: !profile && !probe && chartSlots === 0 }">
    <div class="panel stage">
      <MeshView
        class="grow"
        :mesh="layout.mesh"
        :units="units"
        :name="`${run.state.name} ${shown?.output.label ?? ''}`"
        :field="drawn"
        :fine="detail?.mesh"
        :filter="isFiltering ? filter : undefined"
        :picked="picked"
        :streamlines="showsStreamlines && frame === last ? streamlines : undefined"
        @pick="picked = $event"
        @zoom="zoomed = $event"
      >
        <ChoiceSelect
          v-model="field"
          class="field"
          label="Field"
          :options="layout.fields.map(({ label }, at) => [at, label] as const)"
        />
        <ChoiceSelect
          v-if="!isSteady"
          v-model="scale"
          class="quiet"
          label="Colour range"
          :options="[
            ['run', 'Range of the run'],
            ['frame', 'Range at this time'],
          ]"
        />
        <IconButton
          label="Slices and thresholds"
          :icon="Funnel"
          :aria-pressed="isFiltering"
          @click="isFiltering = !isFiltering"
        />
        <IconButton
          v-if="streamlines?.length"
          label="Streamlines, at the last time"
          :icon="Spline"
          :aria-pressed="showsStreamlines"
          @click="showsStreamlines = !showsStreamlines"
        />
        <template #below-tools>
          <FilterBar
            v-if="isFiltering && shown"
            :mesh="layout.mesh"
            :output="shown.output"
            :units="units"
            @change="filter = $event"
          />
        </template>
      </MeshView>
      <div v-if="!isSteady" class="row clock">
        <IconButton label="First time" :icon="SkipBack" @click="frame = 0" />
        <IconButton
          :label="isPlaying ? 'Pause' : 'Play'"
          :icon="isPlaying ? Pause : Play"
          class="play"
          :disabled="last < 1"
          @click="isPlaying = !isPlaying"
        />
        <IconButton label="Last time" :icon="SkipForward" @click="frame = last" />
        <input
          class="grow"
          type="range"
          aria-label="Time"
          :max="last"
          :value="frame"
          :aria-valuetext="timeText(rows[frame].time, units)"
          @input="frame = ($event.target as HTMLInputElement).valueAsNumber"
        />
        <p class="time muted">
          <b>{{ time === undefined ? '' : timeText(time, units) }}</b> of
          {{ timeText(layout.duration, units) }}
        </p>
      </div>
    </div>
    <div class="stack side">
      <LineChart v-if="profile" class="panel grow" :chart="profile" :units="units" />
      <LineChart
        v-if="probe && !isSteady"
        class="panel grow"
        :chart="probe.chart"
        :units="units"
        :cursor="time"
      >
        <h2>Cell</h2>
        <span class="muted small grow clipped">{{ probe.place }}</span>
        <IconButton label="Stop probing" :icon="X" @click="picked = undefined" />
      </LineChart>
      <p v-else-if="probe" class="panel padded" role="status">
        {{ probe.chart.y.label }} <b>{{ probe.reading }}</b> {{ probe.place }}
      </p>
      <LineChart
        v-for="slot in chartSlots"
        :key="slot"
        class="panel grow"
        :chart="charts[chosenCharts[slot - 1]]"
        :units="units"
        :cursor="time"
      >
        <ChoiceSelect
          v-model="chosenCharts[slot - 1]"
          class="quiet heading"
          :label="`Chart ${slot}`"
          :options="charts.map(({ title }, at) => [at, title] as const)"
        />
      </LineChart>
    </div>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template: 100% / minmax(0, 1fr) minmax(320px, 35%);
  gap: 12px;
}
.alone {
  grid-template-columns: 100% 0;
  gap: 0;
}
.stage {
  display: flex;
  flex-direction: column;
}
.stage :deep(.field) {
  max-width: 220px;
  font-weight: 550;
}
.clock {
  gap: 4px;
  padding: 6px 14px 6px 8px;
  border-top: 1px solid var(--line);
}
.clock input {
  margin: 0 8px;
}
.clock button.play:enabled {
  background: var(--accent);
  color: var(--on-accent);
}
.time {
  min-width: 124px;
  font-variant-numeric: tabular-nums;
  text-align: right;
}
b {
  color: var(--text);
  font-weight: 600;
}
.side figure {
  padding: 8px 10px 6px 16px;
}
</style>

<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, reactive, ref } from 'vue'
import { useEditing } from '../editor/editing.ts'
import AppDialog from '../parts/AppDialog.vue'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import MessageBox from '../parts/MessageBox.vue'
import { numbersOf } from './numbers-of-case.ts'

const emit = defineEmits<{ close: [] }>()
const editing = useEditing()

const KINDS = {
  fit: [
    'Fit to measurements',
    'Finds the values that best match the measured data, and their standard errors. Bounds are optional.',
  ],
  sweep: ['Sweep', 'Runs every combination of five values of each input.'],
  'latin-hypercube': ['Latin hypercube', 'Spreads the members evenly over the ranges of many inputs.'],
  tornado: ['Tornado', 'Takes each input to its two ends in turn, to show which matters most.'],
  'monte-carlo': ['Monte Carlo', 'Draws the inputs from their ranges, and gives P10, P50 and P90.'],
  search: [
    'Search',
    'Finds the values that make a result greatest. Limits on other results are added in the form.',
  ],
} as const
type Kind = keyof typeof KINDS
const USUAL_MEMBERS = 100

const hasMeasurements = editing.at(['measured']) !== undefined
const kind = ref<Kind>(hasMeasurements ? 'fit' : 'sweep')
const series = (editing.checking.preview.value?.layout.series ?? []).map(
  ({ name, label, chart }) => [name, `${chart}: ${label}`] as const,
)
const watched = ref(series.find(([name]) => name.startsWith('recovery'))?.[0] ?? series.at(0)?.[0])
const inputs = reactive(
  numbersOf(editing.at([])).map((one) => ({ ...one, isVaried: false, from: '', to: '' })),
)
const search = ref('')
const listed = computed(() =>
  inputs.filter(
    ({ path, isVaried }) => isVaried || path.toLowerCase().includes(search.value.trim().toLowerCase()),
  ),
)
const varied = computed(() => inputs.filter(({ isVaried }) => isVaried))
const isReady = computed(
  () =>
    varied.value.length > 0 &&
    (kind.value === 'fit' ? hasMeasurements : varied.value.every(({ from, to }) => from.trim() && to.trim())),
)

const unitOf = (text: string) => /^\S+\s+(.*)$/.exec(text)?.[1] ?? ''

function setUp(): void {
  const vary = varied.value.map(({ path, text, from, to }) => {
    const ends = Object.entries({ from, to }).filter(([, end]) => end.trim() !== '')
    // A bare number is in the unit shown beside its box.
    return {
      path,
      ...Object.fromEntries(
        ends.map(([key, end]) => [
          key,
          Number.isNaN(Number(end)) ? end.trim() : `${end.trim()} ${unitOf(text)}`.trim(),
        ]),
      ),
    }
  })
  const results = watched.value && { results: [watched.value] }
  const drawn = watched.value && { ...results, series: [watched.value] }
  const sampled = { members: USUAL_MEMBERS, ...drawn }
  const more = {
    fit: {},
    sweep: drawn,
    'latin-hypercube': sampled,
    tornado: results,
    'monte-carlo': sampled,
    search: { maximise: watched.value ?? '' },
  }
  editing.set(['study'], { kind: kind.value, vary, ...more[kind.value] })
  editing.draft.section.value = 'study'
  emit('close')
}
</script>

<template>
  <AppDialog title="Set up a study" is-wide @close="emit('close')">
    <form class="stack" @submit.prevent="setUp">
      <div class="row">
        <ChoiceSelect
          v-model="kind"
          label="Kind"
          shows-label
          :options="Object.entries(KINDS).map(([name, [label]]) => [name as Kind, label] as const)"
        />
        <ChoiceSelect
          v-if="kind !== 'fit' && series.length > 0"
          v-model="watched"
          class="grow"
          label="Result"
          shows-label
          :options="series"
        />
      </div>
      <p class="muted small">{{ KINDS[kind][1] }}</p>
      <MessageBox
        v-if="kind === 'fit' && !hasMeasurements"
        tone="warn"
        cause="The case has no measurements."
        mend="Add them first, with Measured data."
      />
      <input
        v-model="search"
        class="input"
        type="search"
        aria-label="Find an input"
        placeholder="Find an input"
      />
      <div class="scroll inputs">
        <table class="data-table">
          <thead>
            <tr>
              <th v-for="heading in ['Vary', 'In the case', 'From', 'To']" :key="heading" scope="col">
                {{ heading }}
              </th>
              <td />
            </tr>
          </thead>
          <tbody>
            <tr v-for="input in listed" :key="input.path">
              <td>
                <label class="row mono small"
                  ><input v-model="input.isVaried" type="checkbox" />{{ input.path }}</label
                >
              </td>
              <td>{{ input.text }}</td>
              <td v-for="end in ['from', 'to'] as const" :key="end" class="end">
                <input
                  v-if="input.isVaried"
                  v-model="input[end]"
                  class="input"
                  :aria-label="`${input.path} ${end}`"
                />
              </td>
              <td class="muted end">{{ input.isVaried ? unitOf(input.text) : '' }}</td>
            </tr>
          </tbody>
        </table>
      </div>
      <div class="row">
        <span class="grow muted small"
          >The study becomes part of the case. Its form has the other choices.</span
        >
        <NButton type="primary" attr-type="submit" :disabled="!isReady">Set it up</NButton>
      </div>
    </form>
  </AppDialog>
</template>

<style scoped>
.inputs {
  height: 330px;
}
.data-table td.end {
  width: 96px;
  padding-block: 2px;
}
.data-table thead tr {
  position: sticky;
  top: 0;
  background: var(--panel);
}
.end input {
  width: 80px;
}
</style>

<script setup lang="ts">
import { computed, ref } from 'vue'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import { withUnit } from '../../core/formula/unit-labels.ts'
import MessageBox from '../parts/MessageBox.vue'
import { numberText, quantityText } from '../parts/quantities.ts'
import { ask } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import type { LoadedRun } from './loaded-runs.ts'

const props = defineProps<{ run: LoadedRun; units: UnitSystem }>()
const outcome = computed(() => props.run.state.outcome)
const AMOUNTS = [
  ['initial', 'At start'],
  ['gained', 'In or made'],
  ['lost', 'Out or used'],
  ['final', 'At end'],
] as const

const notes = ref(props.run.state.notes)
const saveNotes = oneAtATime(async () => {
  await ask('annotateRun', { id: props.run.state.id, notes: notes.value })
})
</script>

<template>
  <div class="summary scroll" tabindex="0">
    <div class="stack">
      <MessageBox
        v-for="warning in outcome?.warnings ?? run.warnings"
        :key="warning"
        tone="warn"
        :cause="warning"
      />
      <section v-if="outcome?.figures.length" class="panel padded">
        <h2>{{ outcome.status === 'finished' ? 'Results' : 'Results when the solver stopped' }}</h2>
        <table class="data-table">
          <tbody>
            <tr v-for="{ name, label, kind, value } in outcome.figures" :key="name">
              <th scope="row">{{ label }}</th>
              <td class="number">{{ quantityText(value, kind, units) }}</td>
            </tr>
          </tbody>
        </table>
      </section>
      <section v-if="outcome?.balances.length" class="panel padded">
        <h2>Balances</h2>
        <table class="data-table">
          <thead>
            <tr>
              <th scope="col">Quantity</th>
              <th v-for="[key, heading] in AMOUNTS" :key="key" scope="col" class="number">{{ heading }}</th>
              <th scope="col" class="number">Relative error</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="balance in outcome.balances" :key="balance.name">
              <th scope="row">{{ withUnit(balance, units) }}</th>
              <td v-for="[key] in AMOUNTS" :key="key" class="number">
                {{ numberText(balance[key], balance.kind, units) }}
              </td>
              <td class="number">{{ balance.relativeError.toExponential(1) }}</td>
            </tr>
          </tbody>
        </table>
      </section>
      <section v-if="outcome?.cutsByPlace?.length" class="panel padded">
        <h2>Where steps were taken back</h2>
        <table class="data-table">
          <tbody>
            <tr v-for="({ place, cause, count }, at) in outcome.cutsByPlace" :key="at">
              <th scope="row">{{ place }}</th>
              <td class="muted">{{ cause }}</td>
              <td class="number">{{ count }}</td>
            </tr>
          </tbody>
        </table>
      </section>
      <p v-if="!outcome" class="panel padded muted">
        Figures and balances come with the end of a run, which this one has not reached.
      </p>
    </div>
    <div class="stack">
      <section class="panel padded stack">
        <h2>Notes</h2>
        <textarea
          v-model="notes"
          class="input"
          maxlength="20000"
          aria-label="Notes"
          placeholder="Why this run was made, and what it showed. Notes go into the report."
          @input="saveNotes"
        />
      </section>
      <section class="panel padded">
        <h2>Log</h2>
        <table class="data-table small">
          <tbody>
            <tr v-for="(line, at) in run.state.log" :key="at">
              <td class="muted number moment">{{ new Date(line.at).toLocaleTimeString('en-GB') }}</td>
              <td>{{ line.text }}</td>
            </tr>
          </tbody>
        </table>
      </section>
    </div>
  </div>
</template>

<style scoped>
.summary {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(320px, 35%);
  align-items: start;
  gap: 12px;
}
textarea.input {
  min-height: 96px;
}
.moment {
  width: 1%;
  vertical-align: top;
}
</style>

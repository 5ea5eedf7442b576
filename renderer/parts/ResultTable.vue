<script setup lang="ts">
import { computed, ref } from 'vue'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import { shownTable } from '../../core/models/result-table.ts'
import type { ResultTable } from '../../core/models/simulation.ts'
import { readableNumber } from './quantities.ts'

const props = defineProps<{ table: ResultTable; units: UnitSystem }>()
const ROWS_AT_A_TIME = 200
const shown = computed(() => shownTable(props.table, props.units, unitText))
const count = ref(ROWS_AT_A_TIME)
const isFailure = (cell: string | number) => /^failed/i.test(String(cell))
</script>

<template>
  <section class="panel padded">
    <h2>{{ table.title }}</h2>
    <div class="wide" tabindex="0" role="group" :aria-label="table.title">
      <table class="data-table">
        <thead>
          <tr>
            <th
              v-for="(heading, at) in shown.columns"
              :key="at"
              scope="col"
              :class="{ number: !shown.isWordy[at] }"
            >
              {{ heading }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, line) in shown.rows.slice(0, count)" :key="line">
            <td
              v-for="(cell, at) in row"
              :key="at"
              :class="{ number: !shown.isWordy[at], failure: isFailure(cell) }"
            >
              {{ typeof cell === 'string' ? cell : readableNumber(cell) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <button v-if="count < shown.rows.length" class="plain link small" @click="count += ROWS_AT_A_TIME">
      More of the {{ shown.rows.length }} rows
    </button>
  </section>
</template>

<style scoped>
.wide {
  overflow-x: auto;
}
.data-table tr > :first-child {
  padding-left: 0;
}
.data-table th.number {
  white-space: normal;
}
.data-table :is(thead th, td) {
  overflow-wrap: normal;
}
.failure {
  color: var(--bad);
  font-weight: 600;
}
</style>

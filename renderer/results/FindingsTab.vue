<script setup lang="ts">
import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { Outcome } from '../../core/models/simulation.ts'
import LineChart from '../charts/LineChart.vue'
import MessageBox from '../parts/MessageBox.vue'
import ResultTable from '../parts/ResultTable.vue'

/** The warnings lead, since they say how far a study's numbers can be trusted. */
defineProps<{ outcome: Outcome; units: UnitSystem }>()
/** A longer table would push the plots out of sight, and comes after them. */
const FEW_ROWS = 8
</script>

<template>
  <div class="stack scroll" tabindex="0">
    <MessageBox v-for="warning in outcome.warnings" :key="warning" tone="warn" :cause="warning" />
    <div v-if="outcome.plots?.length" class="card-grid">
      <LineChart
        v-for="(plot, at) in outcome.plots"
        :key="at"
        class="panel padded chart"
        :chart="plot"
        :units="units"
      />
    </div>
    <ResultTable
      v-for="(table, at) in outcome.tables"
      :key="at"
      :style="{ order: table.rows.length > FEW_ROWS || at > 0 ? 2 : 0 }"
      :table="table"
      :units="units"
    />
  </div>
</template>

<style scoped>
.card-grid {
  order: 1;
}
.chart {
  height: 320px;
}
</style>

<script setup lang="ts">
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { ExportFormat, RunSummary } from '../../main/service/api.ts'
import AppDialog from '../parts/AppDialog.vue'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import MessageBox from '../parts/MessageBox.vue'
import { UNIT_SYSTEM_NAMES } from '../parts/wording.ts'
import { ask } from '../service/client.ts'
import { receive } from '../service/files.ts'
import { useSubmission } from '../service/submission.ts'

const props = defineProps<{ run: RunSummary; units: UnitSystem }>()
const emit = defineEmits<{ close: [] }>()

const FORMATS: Record<ExportFormat, [string, string]> = {
  pdf: ['PDF report', 'Summary, inputs, charts, field pictures, balances and warnings.'],
  xlsx: ['Excel workbook', 'Figures, time series and balances, with their units.'],
  csv: ['CSV tables', 'The time series, and the final value in every cell.'],
  vtu: ['ParaView files', 'Every field at every saved time, as VTU with a PVD. Always in SI.'],
  png: ['PNG pictures', 'Each chart and field as a picture of its own.'],
}
const format = ref<ExportFormat>('pdf')
const chosenUnits = ref(props.units)

const { isWorking, failure, submit } = useSubmission(async () => {
  receive(await ask('exportRun', { id: props.run.id, format: format.value, units: chosenUnits.value }))
  emit('close')
})
</script>

<template>
  <AppDialog :title="`Export ${run.name}`" @close="emit('close')">
    <form class="stack" @submit.prevent="submit">
      <div role="radiogroup" aria-label="Format">
        <label
          v-for="([name, contents], key) in FORMATS"
          :key="key"
          class="row"
          :class="{ chosen: key === format }"
        >
          <input v-model="format" type="radio" name="format" :value="key" />
          <span
            ><b>{{ name }}</b> <span class="muted small">{{ contents }}</span></span
          >
        </label>
      </div>
      <MessageBox v-if="failure" tone="bad" v-bind="failure" />
      <div class="row">
        <ChoiceSelect
          v-if="format !== 'vtu'"
          v-model="chosenUnits"
          label="Units"
          shows-label
          :options="UNIT_SYSTEM_NAMES"
        />
        <span class="grow" />
        <NButton type="primary" attr-type="submit" :loading="isWorking">Export</NButton>
      </div>
    </form>
  </AppDialog>
</template>

<style scoped>
label.row {
  gap: 12px;
  padding: 7px 12px;
  border-radius: 8px;
  cursor: pointer;
}
.chosen {
  background: var(--accent-wash);
}
b {
  display: block;
  font-weight: 600;
}
</style>

<script setup lang="ts">
import { Shapes } from '@lucide/vue'
import { computed, ref } from 'vue'
import LineChart from '../charts/LineChart.vue'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import EmptyState from '../parts/EmptyState.vue'
import MessageBox from '../parts/MessageBox.vue'
import { timeText } from '../parts/quantities.ts'
import { counted } from '../parts/wording.ts'
import MeshView from '../viewer/MeshView.vue'
import DataFiles from './DataFiles.vue'
import { useEditing } from './editing.ts'

const { checking, units } = useEditing()
const { preview, isCurrent, isValid } = checking
const wanted = ref('')
const curve = computed(
  () => preview.value?.curves.find(({ title }) => title === wanted.value) ?? preview.value?.curves.at(0),
)
</script>

<template>
  <aside class="stack scroll" aria-label="Preview" :aria-busy="!isCurrent">
    <DataFiles />
    <template v-if="preview">
      <MessageBox
        v-if="!isValid"
        tone="warn"
        cause="Out of date."
        mend="This shows the case as it was before the problems."
      />
      <MessageBox
        v-for="warning in isValid ? preview.warnings : []"
        :key="warning"
        tone="warn"
        :cause="warning"
      />
      <MeshView
        class="panel part"
        :mesh="preview.layout.mesh"
        :units="units"
        :name="preview.layout.title"
        is-bare
      >
        <h2>Geometry</h2>
        <span class="muted small clipped size">
          {{ counted(preview.layout.cells, 'cell')
          }}<template v-if="preview.layout.duration > 0">
            · {{ timeText(preview.layout.duration, units) }}</template
          >
        </span>
      </MeshView>
      <LineChart v-if="curve" class="panel part curve" :chart="curve" :units="units">
        <ChoiceSelect
          class="quiet heading"
          label="Plot"
          :model-value="curve.title"
          :options="preview.curves.map(({ title }) => [title, title] as const)"
          @update:model-value="wanted = $event"
        />
        <span class="grow" />
        <span class="muted small"
          >{{ preview.curves.indexOf(curve) + 1 }}&nbsp;of&nbsp;{{ preview.curves.length }}</span
        >
      </LineChart>
    </template>
    <EmptyState
      v-else
      class="panel"
      :icon="Shapes"
      title="Preview"
      :text="
        isCurrent
          ? 'The geometry and the curves appear here once the case has no problems.'
          : 'Checking the case…'
      "
    />
  </aside>
</template>

<style scoped>
aside[aria-busy='true'] .part {
  opacity: 0.5;
  transition: opacity 0.2s 0.4s;
}
aside .part {
  flex: 1 0 250px;
}
.curve {
  padding: 6px 16px 8px;
}
.size {
  margin-left: 6px;
}
</style>

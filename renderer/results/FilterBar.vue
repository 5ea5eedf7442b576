<script setup lang="ts">
import { computed, ref, watch, watchEffect } from 'vue'
import { displayUnit, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import { parseUnit, toSI } from '../../core/formula/units.ts'
import { boundsOf } from '../../core/mesh/bounds.ts'
import { axisName } from '../../core/mesh/case-axes.ts'
import type { ViewMesh } from '../../core/mesh/view-mesh.ts'
import type { Output } from '../../core/models/simulation.ts'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import { quantityText } from '../parts/quantities.ts'
import type { CellFilter, Plane } from '../viewer/cell-filter.ts'

const props = defineProps<{ mesh: ViewMesh; output: Output; units: UnitSystem }>()
const emit = defineEmits<{ change: [CellFilter] }>()
const STEPS = 200

const bounds = boundsOf(props.mesh)
const planes = [
  [undefined, 'No slice'] as const,
  ...(['slice', 'cut'] as const).flatMap((keeps) =>
    [0, 1, 2]
      .filter((axis) => bounds.high[axis] > bounds.low[axis])
      .map(
        (axis) =>
          [
            `${keeps} ${axis}`,
            `${keeps === 'slice' ? 'Slice' : 'Cut away'} at ${axisName(props.mesh, axis)}`,
          ] as const,
      ),
  ),
]
const choice = ref<string>()
const step = ref(STEPS / 2)
const plane = computed((): Plane | undefined => {
  if (choice.value === undefined) return undefined
  const [keeps, axis] = [
    choice.value.startsWith('slice') ? ('slice' as const) : ('cut' as const),
    Number(choice.value.at(-1)),
  ]
  // In the middle of a step, so that the last one still crosses cells.
  return {
    keeps,
    axis,
    at: bounds.low[axis] + ((step.value + 0.5) / STEPS) * (bounds.high[axis] - bounds.low[axis]),
  }
})

/** As typed, in the display unit; so they are cleared when that or the field changes. */
const limits = ref<(number | '')[]>(['', ''])
watch([() => props.output, () => props.units], () => (limits.value = ['', '']), { flush: 'sync' })
watchEffect(() => {
  const unit = parseUnit(displayUnit(props.output.kind, props.units))
  const [atLeast, atMost] = limits.value.map((limit) => (limit === '' ? undefined : toSI(limit, unit)))
  emit('change', { plane: plane.value, atLeast, atMost })
})
</script>

<template>
  <div class="row filters">
    <span class="muted">Show from</span>
    <input
      v-model.number="limits[0]"
      class="input"
      type="number"
      step="any"
      aria-label="Lowest value shown"
    />
    <span class="muted">to</span>
    <input
      v-model.number="limits[1]"
      class="input"
      type="number"
      step="any"
      aria-label="Highest value shown"
    />
    <span class="muted unit">{{ unitText(output.kind, units) }}</span>
    <ChoiceSelect v-model="choice" label="Slice" :options="planes" />
    <template v-if="plane">
      <input
        v-model.number="step"
        class="grow"
        type="range"
        :max="STEPS - 1"
        aria-label="Place of the slice"
        :aria-valuetext="quantityText(plane.at, 'length', units)"
      />
      <span class="place">{{ quantityText(plane.at, 'length', units) }}</span>
    </template>
  </div>
</template>

<style scoped>
.filters {
  padding: 6px 12px;
  border-bottom: 1px solid var(--line);
  white-space: nowrap;
}
input[type='number'] {
  width: 80px;
}
.unit {
  margin-right: 12px;
}
.place {
  min-width: 64px;
  text-align: right;
}
</style>

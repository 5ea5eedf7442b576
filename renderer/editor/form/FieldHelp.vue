<script setup lang="ts">
import { computed } from 'vue'
import { prettyUnit } from '../../../core/formula/unit-labels.ts'
import type { Field } from '../../../core/models/schema/field.ts'
import { isFormula } from './shapes.ts'
import { numberIn, partsOf } from './written-quantity.ts'

/** The typical range is given in the unit of `value`, so that the two can be compared. */
const { field, value } = defineProps<{ field: Field; value: unknown }>()

const typical = computed(() => {
  if (!('typical' in field) || !field.typical) return ''
  const own = partsOf(typeof value === 'string' ? value : '')?.unit
  const unit =
    own !== undefined && numberIn(field.typical[0], own, 3) ? own : (partsOf(field.typical[0])?.unit ?? '')
  const [low, high] = field.typical.map((end) => numberIn(end, unit, 3) ?? end)
  return `Typically ${low} to ${`${high} ${prettyUnit(unit)}`.trim()}.`
})
const variables = computed(() =>
  field.type === 'property' && isFormula(value) ? `May use ${field.variables.join(', ')}.` : '',
)
</script>

<template>
  <p v-if="field.help || typical || variables" class="muted small">
    {{ field.help }} <span class="range">{{ typical }}</span> {{ variables }}
  </p>
</template>

<style scoped>
.range {
  display: inline-block;
}
</style>

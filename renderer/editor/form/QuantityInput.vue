<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { displayUnit, unitsOf, type Kind } from '../../../core/formula/kinds.ts'
import { prettyUnit } from '../../../core/formula/unit-labels.ts'
import type { Path } from '../../../core/models/schema/input-error.ts'
import ChoiceSelect from '../../parts/ChoiceSelect.vue'
import { useEditing } from '../editing.ts'
import { nameOf } from './shapes.ts'
import { useTyping } from './typing.ts'
import { isBareNumber, numberIn, partsOf, written } from './written-quantity.ts'

/** The first of `kinds` is the usual one. `fallback` is the value that applies if none is given. */
const props = defineProps<{ path: Path; kinds: readonly Kind[]; isEntry?: boolean; fallback?: string }>()
const editing = useEditing()
const { typed, stored, attributes, enter } = useTyping(props)
/** Enough that a change of unit and back moves no result. */
const DIGITS = 10

const offered = computed(() => [...new Set(props.kinds.flatMap(unitsOf))])
const parts = computed(() => partsOf(stored.value))
/** The unit that a number gets when it is typed. It outlasts an empty box and a half-typed exponent. */
const heldUnit = ref<string>()
const usualUnit = computed(() =>
  props.kinds[0] === 'share' ? '' : displayUnit(props.kinds[0], editing.units.value),
)
watch(parts, (now) => (heldUnit.value = now?.unit ?? heldUnit.value), { immediate: true })

const unit = computed(() => {
  const isWhole = stored.value !== '' && !parts.value && !isBareNumber(typed.value ?? '')
  // A text that is not a number and a unit stands in the box as a whole, and no unit may seem to apply to it.
  return isWhole ? undefined : (heldUnit.value ?? usualUnit.value)
})
const options = computed(() => {
  const nameless = offered.value.includes('') ? 'fraction' : 'no unit'
  const units = new Set([...offered.value, unit.value])
  return [...units].map((one) => [one, one === undefined ? '–' : prettyUnit(one) || nameless] as const)
})

function changeUnit(next: string | undefined): void {
  if (next === undefined) return
  heldUnit.value = next
  if (!parts.value) return
  const lacksUnit = parts.value.unit === '' && !offered.value.includes('')
  const number = lacksUnit ? parts.value.number : numberIn(stored.value, next, DIGITS)
  // A pressure has no equal as a head, say. The old number would be a wrong one, so it is asked for anew.
  editing.set(props.path, number === undefined ? '' : written(number, next))
}
</script>

<template>
  <span class="quantity">
    <input
      class="input grow"
      v-bind="attributes"
      :placeholder="fallback && numberIn(fallback, unit ?? '', 6)"
      :value="typed ?? parts?.number ?? stored"
      @input="enter($event, (text) => written(text, heldUnit ?? usualUnit))"
    />
    <ChoiceSelect
      v-if="offered.some(Boolean) || unit"
      class="unit"
      title="Changing the unit converts the number"
      :label="`Unit of ${nameOf(path)}`"
      :model-value="unit"
      :options="options"
      @update:model-value="changeUnit"
    />
  </span>
</template>

<style scoped>
.quantity {
  display: flex;
  flex: 1 0 auto;
  max-width: 100%;
}
/* Never narrower than its number: 20000 cut short would read as 200. */
.quantity input {
  flex: 1 0 auto;
  min-width: 52px;
  max-width: 100%;
  field-sizing: content;
}
input:not(:last-child) {
  border-radius: 6px 0 0 6px;
}
.quantity :deep(.unit) {
  flex: none;
  min-width: 48px;
  margin-left: -1px;
  border-radius: 0 6px 6px 0;
  background-color: var(--sunken);
  field-sizing: content;
}
</style>

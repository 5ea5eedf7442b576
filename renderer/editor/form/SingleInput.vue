<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../../core/models/schema/field.ts'
import type { Path } from '../../../core/models/schema/input-error.ts'
import ChoiceSelect from '../../parts/ChoiceSelect.vue'
import { useEditing } from '../editing.ts'
import PropertyInput from './PropertyInput.vue'
import QuantityInput from './QuantityInput.vue'
import { nameOf } from './shapes.ts'
import TextInput from './TextInput.vue'

const props = defineProps<{ field: Field; path: Path; isEntry?: boolean }>()
const editing = useEditing()
const fallback = computed(() => (props.field.default as string | number | undefined)?.toString())
const choice = computed(() => (editing.at(props.path) ?? props.field.default) as string | number | undefined)
const options = computed(() => {
  const { field } = props
  const known = field.type === 'choice' ? field.options : []
  const mayBeLeftOut = field.optional && field.default === undefined
  const all = new Set([...(mayBeLeftOut ? [undefined] : []), ...known, choice.value])
  return [...all].map((one) => [one, one?.toString() ?? '–'] as const)
})
</script>

<template>
  <PropertyInput v-if="field.type === 'property'" v-bind="{ field, path, isEntry, fallback }" />
  <QuantityInput
    v-else-if="field.type === 'quantity'"
    v-bind="{ path, isEntry, fallback }"
    :kinds="[field.kind, ...(field.otherKinds ?? [])]"
  />
  <ChoiceSelect
    v-else-if="field.type === 'choice'"
    class="grow"
    :label="nameOf(path)"
    :aria-invalid="editing.problemsUnder(path).length > 0"
    :model-value="choice"
    :options="options"
    @update:model-value="editing.type(path, $event)"
  />
  <TextInput v-else v-bind="{ path, isEntry }" :is-numeric="field.type === 'count'" :hint="fallback" />
</template>

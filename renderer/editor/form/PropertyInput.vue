<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { displayUnit } from '../../../core/formula/kinds.ts'
import { isMapping, type Field } from '../../../core/models/schema/field.ts'
import type { Path } from '../../../core/models/schema/input-error.ts'
import ChoiceSelect from '../../parts/ChoiceSelect.vue'
import IconButton from '../../parts/IconButton.vue'
import { useEditing } from '../editing.ts'
import QuantityInput from './QuantityInput.vue'
import { isFormula, nameOf } from './shapes.ts'
import TextInput from './TextInput.vue'
import { partsOf } from './written-quantity.ts'

type Form = 'value' | 'formula' | 'table' | 'sheet' | 'file'
const props = defineProps<{
  field: Extract<Field, { type: 'property' }>
  path: Path
  isEntry?: boolean
  fallback?: string
}>()
const editing = useEditing()
const value = computed(() => editing.at(props.path))
const isTyping = ref(false)

function writtenForm(): Form | undefined {
  if (isMapping(value.value)) return 'file' in value.value ? 'file' : 'table'
  if (isFormula(value.value)) return 'formula'
  return (value.value ?? '') === '' ? undefined : 'value'
}
const form = ref(writtenForm() ?? 'value')
// The box must not be swapped under the fingers of someone who types a formula's first number.
watch([value, isTyping], () => {
  const now = writtenForm() ?? (form.value === 'formula' ? 'formula' : 'value')
  const areBoxes = [now, form.value].every((one) => one === 'value' || one === 'formula')
  if (!isTyping.value || !areBoxes) form.value = now
})

const forms = computed(() => {
  const all = [
    ['value', 'Value'],
    ['formula', 'Formula'],
    ['table', 'Table'],
    ['sheet', 'Spreadsheet'],
    ['file', 'File'],
  ] as const
  return all.filter(([name]) => name !== 'file' || props.field.takesFile)
})
const rows = computed(() => {
  const table = editing.at([...props.path, 'table'])
  return Array.isArray(table) ? table.length : 0
})

function changeForm(next: Form): void {
  const { kind, variables } = props.field
  const old = isMapping(value.value) ? undefined : (value.value as string | number | undefined)
  const parts = partsOf(String(old ?? ''))
  const constant = parts ? old : ''
  const unit = kind === 'share' ? '' : displayUnit(kind, editing.units.value)
  const starts = {
    value: constant,
    formula: parts?.unit ? `${parts.number}[${parts.unit}]` : constant,
    table: {
      of: variables[0],
      table: [
        ['', constant],
        ['', constant],
      ],
    },
    sheet: { of: variables[0], column: '', file: 'table.csv' },
    file: unit ? { file: '', unit } : { file: '' },
  }
  form.value = next
  editing.set(props.path, starts[next])
}
</script>

<template>
  <div class="property" @focusin="isTyping = true" @focusout="isTyping = false">
    <QuantityInput
      v-if="form === 'value'"
      :path="path"
      :kinds="[field.kind]"
      :is-entry="isEntry"
      :fallback="fallback"
    />
    <TextInput
      v-else-if="form === 'formula'"
      class="mono"
      :path="path"
      :is-entry="isEntry"
      :title="`May use ${field.variables.join(', ')}`"
    />
    <div v-else-if="form === 'table'" class="stack parts grow">
      <div class="row">
        <span class="muted key">Against</span
        ><TextInput :path="[...path, 'of']" :hint="field.variables.join(', ')" />
      </div>
      <div v-for="row in rows" :key="row" class="row">
        <TextInput :path="[...path, 'table', row - 1, 0]" is-entry is-numeric hint="with its unit" />
        <QuantityInput :path="[...path, 'table', row - 1, 1]" :kinds="[field.kind]" is-entry />
        <IconButton
          :label="`Remove row ${row} of ${nameOf(path)}`"
          :icon="X"
          @click="editing.remove([...path, 'table', row - 1])"
        />
      </div>
      <button class="plain link" @click="editing.set([...path, 'table', rows], ['', ''])">
        <Plus :size="14" /> Add a row
      </button>
    </div>
    <div v-else class="stack parts grow">
      <div v-for="key in ['file', 'keyword', 'unit']" :key="key" class="row">
        <span class="muted key">{{ key }}</span><TextInput
          :path="[...path, key]"
          :is-entry="key === 'file'"
        />
      </div>
    </div>
    <ChoiceSelect
      class="quiet form"
      :label="`Form of ${nameOf(path)}`"
      :model-value="form"
      :options="forms"
      @update:model-value="changeForm"
    />
  </div>
</template>

<style scoped>
.property {
  display: flex;
  flex: auto;
  align-items: start;
  gap: 4px;
}
.property :deep(.form) {
  flex: none;
  color: var(--muted);
  font-size: 12px;
  field-sizing: content;
}
.parts {
  gap: 4px;
}
.parts textarea.input {
  min-width: 104px;
}
.key {
  width: 58px;
  text-transform: capitalize;
}
</style>

<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed } from 'vue'
import {
  chosenField,
  hasLayoutOf,
  isMapping,
  takesListFile,
  type Field,
} from '../../../core/models/schema/field.ts'
import ChoiceSelect from '../../parts/ChoiceSelect.vue'
import { titled } from '../../parts/wording.ts'
import { useWorkspace } from '../../shell/workspace.ts'
import { useEditing } from '../editing.ts'
import EntryTable from './EntryTable.vue'
import FieldHelp from './FieldHelp.vue'
import GroupFields from './GroupFields.vue'
import { blankOf, fitsInRow, isSingle, layoutName, nameOf, type Placed } from './shapes.ts'
import SingleInput from './SingleInput.vue'

/** Any field of a schema. The keys in `skip` are shown elsewhere. */
const props = defineProps<Placed & { skip?: readonly string[] }>()
const editing = useEditing()
const workspace = useWorkspace()
const value = computed(() => editing.at(props.path))
const isGiven = computed(() => value.value !== undefined && value.value !== null)

/** The option of `either` that is taken, and then that of `variants`. */
const layout = computed(() =>
  props.field.type === 'either' ? chosenField(props.field, value.value) : props.field,
)
const own = computed(() => chosenField(layout.value, value.value))
const isFromFile = computed(
  () =>
    isMapping(value.value) &&
    'file' in value.value &&
    (takesListFile(own.value) || (own.value.type === 'property' && 'of' in value.value)),
)
const shape = computed(() =>
  isFromFile.value
    ? (workspace.catalogue.sheetForms?.[own.value.type === 'list' ? 'list' : 'table'] ?? own.value)
    : own.value,
)
const offersFile = computed(
  () => takesListFile(own.value) && !['study', 'measured'].includes(String(props.path[0])),
)
const isRow = computed(() => fitsInRow(shape.value))
const isMisshapen = computed(() => isGiven.value && !hasLayoutOf(shape.value, value.value))
const isSwitch = computed(
  () => props.field.optional === true && props.field.default === undefined && !isSingle(shape.value),
)
const isOff = computed(
  () => (isSwitch.value && !isGiven.value) || (shape.value.type === 'list' && isRow.value && !isGiven.value),
)

const variants = computed(() => (layout.value.type === 'variants' ? layout.value : undefined))
const variant = computed(() => variants.value && editing.at([...props.path, variants.value.key]))
const problems = computed(() => {
  const all = editing.problemsUnder(props.path)
  if (isRow.value) return all
  if (props.field.type === 'map' && props.skip) return []
  return all.filter(
    ({ path }) =>
      path.length === props.path.length ||
      (variants.value && path.at(props.path.length) === variants.value.key),
  )
})

/** What both variants know is kept. */
function changeVariant(name: unknown): void {
  if (!variants.value || typeof name !== 'string') return
  const next: Field = variants.value.options[name]
  const kept = Object.entries(isMapping(value.value) ? value.value : {}).filter(
    ([key]) => next.type === 'group' && key in next.fields,
  )
  editing.set(props.path, { ...Object.fromEntries(kept), [variants.value.key]: name })
}
</script>

<template>
  <div :class="label === undefined ? 'bare' : isRow ? 'labelled' : path.length === 1 ? 'section' : 'block'">
    <div v-if="label !== undefined" class="row head">
      <span v-if="isRow">{{ label }}</span>
      <component :is="path.length === 1 ? 'h2' : 'h3'" v-else>{{ label }}</component>
      <button
        v-if="isOff && !isRow"
        class="plain link small"
        :aria-label="`Add ${nameOf(path)}`"
        @click="editing.set(path, shape.type === 'map' ? { name1: blankOf(shape.value) } : blankOf(field))"
      >
        <Plus :size="13" /> Add
      </button>
      <button
        v-else-if="isSwitch && !isRow"
        class="plain link small"
        :aria-label="`Remove ${nameOf(path)}`"
        @click="editing.remove(path)"
      >
        Remove
      </button>
    </div>
    <div class="stack body">
      <FieldHelp v-if="label !== undefined && !isRow" :field="field" :value="value" />
      <p v-if="isMisshapen" class="warn note">
        This is not written as the form expects. Change it in the YAML view.
      </p>
      <div v-else-if="isRow" class="row controls">
        <SingleInput v-if="isSingle(shape)" :field="shape" :path="path" :is-entry="isEntry" />
        <button
          v-else-if="isOff"
          class="plain link start"
          :aria-label="`Add ${nameOf(path)}`"
          @click="editing.set(path, blankOf(shape))"
        >
          <Plus :size="13" /> Add
        </button>
        <template v-else-if="shape.type === 'list'">
          <SingleInput
            v-for="at in shape.length"
            :key="at"
            :field="shape.item"
            :path="[...path, at - 1]"
            is-entry
          />
          <button
            v-if="isSwitch"
            class="plain link small start"
            :aria-label="`Remove ${nameOf(path)}`"
            @click="editing.remove(path)"
          >
            Remove
          </button>
        </template>
      </div>
      <div v-else-if="!isOff" class="stack inner">
        <div v-if="variants" class="labelled">
          <span class="row head">{{ titled(variants.key) }}</span>
          <ChoiceSelect
            :label="nameOf([...path, variants.key])"
            :model-value="variant"
            :options="Object.keys(variants.options).map((name) => [name, name] as const)"
            @update:model-value="changeVariant"
          />
        </div>
        <GroupFields
          v-if="shape.type === 'group'"
          v-slot="child"
          :key="String(variant)"
          :field="shape"
          :path="path"
          :skip="variants ? [variants.key] : skip"
        >
          <FormField v-bind="child" />
        </GroupFields>
        <EntryTable
          v-else-if="shape.type === 'list' || shape.type === 'map'"
          v-slot="child"
          :field="shape"
          :path="path"
          :skip="skip"
        >
          <FormField v-bind="child" />
        </EntryTable>
      </div>
      <p v-for="problem in problems" :key="problem.cause" class="small problem" role="alert">
        {{ problem.cause }} {{ problem.mend }}
      </p>
      <FieldHelp v-if="label !== undefined && isRow" :field="{ ...shape, help: field.help }" :value="value" />
      <div v-if="isFromFile || (offersFile && !isOff)" class="row small">
        <button
          class="plain link"
          @click="editing.set(path, isFromFile ? blankOf(own) : { file: 'table.csv' })"
        >
          {{ isFromFile ? 'Typed in instead' : 'From a spreadsheet instead' }}
        </button>
      </div>
      <div v-if="field.type === 'either'" class="row small others">
        <template v-for="(option, at) in field.options" :key="at">
          <button
            v-if="option !== layout"
            class="plain link"
            :aria-label="`${layoutName(option)} for ${nameOf(path)}`"
            @click="editing.set(path, blankOf(option))"
          >
            {{ layoutName(option) }} instead
          </button>
        </template>
      </div>
    </div>
  </div>
</template>

<style scoped>
.labelled {
  display: grid;
  grid-template-columns: minmax(96px, 27%) minmax(0, 1fr);
  align-items: start;
  gap: 10px;
}
.labelled > .head,
.start {
  min-height: 30px;
}
.head {
  gap: 12px;
}
.body {
  gap: 3px;
}
.controls {
  flex-wrap: wrap;
  align-items: start;
  gap: 6px;
}
.section > .head h2 {
  font-size: 16px;
}
.section > .body > .inner {
  margin-top: 12px;
}
.block {
  padding-top: 10px;
  border-top: 1px solid var(--line);
}
.block > .body > .inner {
  margin-top: 6px;
  padding-left: 14px;
}
.problem {
  color: var(--bad);
}
.note {
  padding: 5px 10px;
  border-radius: 6px;
}
</style>

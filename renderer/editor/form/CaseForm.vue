<script setup lang="ts">
import { computed } from 'vue'
import { chosenField, type Field } from '../../../core/models/schema/field.ts'
import { valueAt } from '../../../core/models/schema/value-at.ts'
import { titled } from '../../parts/wording.ts'
import { useEditing } from '../editing.ts'
import FormField from './FormField.vue'
import GroupFields from './GroupFields.vue'
import { isSingle } from './shapes.ts'

const props = defineProps<{ form: Field }>()
/** A key of the case. Any that has no section of its own leads to the general one. */
const wanted = defineModel<string>({ required: true })
const editing = useEditing()

const root = computed(() => chosenField(props.form, editing.at([])))
const fields = computed(() => (root.value.type === 'group' ? root.value.fields : {}))
const sections = computed(() => Object.keys(fields.value).filter((key) => !isSingle(fields.value[key])))
/** Such as the format's number: there is nothing to choose. */
const fixed = computed(() =>
  Object.entries(fields.value).flatMap(([key, field]) =>
    field.type === 'choice' && field.options.length === 1 && field.options[0] === editing.at([key])
      ? [key]
      : [],
  ),
)
/** As the case was when the form opened, so that no part moves while it is filled in. */
const written = editing.at([])
const unused = computed(() =>
  sections.value.filter((key) => fields.value[key].optional && valueAt(written, [key]) === undefined),
)
const listed = computed(() => [
  ...sections.value.filter((key) => !unused.value.includes(key)),
  ...unused.value,
])
const sectionOf = (key: unknown) => sections.value.find((one) => one === key) ?? ''
const shown = computed(() => sectionOf(wanted.value))
const problemCounts = computed(() =>
  Map.groupBy(editing.checking.problems.value, ({ path }) => sectionOf(path[0])),
)
</script>

<template>
  <div class="form">
    <nav class="scroll" aria-label="Parts of the case">
      <template v-for="key in ['', ...listed]" :key="key">
        <p v-if="key === unused.at(0)" class="muted small">More that you can set</p>
        <button
          class="plain row"
          :class="{ absent: key !== '' && editing.at([key]) === undefined }"
          :aria-current="key === shown"
          @click="wanted = key"
        >
          <span class="grow clipped">{{ titled(key) || 'General' }}</span>
          <span v-if="problemCounts.has(key)" class="tag bad"
            >{{ problemCounts.get(key)?.length }}<span class="unseen"> to mend</span></span
          >
        </button>
      </template>
    </nav>
    <div :key="shown" class="scroll page">
      <FormField v-if="shown" :field="fields[shown]" :path="[shown]" :label="titled(shown)" />
      <template v-else-if="root.type === 'group'">
        <h2>General</h2>
        <GroupFields v-slot="child" :field="root" :path="[]" :skip="[...sections, ...fixed]">
          <FormField v-bind="child" />
        </GroupFields>
      </template>
    </div>
  </div>
</template>

<style scoped>
.form {
  display: grid;
  grid-template: 100% / 168px minmax(0, 1fr);
}
nav {
  padding: 8px;
  border-right: 1px solid var(--line);
}
nav button.plain {
  gap: 4px;
  width: 100%;
  height: 30px;
  padding: 0 6px 0 10px;
  border-radius: 6px;
  font-weight: 500;
}
nav p {
  margin: 8px 0 2px;
  padding: 8px 0 0 10px;
  border-top: 1px solid var(--line);
  font-size: 11px;
}
nav button.absent {
  color: var(--muted);
  font-weight: 400;
}
nav button.plain:hover {
  background: var(--sunken);
}
nav button.plain[aria-current='true'] {
  background: var(--accent-wash);
  color: var(--accent);
}
.page {
  padding: 14px 18px 24px;
}
.page > * {
  max-width: 780px;
}
h2 {
  margin-bottom: 14px;
  font-size: 16px;
}
</style>

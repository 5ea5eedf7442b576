<script setup lang="ts">
import { ArrowUp, ChevronDown, ChevronRight, Plus, Trash2 } from '@lucide/vue'
import { computed, reactive, ref, watch } from 'vue'
import { isMapping, type Field } from '../../../core/models/schema/field.ts'
import type { Path } from '../../../core/models/schema/input-error.ts'
import IconButton from '../../parts/IconButton.vue'
import { titled } from '../../parts/wording.ts'
import { useEditing } from '../editing.ts'
import FieldHelp from './FieldHelp.vue'
import { blankOf, columnsOf, nameOf, oneLine, type Placed } from './shapes.ts'

type Key = string | number
/** A list, or a mapping with names of the user's, except those in `skip`. What has no column opens below its row. */
const props = defineProps<{
  field: Extract<Field, { type: 'list' | 'map' }>
  path: Path
  skip?: readonly string[]
}>()
defineSlots<{ default(child: Placed & { skip?: string[] }): unknown }>()
const editing = useEditing()
/** Rows beyond these are drawn on request. */
const MANY = 40

const item = computed(() => (props.field.type === 'list' ? props.field.item : props.field.value))
const isNamed = computed(() => props.field.type === 'map')
const isFixed = computed(() => props.field.type === 'list' && props.field.length !== undefined)
const keys = computed((): Key[] => {
  const value = editing.at(props.path)
  if (Array.isArray(value)) return [...value.keys()]
  return isMapping(value) ? Object.keys(value).filter((key) => !props.skip?.includes(key)) : []
})
const entryAt = (key: Key) => editing.at([...props.path, key])
const limit = ref(MANY)

// Chosen only when rows come or go, so that no box moves while it is typed in.
const columns = ref<string[]>([])
watch(
  () => keys.value.length,
  () =>
    (columns.value = columnsOf(
      item.value,
      keys.value.map(entryAt),
      (props.path.length > 1 ? 2 : 3) - (isNamed.value ? 0.35 : 0),
    )),
  { immediate: true },
)
const fields = computed(() => (item.value.type === 'group' ? item.value.fields : {}))
const hasDetails = computed(
  () =>
    item.value.type === 'group' &&
    (item.value.others !== undefined || Object.keys(fields.value).length > columns.value.length),
)

function detailsOf(key: Key): string[] {
  const entry = entryAt(key)
  return isMapping(entry) ? Object.keys(entry).filter((name) => !columns.value.includes(name)) : []
}
const summaryOf = (key: Key) =>
  detailsOf(key)
    .map((name) => `${name}: ${oneLine(editing.at([...props.path, key, name]))}`)
    .join(' · ')
const open = reactive(
  new Set(keys.value.length <= 2 ? keys.value.filter((key) => detailsOf(key).length > 0).slice(0, 1) : []),
)
watch(
  editing.checking.problems,
  () => {
    for (const { path } of editing.problemsUnder(props.path)) {
      const [key, inner] = path.slice(props.path.length)
      if (path.length > props.path.length && !columns.value.includes(String(inner))) open.add(key)
    }
  },
  { immediate: true },
)

function add(): void {
  const last = keys.value.at(-1)
  let key: Key = keys.value.length
  if (isNamed.value) {
    for (let number = 1; typeof key === 'number' || entryAt(key) !== undefined; number++)
      key = `name${number}`
  }
  // The next stage or layer is mostly like the last.
  const entry = isNamed.value || last === undefined ? blankOf(item.value) : entryAt(last)
  if (key === 0) editing.set(props.path, [entry])
  else editing.set([...props.path, key], entry)
  if (isNamed.value) open.add(key)
  limit.value = Math.max(limit.value, keys.value.length)
}

function rename(from: string, event: Event): void {
  const input = event.target as HTMLInputElement
  const to = input.value.trim()
  input.value = from
  if (to === '' || to === from) return
  editing.rename(props.path, from, to)
  if (open.delete(from)) open.add(to)
}
</script>

<template>
  <div class="stack entries">
    <table v-if="keys.length > 0" :aria-label="nameOf(path)">
      <thead :class="{ unseen: columns.length === 0 }">
        <tr>
          <th scope="col">
            <span :class="{ unseen: !isNamed }">{{ isNamed ? 'Name' : 'Number' }}</span>
          </th>
          <th v-for="column in columns" :key="column" scope="col">{{ titled(column) }}</th>
          <th v-if="columns.length === 0" scope="col">Value</th>
          <th scope="col"><span class="unseen">Actions</span></th>
        </tr>
      </thead>
      <tbody v-for="(key, at) in keys.slice(0, limit)" :key="at">
        <tr>
          <td :class="isNamed ? 'name' : 'narrow'">
            <div class="row">
              <IconButton
                v-if="hasDetails"
                :label="`Details of ${nameOf([...path, key])}`"
                :icon="open.has(key) ? ChevronDown : ChevronRight"
                :aria-expanded="open.has(key)"
                @click="open.delete(key) || open.add(key)"
              />
              <input
                v-if="typeof key === 'string'"
                class="input"
                :aria-label="`Name of ${nameOf([...path, key])}`"
                :value="key"
                @change="rename(key, $event)"
              />
              <span v-else class="muted position">{{ key + 1 }}</span>
            </div>
          </td>
          <td v-for="column in columns" :key="`${key} ${column}`">
            <slot :field="fields[column]" :path="[...path, key, column]" />
          </td>
          <td v-if="columns.length === 0" :key="key">
            <slot v-if="!hasDetails" :field="item" :path="[...path, key]" is-entry />
          </td>
          <td class="narrow">
            <div v-if="!isFixed" class="row">
              <IconButton
                v-if="typeof key === 'number' && keys.length > 1"
                :label="`Move ${nameOf([...path, key])} up`"
                :icon="ArrowUp"
                :disabled="key === 0"
                @click="editing.raise(path, key)"
              />
              <IconButton
                :label="`Remove ${nameOf([...path, key])}`"
                :icon="Trash2"
                @click="editing.remove(keys.length === 1 && field.optional ? path : [...path, key])"
              />
            </div>
          </td>
        </tr>
        <tr v-if="hasDetails && open.has(key)">
          <td :colspan="2 + Math.max(1, columns.length)" class="across">
            <div :key="key" class="details">
              <slot :field="item" :path="[...path, key]" :skip="columns" />
            </div>
          </td>
        </tr>
        <tr v-else-if="hasDetails && detailsOf(key).length > 0">
          <td :colspan="2 + Math.max(1, columns.length)" class="across more">
            <button class="plain muted small clipped" tabindex="-1" @click="open.add(key)">
              {{ summaryOf(key) }}
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <div v-if="!isFixed" class="row actions">
      <button class="plain link" :aria-label="`Add to ${nameOf(path)}`" @click="add">
        <Plus :size="14" /> Add
      </button>
      <button v-if="keys.length > limit" class="plain link" @click="limit = Infinity">
        Show all {{ keys.length }}
      </button>
      <span v-if="skip" class="muted small">{{ field.help }}</span>
    </div>
    <dl v-if="keys.length > 0 && columns.length > 0 && path.length === 1" class="small">
      <template v-for="column in columns" :key="column">
        <dt>{{ titled(column) }}</dt>
        <dd><FieldHelp :field="fields[column]" :value="editing.at([...path, keys[0], column])" /></dd>
      </template>
    </dl>
  </div>
</template>

<style scoped>
.entries {
  gap: 6px;
}
table {
  width: 100%;
  border-collapse: collapse;
}
th {
  padding: 0 3px 2px;
  color: var(--muted);
  font-size: 12px;
  font-weight: 500;
  text-align: left;
}
td {
  padding: 3px;
  vertical-align: top;
}
td > .row {
  gap: 2px;
  height: 30px;
}
tr > :first-child {
  padding-left: 0;
}
.narrow {
  width: 1%;
}
.name {
  width: 130px;
}
.name input {
  width: 100%;
  font-weight: 550;
}
.position {
  min-width: 14px;
}
.details {
  margin: 2px 0 8px 13px;
  padding: 4px 0 4px 14px;
  border-left: 2px solid var(--line);
}
/* It has no say in the widths of the columns, which would jump as it opens. */
.across {
  max-width: 0;
}
td.more {
  padding: 0 0 6px 32px;
}
.more button {
  display: block;
  width: 100%;
}
.actions {
  gap: 16px;
  min-height: 24px;
}
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 4px 14px;
  margin-top: 4px;
  padding-top: 10px;
  border-top: 1px solid var(--line);
}
dt {
  font-weight: 550;
}
</style>

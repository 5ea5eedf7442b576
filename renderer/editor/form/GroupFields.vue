<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { isMapping, type Field } from '../../../core/models/schema/field.ts'
import type { Path } from '../../../core/models/schema/input-error.ts'
import IconButton from '../../parts/IconButton.vue'
import { titled } from '../../parts/wording.ts'
import { useEditing } from '../editing.ts'
import type { Placed } from './shapes.ts'

/** The keys in `skip` are shown elsewhere. */
const props = defineProps<{
  field: Extract<Field, { type: 'group' }>
  path: Path
  skip?: readonly string[]
}>()
defineSlots<{ default(child: Placed & { skip?: string[] }): unknown }>()
const editing = useEditing()
const keys = computed(() => Object.keys(props.field.fields).filter((key) => !props.skip?.includes(key)))
const strays = computed(() => {
  const value = editing.at(props.path)
  if (props.field.others || !isMapping(value)) return []
  return Object.keys(value).filter((key) => !Object.hasOwn(props.field.fields, key))
})
</script>

<template>
  <div class="stack">
    <div v-for="key in strays" :key="key" class="row bad stray">
      <span class="grow"
        >“{{ key }}” is not a key here. {{ editing.problemsUnder([...path, key]).at(0)?.mend }}</span
      >
      <IconButton :label="`Remove ${key}`" :icon="X" @click="editing.remove([...path, key])" />
    </div>
    <template v-for="key in keys" :key="key">
      <slot :field="field.fields[key]" :path="[...path, key]" :label="titled(key)" />
    </template>
    <slot
      v-if="field.others"
      :field="{ type: 'map', value: field.others, help: field.others.help }"
      :path="path"
      :skip="Object.keys(field.fields)"
    />
  </div>
</template>

<style scoped>
.stray {
  padding: 2px 4px 2px 10px;
  border-radius: 6px;
}
</style>

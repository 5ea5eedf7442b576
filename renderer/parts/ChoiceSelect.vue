<script setup lang="ts" generic="const Value">
import { computed, nextTick } from 'vue'

defineOptions({ inheritAttrs: false })
const props = defineProps<{
  modelValue: Value
  label: string
  options: readonly (readonly [Value, string])[]
  showsLabel?: boolean
}>()
const emit = defineEmits<{ 'update:modelValue': [Value] }>()
const chosen = computed(() => props.options.findIndex(([value]) => value === props.modelValue))

async function choose(event: Event): Promise<void> {
  const select = event.target as HTMLSelectElement
  emit('update:modelValue', props.options[select.selectedIndex][0])
  // If the choice was refused, the box must not go on showing it.
  await nextTick()
  select.selectedIndex = chosen.value
}
</script>

<template>
  <span v-if="showsLabel" class="muted caption" aria-hidden="true">{{ label }}</span>
  <select class="input" v-bind="$attrs" :aria-label="label" :value="chosen" @change="choose">
    <option v-for="([, text], at) in options" :key="at" :value="at">{{ text }}</option>
  </select>
</template>

<style scoped>
.caption {
  margin-right: -3px;
  white-space: nowrap;
}
</style>

<script setup lang="ts">
import type { Path } from '../../../core/models/schema/input-error.ts'
import { useTyping } from './typing.ts'
import { written } from './written-quantity.ts'

const props = defineProps<{ path: Path; isEntry?: boolean; isNumeric?: boolean; hint?: string }>()
const { typed, stored, attributes, enter } = useTyping(props)
const read = (text: string) => (props.isNumeric ? written(text, '') : text.replace(/\s*\n\s*/g, ' ').trim())
</script>

<template>
  <textarea
    class="input grow"
    rows="1"
    v-bind="attributes"
    :placeholder="hint"
    :value="typed ?? stored"
    @input="enter($event, read)"
    @keydown.enter.prevent
  />
</template>

<style scoped>
textarea.input {
  min-width: 40px;
}
</style>

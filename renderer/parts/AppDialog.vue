<script setup lang="ts">
import { X } from '@lucide/vue'
import { NModal } from 'naive-ui'
import IconButton from './IconButton.vue'

defineProps<{ title: string; isWide?: boolean }>()
const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <NModal show transform-origin="center" @update:show="emit('close')">
    <div
      class="panel stack dialog"
      :class="{ wide: isWide }"
      role="dialog"
      aria-modal="true"
      :aria-label="title"
    >
      <h2>{{ title }}</h2>
      <slot />
      <IconButton class="close" label="Close" :icon="X" @click="emit('close')" />
    </div>
  </NModal>
</template>

<style scoped>
.panel.dialog {
  position: relative;
  width: 520px;
  padding: 18px 20px 20px;
  box-shadow: var(--shadow);
  color: var(--text);
}
.panel.dialog.wide {
  width: 820px;
}
h2 {
  padding-right: 30px;
  font-size: 16px;
  overflow-wrap: anywhere;
}
.close {
  position: absolute;
  top: 14px;
  right: 14px;
}
</style>

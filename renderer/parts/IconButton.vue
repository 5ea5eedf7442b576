<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ label: string; icon: Component }>()
</script>

<template>
  <button type="button" class="plain" :aria-label="label" :title="label">
    <component :is="icon" :size="16" />
  </button>
</template>

<style scoped>
button.plain {
  display: inline-grid;
  flex: none;
  place-items: center;
  width: 28px;
  height: 28px;
  border-radius: 6px;
  color: var(--muted);
}
button.plain:hover:enabled {
  background: var(--sunken);
  color: var(--text);
}
button.plain:is([aria-pressed='true'], [aria-pressed='true']:hover) {
  background: var(--accent-wash);
  color: var(--accent);
}
button.plain:disabled {
  opacity: 0.35;
  cursor: default;
}
</style>

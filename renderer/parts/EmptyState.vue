<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; title: string; text: string }>()
</script>

<template>
  <div class="empty grow">
    <span class="badge"><component :is="icon" :size="22" /></span>
    <h2>{{ title }}</h2>
    <p class="muted">{{ text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 8px;
  padding: 24px;
  text-align: center;
}
.badge {
  display: grid;
  place-items: center;
  width: 48px;
  height: 48px;
  border-radius: 50%;
  background: var(--accent-wash);
  color: var(--accent);
}
p {
  max-width: 400px;
  margin-bottom: 4px;
}
</style>

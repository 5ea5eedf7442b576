<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from '@lucide/vue'

defineProps<{ tone: 'good' | 'warn' | 'bad'; cause: string; mend?: string }>()
const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert }
</script>

<template>
  <div class="row message" :class="tone" :role="tone === 'bad' ? 'alert' : 'status'">
    <component :is="ICONS[tone]" :size="16" class="mark" />
    <p class="grow">
      <span class="cause">{{ cause }}</span> {{ mend }}
    </p>
    <slot />
  </div>
</template>

<style scoped>
.message {
  flex: none;
  padding: 7px 12px;
  border: 1px solid color-mix(in srgb, currentColor 30%, transparent);
  border-radius: 8px;
}
.mark {
  flex: none;
}
p {
  color: var(--text);
  overflow-wrap: anywhere;
}
.cause {
  font-weight: 500;
}
</style>

<script setup lang="ts">
import type { UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import type { Figure } from '../../core/models/simulation.ts'
import { numberText } from '../parts/quantities.ts'

defineProps<{ figures: readonly Figure[]; units: UnitSystem }>()
const emit = defineEmits<{ more: [] }>()
/** As many as fit in a row; the summary has them all. */
const SHOWN = 6
</script>

<template>
  <div class="panel row strip">
    <dl class="grow" aria-label="Headline figures">
      <div v-for="{ name, label, kind, value } in figures.slice(0, SHOWN)" :key="name">
        <dt class="muted small clipped" :title="label">{{ label }}</dt>
        <dd class="clipped">
          <b>{{ numberText(value, kind, units) }}</b> <span class="muted">{{ unitText(kind, units) }}</span>
        </dd>
      </div>
    </dl>
    <button v-if="figures.length > SHOWN" class="plain link small" @click="emit('more')">
      All {{ figures.length }}
    </button>
  </div>
</template>

<style scoped>
.strip {
  flex: none;
  padding-right: 16px;
}
dl {
  display: flex;
  padding: 8px 0;
}
dl div {
  flex: auto;
  min-width: 0;
  padding: 0 16px;
}
dl div + div {
  border-left: 1px solid var(--line);
}
b {
  font-size: 19px;
  font-weight: 620;
  line-height: 1.3;
  letter-spacing: -0.01em;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import { colourAt } from '../../core/mesh/colour-map.ts'

/** An ornament, and no result: fronts whose place follows from `seed` and whose colours from `family`. */
const { seed, family } = defineProps<{ seed: string; family: string }>()
const BANDS = 9
const shareOf = (text: string) =>
  Array.from(text).reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 997, 7) / 997

const bands = computed(() =>
  Array.from({ length: BANDS }, (_, band) => {
    const size = (BANDS - band) / BANDS
    const shade = 0.08 + 0.3 * shareOf(family) + 0.62 * (1 - size)
    return { rx: 340 * size ** 1.5, ry: 190 * size ** 1.4, fill: `rgb(${colourAt(shade).join()})` }
  }),
)
</script>

<template>
  <svg viewBox="0 0 300 70" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
    <ellipse
      v-for="band in bands"
      :key="band.rx"
      v-bind="band"
      :cx="20 + 260 * shareOf(seed)"
      :cy="shareOf(family) < 0.5 ? 0 : 70"
    />
  </svg>
</template>

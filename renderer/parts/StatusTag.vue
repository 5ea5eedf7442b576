<script setup lang="ts">
import type { RunStatus } from '../../main/service/api.ts'
import { titled } from './wording.ts'

defineProps<{ status: RunStatus }>()
const TONES = {
  queued: '',
  running: 'busy',
  finished: 'good',
  failed: 'bad',
  cancelled: '',
  interrupted: 'warn',
}
</script>

<template>
  <span class="tag" :class="TONES[status]">{{ titled(status) }}</span>
</template>

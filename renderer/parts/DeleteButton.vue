<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import AppDialog from './AppDialog.vue'
import IconButton from './IconButton.vue'

defineProps<{ name: string; consequence: string; disabled?: boolean }>()
const emit = defineEmits<{ confirm: [] }>()
const isAsking = ref(false)

function confirm(): void {
  isAsking.value = false
  emit('confirm')
}
</script>

<template>
  <IconButton :label="`Delete ${name}`" :icon="Trash2" :disabled="disabled" @click="isAsking = true" />
  <AppDialog v-if="isAsking" :title="`Delete “${name}”?`" @close="isAsking = false">
    <p>{{ consequence }}</p>
    <div class="row">
      <span class="grow" />
      <NButton @click="isAsking = false">Keep</NButton>
      <NButton type="error" @click="confirm">Delete</NButton>
    </div>
  </AppDialog>
</template>

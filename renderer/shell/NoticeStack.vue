<script setup lang="ts">
import { X } from '@lucide/vue'
import IconButton from '../parts/IconButton.vue'
import MessageBox from '../parts/MessageBox.vue'
import { dismiss, notices } from '../service/notices.ts'
</script>

<template>
  <section class="stack notices" aria-label="Notices" aria-live="polite">
    <MessageBox v-for="notice in notices" :key="notice.cause" v-bind="notice" class="notice">
      <IconButton label="Dismiss" :icon="X" @click="dismiss(notice)" />
    </MessageBox>
  </section>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 5000;
  right: 20px;
  bottom: 20px;
  width: 420px;
}
.notice {
  box-shadow: var(--shadow);
}
</style>

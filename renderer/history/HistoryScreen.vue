<script setup lang="ts">
import { GitCompareArrows } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import { useNavigation } from '../shell/navigation.ts'
import RunList from './RunList.vue'

/** `ids` are the runs that start out ticked. */
const { ids } = defineProps<{ ids: readonly string[] }>()
const navigation = useNavigation()
const search = ref('')
const ticked = ref([...ids])
</script>

<template>
  <div class="screen">
    <div class="row">
      <div class="grow">
        <h1>History</h1>
        <p class="muted small">
          Tick two or more runs to compare them. The first that you tick is the reference.
        </p>
      </div>
      <input
        v-model="search"
        class="input"
        type="search"
        maxlength="500"
        aria-label="Search runs"
        placeholder="Search names, notes and titles"
      />
      <NButton type="primary" :disabled="ticked.length < 2" @click="navigation.go('compare', ...ticked)">
        <template #icon><GitCompareArrows /></template>Compare{{
          ticked.length > 1 ? ` ${ticked.length} runs` : ''
        }}
      </NButton>
    </div>
    <RunList v-model="ticked" :search="search" />
  </div>
</template>

<style scoped>
input {
  width: 280px;
}
</style>

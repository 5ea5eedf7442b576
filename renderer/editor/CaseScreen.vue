<script setup lang="ts">
import { SlidersHorizontal } from '@lucide/vue'
import { onMounted, shallowRef } from 'vue'
import type { Failure } from '../../main/service/api.ts'
import NothingOpen from '../parts/NothingOpen.vue'
import { asFailure } from '../service/notices.ts'
import CaseEditor from './CaseEditor.vue'
import { openDraft, type Draft } from './draft.ts'

const { ids } = defineProps<{ ids: readonly string[] }>()
const draft = shallowRef<Draft>()
const failure = shallowRef<Failure>()

onMounted(async () => {
  try {
    if (ids.length > 0) draft.value = await openDraft(ids[0])
  } catch (error) {
    failure.value = asFailure(error)
  }
})
</script>

<template>
  <CaseEditor v-if="draft" :draft="draft" :from="ids.at(1)" />
  <NothingOpen
    v-else-if="failure || ids.length === 0"
    :icon="SlidersHorizontal"
    title="No case is open"
    text="Open an example, or one of your own cases."
    to="start"
    action="Choose a case"
    :failure="failure"
  />
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, onMounted, ref, shallowRef } from 'vue'
import type { AnswerOf, CaseSummary, RunSummary } from '../../main/service/api.ts'
import AppDialog from '../parts/AppDialog.vue'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import MessageBox from '../parts/MessageBox.vue'
import { ask } from '../service/client.ts'
import { useSubmission } from '../service/submission.ts'
import { useNavigation } from '../shell/navigation.ts'

const props = defineProps<{ run: RunSummary; isCell: boolean }>()
const emit = defineEmits<{ close: [] }>()
const navigation = useNavigation()

const TAKERS = ['heap', 'thermal', 'transport', 'flow']
const cases = shallowRef<CaseSummary[]>()
const chosen = ref('')
const options = computed(() => (cases.value ?? []).map(({ id, title }) => [id, title] as const))
onMounted(async () => {
  cases.value = (await ask('listCases', {})).filter(({ model }) => !props.isCell || TAKERS.includes(model))
  chosen.value = cases.value.at(0)?.id ?? ''
})

const done = shallowRef<AnswerOf<'applyCell'>>()

const { isWorking, failure, submit } = useSubmission(async () => {
  done.value = await ask(props.isCell ? 'applyCell' : 'carryValues', {
    run: props.run.id,
    caseId: chosen.value,
  })
})
</script>

<template>
  <AppDialog :title="`Use these ${isCell ? 'properties' : 'values'} in a case`" @close="emit('close')">
    <div v-if="done" class="stack">
      <template
        v-for="[heading, lines] in [
          ['Changed in the copy', done.made],
          ['Not carried over', done.dropped],
        ] as const"
        :key="heading"
      >
        <section v-if="lines.length > 0">
          <h2>{{ heading }}</h2>
          <ul class="small">
            <li v-for="line in lines" :key="line">{{ line }}</li>
          </ul>
        </section>
      </template>
      <div class="row">
        <span class="grow" />
        <NButton type="primary" @click="navigation.go('case', done.id)">Open the copy</NButton>
      </div>
    </div>
    <form v-else-if="options.length > 0" class="stack" @submit.prevent="submit">
      <p class="muted">
        A copy of the case gets {{ isCell ? 'the results of this cell' : 'the values that were found' }}. The
        case itself stays as it is.
      </p>
      <MessageBox v-if="failure" tone="bad" v-bind="failure" />
      <div class="row">
        <ChoiceSelect v-model="chosen" class="grow" label="Case" shows-label :options="options" />
        <NButton type="primary" attr-type="submit" :loading="isWorking">Make the copy</NButton>
      </div>
    </form>
    <p v-else-if="cases" class="muted">
      This project has no heap, thermal, transport or flow case yet. Start one first.
    </p>
  </AppDialog>
</template>

<style scoped>
ul {
  margin: 4px 0 0;
  padding-left: 18px;
  list-style: disc;
  overflow-wrap: anywhere;
}
</style>

<script setup lang="ts">
import { Copy, Download, FileCode, Play, Redo2, Undo2 } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { computed, nextTick, ref, useTemplateRef } from 'vue'
import type { Problem } from '../../core/case/problem.ts'
import { ValueError } from '../../core/formula/value-error.ts'
import { fieldAt } from '../../core/models/schema/field.ts'
import { formatPath } from '../../core/models/schema/input-error.ts'
import EmptyState from '../parts/EmptyState.vue'
import IconButton from '../parts/IconButton.vue'
import MessageBox from '../parts/MessageBox.vue'
import TabStrip from '../parts/TabStrip.vue'
import { counted } from '../parts/wording.ts'
import { ask } from '../service/client.ts'
import { saveFile } from '../service/files.ts'
import { onCommand } from '../shell/commands.ts'
import { useNavigation } from '../shell/navigation.ts'
import { openNewCase } from '../shell/new-case.ts'
import MeasuredDialog from '../studies/MeasuredDialog.vue'
import StudyDialog from '../studies/StudyDialog.vue'
import CasePreview from './CasePreview.vue'
import ContinuationNotice from './ContinuationNotice.vue'
import { discardDraft, type Draft } from './draft.ts'
import { provideEditing } from './editing.ts'
import CaseForm from './form/CaseForm.vue'
import YamlView from './YamlView.vue'

/** `from` is a run that this case goes on from. */
const props = defineProps<{ draft: Draft; from?: string }>()
const { draft, checking, model, at } = provideEditing(props.draft)
const { isSaved, canUndo, canRedo, failure, view, section } = draft
const { problems, isCurrent, isValid } = checking
const navigation = useNavigation()
const yamlView = useTemplateRef<{ show(problem: Problem): void }>('yamlView')
const isStarting = ref(false)

const title = computed((last?: string) => {
  const written = at(['title'])
  if (typeof written === 'string' || typeof written === 'number') return String(written)
  // While the text is not YAML, the last title stands.
  return (at([]) === undefined ? last : undefined) ?? 'Untitled case'
})

const dialog = ref<'measured' | 'study'>()
const hasMethods = computed(
  () => model.value && fieldAt(model.value.form, at([]), ['method']).field?.type === 'choice',
)

async function run(comparesMethods?: boolean): Promise<void> {
  if (isStarting.value) return
  isStarting.value = true
  try {
    // A name is taken up only when its box is left.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur()
    await draft.save()
    // What is run must be what is on screen.
    if (failure.value) throw new ValueError(failure.value.cause, failure.value.mend)
    navigation.go(
      'results',
      await ask('startRun', {
        caseId: draft.id,
        revision: draft.saved.value.revision,
        from: props.from,
        comparesMethods,
      }),
    )
  } finally {
    isStarting.value = false
  }
}

async function copy(): Promise<void> {
  await openNewCase({ copyOf: draft.id, text: draft.text.value })
  if (failure.value) discardDraft(draft.id)
}

async function show(problem: Problem): Promise<void> {
  if (!model.value || problem.path.length === 0) view.value = 'YAML'
  section.value = String(problem.path.at(0))
  await nextTick()
  if (view.value === 'YAML') yamlView.value?.show(problem)
  else document.querySelector<HTMLElement>('[aria-invalid=true]')?.focus()
}

onCommand('run', () => run())
onCommand('save', draft.save)
onCommand('undo', draft.undo)
onCommand('redo', draft.redo)
</script>

<template>
  <div class="screen">
    <div class="row">
      <div class="grow">
        <h1 class="clipped" :title="title">{{ title }}</h1>
        <p class="muted small">
          {{ model ? `${model.label} · ` : '' }}{{ failure ? 'Not saved' : isSaved ? 'Saved' : 'Saving…' }}
        </p>
      </div>
      <IconButton label="Undo" :icon="Undo2" :disabled="!canUndo" @click="draft.undo" />
      <IconButton label="Redo" :icon="Redo2" :disabled="!canRedo" @click="draft.redo" />
      <IconButton label="Duplicate the case" :icon="Copy" @click="copy" />
      <IconButton
        label="Save as a YAML file"
        :icon="Download"
        @click="saveFile(title, 'yaml', draft.text.value)"
      />
      <template v-if="!from">
        <NButton :disabled="!isValid" @click="dialog = 'measured'">Measured data…</NButton>
        <NButton :disabled="!model" @click="dialog = 'study'">Study…</NButton>
        <NButton
          v-if="hasMethods"
          :disabled="!isValid"
          title="Run the case by every method that can take it"
          @click="run(true)"
          >Compare methods</NButton
        >
      </template>
      <TabStrip v-model="view" label="View of the case" :tabs="['Form', 'YAML']" />
      <NButton
        type="primary"
        class="run"
        title="Ctrl+Enter"
        :disabled="isCurrent && problems.length > 0"
        :loading="isStarting"
        @click="run()"
      >
        <template #icon><Play /></template>{{ from ? 'Continue' : at(['study']) ? 'Run study' : 'Run' }}
      </NButton>
    </div>
    <ContinuationNotice v-if="from" :run="from" @drop="navigation.go('case', draft.id)" />
    <MessageBox v-if="failure" tone="bad" v-bind="failure">
      <button class="plain link" @click="draft.save">Try again</button>
      <button class="plain link" @click="copy">Keep as a new case</button>
    </MessageBox>
    <MessageBox v-if="checking.failure.value" tone="bad" v-bind="checking.failure.value" />
    <div class="columns grow">
      <div class="panel document">
        <YamlView v-if="view === 'YAML'" ref="yamlView" class="grow" />
        <CaseForm v-else-if="model" v-model="section" class="grow" :form="model.form" />
        <EmptyState
          v-else
          :icon="FileCode"
          title="The form cannot read this case"
          text="Its text is not valid YAML, or it names no known model."
        >
          <NButton @click="view = 'YAML'">Open the YAML</NButton>
        </EmptyState>
        <section class="findings scroll small" aria-label="Problems">
          <p role="status" :class="{ muted: problems.length === 0 }">
            {{
              problems.length > 0
                ? `${counted(problems.length, 'problem')} to mend before it can run`
                : !isCurrent
                  ? 'Checking…'
                  : isValid
                    ? 'No problems. Ready to run.'
                    : 'Not checked'
            }}
          </p>
          <button v-for="(problem, place) in problems" :key="place" class="plain" @click="show(problem)">
            <span class="mono where">{{ formatPath(problem.path) || `line ${problem.line}` }}</span>
            {{ problem.cause }} <span class="muted">{{ problem.mend }}</span>
          </button>
        </section>
      </div>
      <CasePreview />
    </div>
    <MeasuredDialog v-if="dialog === 'measured'" @close="dialog = undefined" />
    <StudyDialog v-if="dialog === 'study'" @close="dialog = undefined" />
  </div>
</template>

<style scoped>
.run {
  min-width: 92px;
}
.columns {
  display: grid;
  grid-template: 100% / minmax(0, 1fr) minmax(320px, 34%);
  gap: 12px;
}
.document {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}
.findings {
  display: grid;
  flex: none;
  gap: 2px;
  max-height: 124px;
  padding: 7px 18px;
  border-top: 1px solid var(--line);
}
.findings p:not(.muted) {
  color: var(--bad);
  font-weight: 600;
}
.findings button.plain {
  padding: 3px 0;
}
.where {
  margin-right: 4px;
  color: var(--accent);
}
</style>

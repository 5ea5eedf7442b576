<script setup lang="ts">
import { EditorState } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { onMounted, onScopeDispose, useTemplateRef } from 'vue'
import { codeLook } from '../editor/code-look.ts'
import type { LoadedRun } from './loaded-runs.ts'

const { run } = defineProps<{ run: LoadedRun }>()
const host = useTemplateRef<HTMLElement>('host')
const view = new EditorView({
  doc: run.caseText,
  extensions: [
    codeLook,
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ 'aria-label': 'The input of the run', tabindex: '0' }),
  ],
})
onMounted(() => host.value?.append(view.dom))
onScopeDispose(() => view.destroy())
</script>

<template>
  <div class="panel exact">
    <p class="muted small">
      Exactly what Porefront {{ run.state.productVersion }} ran<template v-if="run.files.length > 0"
        >, with its copy of {{ run.files.map(({ name }) => name).join(', ') }}</template
      >. It cannot be changed.
    </p>
    <div ref="host" class="grow" />
  </div>
</template>

<style scoped>
.exact {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}
p {
  padding: 8px 16px;
  border-bottom: 1px solid var(--line);
}
</style>

<script setup lang="ts">
import { defaultKeymap, indentWithTab } from '@codemirror/commands'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { searchKeymap } from '@codemirror/search'
import { Transaction } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { onMounted, onScopeDispose, useTemplateRef, watch, watchEffect } from 'vue'
import type { Problem } from '../../core/case/problem.ts'
import { codeLook } from './code-look.ts'
import { useEditing } from './editing.ts'

const { draft, checking } = useEditing()
const host = useTemplateRef<HTMLElement>('host')
const view = new EditorView({
  doc: draft.text.value,
  extensions: [
    codeLook,
    lintGutter(),
    keymap.of([...defaultKeymap, ...searchKeymap, indentWithTab]),
    EditorView.contentAttributes.of({
      'aria-label': 'The case as YAML. Escape, then Tab, leaves it.',
      tabindex: '0',
    }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((one) => one.annotation(Transaction.remote)))
        draft.change(state.doc.toString(), 'yaml')
    }),
  ],
})
onMounted(() => host.value?.append(view.dom))
onScopeDispose(() => view.destroy())

/** After an undo only what differs is replaced, so that the cursor goes there. */
watch(draft.text, (changed) => {
  const [old, text] = [view.state.doc.toString(), view.state.toText(changed).toString()]
  if (old === text) return
  let [from, tail] = [0, 0]
  const shorter = Math.min(old.length, text.length)
  while (from < shorter && old[from] === text[from]) from++
  while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++
  view.dispatch({
    changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
    selection: { anchor: text.length - tail },
    scrollIntoView: true,
    annotations: Transaction.remote.of(true),
  })
})

function rangeOf({ line, column }: Problem): { from: number; to: number } {
  const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines))
  return { from: Math.min(from + column - 1, to), to }
}

watchEffect(() => {
  if (!checking.isCurrent.value) return
  const marks = checking.problems.value.map((problem) => ({
    ...rangeOf(problem),
    severity: 'error' as const,
    message: `${problem.cause} ${problem.mend}`,
  }))
  view.dispatch(setDiagnostics(view.state, marks))
})

defineExpose({
  show(problem: Problem): void {
    view.dispatch({ selection: { anchor: rangeOf(problem).from }, scrollIntoView: true })
    view.focus()
  },
})
</script>

<template>
  <div ref="host" />
</template>

<script setup lang="ts">
import { FileUp, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import { ValueError } from '../../core/formula/value-error.ts'
import IconButton from '../parts/IconButton.vue'
import { ask } from '../service/client.ts'
import { chooseFiles } from '../service/files.ts'
import { useWorkspace } from '../shell/workspace.ts'
import { useEditing } from './editing.ts'

const { draft, checking } = useEditing()
const workspace = useWorkspace()
const kept = computed(() => draft.files.value.map(({ name }) => name))
const names = computed(() => [...new Set([...checking.filesNamed.value, ...kept.value])].filter(Boolean))

/** It is kept under the name that the case uses, whatever its own. */
async function choose(fileName: string): Promise<void> {
  const chosen = await chooseFiles(workspace.hasDialogs)
  if (chosen.length > 1)
    throw new ValueError(`${chosen.length} files were chosen.`, `Choose the one that is ${fileName}.`)
  for (const { bytes } of chosen)
    draft.files.value = await ask('attachFile', { id: draft.id, fileName, bytes })
}

async function remove(fileName: string): Promise<void> {
  draft.files.value = await ask('detachFile', { id: draft.id, fileName })
}
</script>

<template>
  <section v-if="names.length > 0" class="panel padded">
    <h2>Data files</h2>
    <p class="muted small">The project keeps a copy. If the original changes, choose it again.</p>
    <div v-for="name in names" :key="name" class="row">
      <span class="clipped mono grow">{{ name }}</span>
      <span v-if="!kept.includes(name)" class="tag bad">Missing</span>
      <IconButton :label="`Choose the file for ${name}`" :icon="FileUp" @click="choose(name)" />
      <IconButton v-if="kept.includes(name)" :label="`Remove ${name}`" :icon="Trash2" @click="remove(name)" />
    </div>
  </section>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui'
import { ref, shallowRef } from 'vue'
import type { Failure, Workspace } from '../../main/service/api.ts'
import AppDialog from '../parts/AppDialog.vue'
import MessageBox from '../parts/MessageBox.vue'
import { ask } from '../service/client.ts'
import { asFailure } from '../service/notices.ts'

defineProps<{ state: Workspace }>()
const emit = defineEmits<{ close: [] }>()
const name = ref('')
const failure = shallowRef<Failure>()

async function closeAfter(change: Promise<null>): Promise<void> {
  try {
    await change
    emit('close')
  } catch (error) {
    failure.value = asFailure(error)
  }
}
</script>

<template>
  <AppDialog title="Projects" @close="emit('close')">
    <p class="muted">A project is one file that holds your cases and all their runs. It saves itself.</p>
    <MessageBox v-if="failure" tone="bad" v-bind="failure" />
    <ul v-if="state.recent.length > 0" class="scroll" aria-label="Recent projects">
      <li v-for="project in state.recent" :key="project.path">
        <button class="plain row" @click="closeAfter(ask('openProject', { recent: project.path }))">
          <span class="grow">
            <b class="clipped">{{ project.name }}</b>
            <span class="muted small clipped" :title="project.path">{{ project.path }}</span>
          </span>
          <span v-if="project.path === state.project?.path" class="tag busy">Open</span>
        </button>
      </li>
    </ul>
    <div v-if="state.hasDialogs" class="row">
      <NButton type="primary" @click="closeAfter(ask('newProject', {}))">New project…</NButton>
      <NButton @click="closeAfter(ask('openProject', {}))">Open project…</NButton>
    </div>
    <template v-else>
      <form class="row" @submit.prevent="closeAfter(ask('newProject', { name }))">
        <input
          v-model.trim="name"
          class="input grow"
          required
          maxlength="80"
          aria-label="Name of a new project"
          placeholder="Name of a new project"
        />
        <NButton type="primary" attr-type="submit">Create</NButton>
      </form>
      <p class="muted small">
        To open another file in a browser, start <span class="mono">porefront serve --project FILE</span>.
      </p>
    </template>
  </AppDialog>
</template>

<style scoped>
ul {
  max-height: 260px;
  border: 1px solid var(--line);
  border-radius: 8px;
}
li + li {
  border-top: 1px solid var(--line);
}
li button.row {
  width: 100%;
  padding: 8px 12px;
  outline-offset: -2px;
}
li button:hover {
  background: var(--sunken);
}
.clipped {
  display: block;
}
b {
  font-weight: 600;
}
</style>

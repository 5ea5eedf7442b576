<script setup lang="ts">
import { ChevronDown, FolderOpen } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import type { Workspace } from '../../main/service/api.ts'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import RunProgress from '../parts/RunProgress.vue'
import { UNIT_SYSTEM_NAMES } from '../parts/wording.ts'
import { linkTo } from './navigation.ts'
import ProjectDialog from './ProjectDialog.vue'
import { useWorkspace } from './workspace.ts'

defineProps<{ state: Workspace }>()
const workspace = useWorkspace()
const showsProjects = ref(false)
</script>

<template>
  <header class="row">
    <NButton quaternary :title="state.project?.path" aria-haspopup="dialog" @click="showsProjects = true">
      <template #icon><FolderOpen /></template>
      <span class="unseen">Project:</span>
      <span class="name clipped">{{ state.project?.name ?? 'No project yet' }}</span>
      <ChevronDown :size="14" />
    </NButton>
    <span v-if="state.project?.isReadOnly" class="tag warn">Read-only</span>
    <span class="grow" />
    <div v-if="workspace.activeRuns.length > 0" class="row queue">
      <a class="link clipped" :href="linkTo('results', workspace.activeRuns[0].id)">{{
        workspace.activeRuns[0].name
      }}</a>
      <RunProgress :run="workspace.activeRuns[0]" />
      <a v-if="workspace.activeRuns.length > 1" class="tag" :href="linkTo('history')">
        {{ workspace.activeRuns.length - 1 }} more
      </a>
    </div>
    <ChoiceSelect
      label="Units"
      shows-label
      class="quiet"
      :model-value="state.preferences.units"
      :options="[['case', 'As in the case'], ...UNIT_SYSTEM_NAMES]"
      @update:model-value="workspace.prefer({ units: $event })"
    />
    <ChoiceSelect
      label="Theme"
      shows-label
      class="quiet"
      :model-value="state.preferences.theme"
      :options="[
        ['system', 'System'],
        ['light', 'Light'],
        ['dark', 'Dark'],
      ]"
      @update:model-value="workspace.prefer({ theme: $event })"
    />
    <ProjectDialog v-if="showsProjects" :state="state" @close="showsProjects = false" />
  </header>
</template>

<style scoped>
header {
  padding: 0 14px 0 8px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.name {
  max-width: 280px;
  margin-right: 6px;
  font-weight: 600;
  line-height: 1.5;
}
.queue {
  max-width: 380px;
  margin-right: 16px;
}
</style>

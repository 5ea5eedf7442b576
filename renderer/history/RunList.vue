<script setup lang="ts">
import { History } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { ref, shallowRef, watch } from 'vue'
import { isUnderWay, type RunSummary } from '../../main/service/api.ts'
import DeleteButton from '../parts/DeleteButton.vue'
import EmptyState from '../parts/EmptyState.vue'
import { quantityText } from '../parts/quantities.ts'
import RunProgress from '../parts/RunProgress.vue'
import StatusTag from '../parts/StatusTag.vue'
import { momentText } from '../parts/wording.ts'
import { ask, onServiceEvent } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import { linkTo, useNavigation } from '../shell/navigation.ts'
import { useWorkspace } from '../shell/workspace.ts'

const props = defineProps<{ search: string }>()
/** In the order in which they were ticked. */
const ticked = defineModel<string[]>({ required: true })
const workspace = useWorkspace()
const navigation = useNavigation()
const PAGE = 25

const limit = ref(PAGE)
const runs = shallowRef<readonly RunSummary[]>()
const refresh = oneAtATime(async () => {
  // One more than is shown tells whether there are older ones.
  runs.value = await ask('listRuns', { search: props.search, limit: limit.value + 1 })
})
watch([() => props.search, limit], refresh, { immediate: true })
onServiceEvent('runs', refresh)

async function remove(id: string): Promise<void> {
  await ask('deleteRun', { id })
  ticked.value = ticked.value.filter((other) => other !== id)
  navigation.forget(id)
}
</script>

<template>
  <EmptyState
    v-if="runs?.length === 0"
    class="panel"
    :icon="History"
    :title="search ? 'No run matches' : 'No runs yet'"
    :text="
      search
        ? 'The search looks at names, notes, titles and status.'
        : 'Every run is kept here, with its exact input and its results.'
    "
  />
  <div v-else class="panel scroll grow">
    <table class="data-table" aria-label="Runs">
      <thead>
        <tr>
          <th scope="col" class="tick"><span class="unseen">Compare</span></th>
          <th scope="col" class="wide">Run</th>
          <th scope="col">Case</th>
          <th scope="col" class="status">Status</th>
          <th scope="col" class="wide">Result</th>
          <th scope="col" class="moment">Started</th>
          <th scope="col" class="tick"><span class="unseen">Actions</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="run in runs?.slice(0, limit)" :key="run.id" :class="{ ticked: ticked.includes(run.id) }">
          <td>
            <input v-model="ticked" type="checkbox" :value="run.id" :aria-label="`Compare ${run.name}`" />
          </td>
          <th scope="row">
            <a class="link clipped" :href="linkTo('results', run.id)" :title="run.name">{{ run.name }}</a>
            <p class="muted small clipped" :title="run.notes">{{ run.notes }}</p>
          </th>
          <td>
            <p class="clipped" :title="run.title">{{ run.title }}</p>
            <p class="muted small clipped">{{ workspace.modelLabel(run.model) }}</p>
          </td>
          <td><StatusTag :status="run.status" /></td>
          <td>
            <RunProgress v-if="isUnderWay(run.status)" :run="run" />
            <template v-else-if="run.headline">
              <p>
                {{ quantityText(run.headline.value, run.headline.kind, workspace.unitsFor(run.display)) }}
              </p>
              <p class="muted small clipped">{{ run.headline.label }}</p>
            </template>
          </td>
          <td class="muted">{{ momentText(run.startedAt) }}</td>
          <td class="action">
            <DeleteButton
              :name="run.name"
              consequence="Its results, notes and copy of the input go for good."
              :disabled="isUnderWay(run.status)"
              @confirm="remove(run.id)"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <NButton v-if="runs && runs.length > limit" class="older" @click="limit += 4 * PAGE"
      >Show older runs</NButton
    >
  </div>
</template>

<style scoped>
table {
  table-layout: fixed;
}
thead th {
  position: sticky;
  z-index: 1;
  top: 0;
  background: var(--panel);
}
.tick {
  width: 44px;
}
.wide {
  width: 19%;
}
.status {
  width: 110px;
}
.moment {
  width: 160px;
}
tbody tr:hover {
  background: var(--page);
}
tbody tr.ticked {
  background: var(--accent-wash);
}
.data-table td.action {
  padding: 0;
}
input[type='checkbox'] {
  display: block;
  width: 15px;
  height: 15px;
  margin-left: 6px;
}
a {
  display: block;
  color: var(--accent);
  font-weight: 600;
}
.older {
  display: flex;
  margin: 12px auto;
}
</style>

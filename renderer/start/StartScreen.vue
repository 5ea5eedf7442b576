<script setup lang="ts">
import { FilePlus2, FileUp } from '@lucide/vue'
import { NButton } from 'naive-ui'
import { computed, ref, shallowRef } from 'vue'
import type { CaseSummary } from '../../main/service/api.ts'
import { discardDraft } from '../editor/draft.ts'
import DeleteButton from '../parts/DeleteButton.vue'
import MessageBox from '../parts/MessageBox.vue'
import TabStrip from '../parts/TabStrip.vue'
import { momentText } from '../parts/wording.ts'
import { ask, onServiceEvent } from '../service/client.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'
import { linkTo, useNavigation } from '../shell/navigation.ts'
import { importCase, openNewCase } from '../shell/new-case.ts'
import { useWorkspace } from '../shell/workspace.ts'
import ExampleArt from './ExampleArt.vue'

defineOptions({ inheritAttrs: false })
const workspace = useWorkspace()
const navigation = useNavigation()
const cases = shallowRef<readonly CaseSummary[]>()
const refresh = oneAtATime(async () => {
  cases.value = await ask('listCases', {})
})
onServiceEvent('workspace', refresh)
onServiceEvent('runs', refresh)
void refresh()

const ALL = 'All'
const subject = ref(ALL)
const subjectOf = ({ model }: { model: string }) => workspace.modelLabel(model)
const subjects = computed(() => [ALL, ...new Set(workspace.catalogue.examples.map(subjectOf))])
const examples = computed(() =>
  workspace.catalogue.examples.filter((example) => [ALL, subjectOf(example)].includes(subject.value)),
)

async function remove(id: string): Promise<void> {
  await ask('deleteCase', { id })
  discardDraft(id)
  navigation.forget(id)
}
</script>

<template>
  <div class="start">
    <div class="stack scroll gallery">
      <div>
        <h1>Start from an example</h1>
        <p class="muted">Each opens as your own copy. Change what you like, then run it.</p>
      </div>
      <TabStrip v-model="subject" class="subjects" label="Examples by model" :tabs="subjects" />
      <MessageBox v-if="workspace.state?.notice" tone="warn" v-bind="workspace.state.notice" />
      <ul aria-label="Examples">
        <li v-for="example in examples" :key="example.name">
          <button class="plain card" @click="openNewCase({ example: example.name })">
            <ExampleArt :seed="example.name" :family="example.model" />
            <span class="model">{{ workspace.modelLabel(example.model) }}</span>
            <span class="title">{{ example.title }}</span>
            <span class="muted blurb" :title="example.blurb">{{ example.blurb }}</span>
          </button>
        </li>
      </ul>
    </div>
    <aside class="stack" aria-label="Your cases">
      <h2>Your cases</h2>
      <p v-if="cases?.length === 0" class="muted grow">
        None yet. Cases that you open or import are kept here, with all their runs.
      </p>
      <ul v-else class="scroll grow">
        <li v-for="one in cases" :key="one.id" class="row">
          <a class="grow" :href="linkTo('case', one.id)">
            <span class="clipped title" :title="one.title">{{ one.title }}</span>
            <span class="clipped muted small"
              >{{ workspace.modelLabel(one.model) }} · {{ momentText(one.changedAt) }}</span
            >
          </a>
          <DeleteButton
            :name="one.title"
            consequence="Its runs stay in the history, each with its input."
            @confirm="remove(one.id)"
          />
        </li>
      </ul>
      <div class="stack blank">
        <h2>Start empty</h2>
        <button
          v-for="model in workspace.catalogue.models"
          :key="model.name"
          class="plain link"
          @click="openNewCase({ model: model.name })"
        >
          <FilePlus2 :size="15" /> {{ model.label }}
        </button>
      </div>
      <NButton @click="importCase"
        ><template #icon><FileUp /></template>Import a case file…</NButton
      >
      <p class="muted small">Porefront {{ workspace.state?.version }}</p>
    </aside>
  </div>
</template>

<style scoped>
.start {
  display: grid;
  grid-template: 100% / minmax(0, 1fr) 330px;
  height: 100%;
}
.gallery {
  gap: 14px;
  padding: 22px 28px;
}
h1 {
  font-size: 22px;
}
.gallery .subjects {
  flex-wrap: wrap;
  align-self: start;
}
.gallery ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
  gap: 16px;
}
button.card {
  display: flex;
  flex-direction: column;
  width: 100%;
  height: 100%;
  padding-bottom: 14px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 10px;
  background: var(--panel);
  transition: box-shadow 0.15s;
}
button.card:hover {
  box-shadow: var(--shadow);
}
.card svg {
  width: 100%;
  height: 58px;
  margin-bottom: 8px;
}
.card span {
  margin: 3px 14px 0;
}
.model {
  color: var(--accent);
  font-size: 11px;
  font-weight: 600;
  letter-spacing: 0.04em;
  text-transform: uppercase;
}
.title {
  font-weight: 600;
}
.blurb {
  display: -webkit-box;
  overflow: hidden;
  font-size: 12.5px;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 7;
}
aside {
  padding: 24px 20px 14px;
  border-left: 1px solid var(--line);
  background: var(--panel);
}
aside ul {
  margin: 0 -10px;
}
aside li {
  padding-right: 4px;
  border-radius: 8px;
}
aside li:hover {
  background: var(--sunken);
}
aside a {
  display: grid;
  padding: 7px 0 7px 10px;
  outline-offset: -2px;
}
.blank {
  gap: 7px;
  padding-top: 14px;
  border-top: 1px solid var(--line);
}
</style>

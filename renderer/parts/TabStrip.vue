<script setup lang="ts" generic="Name extends string">
const props = defineProps<{ label: string; tabs: readonly Name[] }>()
const chosen = defineModel<Name>({ required: true })

function step(event: KeyboardEvent, by: number): void {
  const at = (props.tabs.indexOf(chosen.value) + by + props.tabs.length) % props.tabs.length
  chosen.value = props.tabs[at]
  ;(event.currentTarget as HTMLElement).querySelectorAll('button')[at].focus()
}
</script>

<template>
  <div role="tablist" :aria-label="label" @keydown.left="step($event, -1)" @keydown.right="step($event, 1)">
    <button
      v-for="tab in tabs"
      :key="tab"
      class="plain"
      role="tab"
      :aria-selected="tab === chosen"
      :tabindex="tab === chosen ? 0 : -1"
      @click="chosen = tab"
    >
      {{ tab }}
    </button>
  </div>
</template>

<style scoped>
div {
  display: inline-flex;
  flex: none;
  padding: 2px;
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--sunken);
}
button.plain {
  padding: 3px 12px;
  border-radius: 6px;
  color: var(--muted);
  font-weight: 500;
}
button.plain[aria-selected='true'] {
  background: var(--panel);
  box-shadow: 0 0 0 1px var(--line);
  color: var(--text);
}
</style>

<script setup lang="ts">
import { darkTheme, NConfigProvider, type GlobalThemeOverrides } from 'naive-ui'
import { computed, useTemplateRef, watch, watchEffect } from 'vue'
import { onServiceEvent } from '../service/client.ts'
import { announce, showFailure } from '../service/notices.ts'
import { followShortcut, issue, onCommand } from './commands.ts'
import { useNavigation } from './navigation.ts'
import NavigationRail from './NavigationRail.vue'
import { importCase } from './new-case.ts'
import NoticeStack from './NoticeStack.vue'
import { usePalette } from './palette.ts'
import { SCREENS } from './screens.ts'
import TopBar from './TopBar.vue'
import { useWorkspace } from './workspace.ts'

const workspace = useWorkspace()
const navigation = useNavigation()
const palette = usePalette()
const main = useTemplateRef<HTMLElement>('main')
const screen = computed(() => SCREENS.find(({ name }) => name === navigation.screen) ?? SCREENS[0])
const place = computed(() => [screen.value.name, ...navigation.ids].join('/'))

const overrides = computed((): GlobalThemeOverrides => {
  const { accent, text, edge, sans, 'accent-hover': hover, 'on-accent': onAccent } = palette.value
  return {
    common: {
      ...{ primaryColor: accent, primaryColorHover: hover, primaryColorPressed: hover, baseColor: onAccent },
      ...{ textColor2: text, borderColor: edge, borderRadius: '6px', fontFamily: sans, fontSize: '13px' },
      ...{ fontSizeMedium: '13px', heightMedium: '30px', lineHeight: '1.45' },
    },
    Button: { fontWeight: '500', paddingMedium: '0 12px', iconSizeMedium: '15px' },
  }
})

const names = SCREENS.map(({ name }) => name)
for (const name of names) onCommand(name, () => navigation.go(name, ...navigation.lastIdsOf(name)))
onCommand('import', importCase)
window.addEventListener('keydown', (event) => followShortcut(event, names), { capture: true })
onServiceEvent('command', ({ command }) => {
  if (!issue(command)) announce(command === 'run' ? 'Open a case to run it.' : 'Open a run to export it.')
})
onServiceEvent('failure', ({ failure }) => showFailure(failure))

watchEffect(
  () => (document.title = [workspace.state?.project?.name, 'Porefront'].filter(Boolean).join(' – ')),
)
// The control that had the focus has gone with its screen.
watch(place, () => main.value?.focus())
void workspace.load()
</script>

<template>
  <NConfigProvider abstract :theme="workspace.isDark ? darkTheme : null" :theme-overrides="overrides">
    <div v-if="workspace.state" class="shell">
      <NavigationRail />
      <TopBar :state="workspace.state" />
      <main ref="main" tabindex="-1">
        <component :is="screen.view" :key="place" :ids="navigation.ids" />
      </main>
    </div>
    <NoticeStack />
  </NConfigProvider>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: 46px minmax(0, 1fr) / 72px minmax(920px, 1fr);
  height: 100vh;
  min-height: 560px;
}
</style>

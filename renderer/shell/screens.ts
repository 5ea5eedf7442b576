import { BadgeCheck, ChartSpline, GitCompareArrows, History, House, SlidersHorizontal } from '@lucide/vue'
import { defineAsyncComponent, type Component } from 'vue'

export interface Screen {
  readonly name: string
  readonly label: string
  readonly icon: Component
  /** It gets the ids in its address as the prop `ids`, and is made afresh when they change. */
  readonly view: Component
}

const screen = (name: string, label: string, icon: Component, load: () => Promise<Component>): Screen => ({
  ...{ name, label, icon },
  view: defineAsyncComponent(load),
})

/** In the order of the navigation and of Ctrl+1, Ctrl+2 and so on. A new screen is one line here. */
export const SCREENS: readonly Screen[] = [
  screen('start', 'Start', House, () => import('../start/StartScreen.vue')),
  screen('case', 'Case', SlidersHorizontal, () => import('../editor/CaseScreen.vue')),
  screen('results', 'Results', ChartSpline, () => import('../results/ResultsScreen.vue')),
  screen('history', 'History', History, () => import('../history/HistoryScreen.vue')),
  screen('compare', 'Compare', GitCompareArrows, () => import('../compare/CompareScreen.vue')),
  screen('verification', 'Verify', BadgeCheck, () => import('../verification/VerificationScreen.vue')),
]

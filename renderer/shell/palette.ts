import { computed, type ComputedRef } from 'vue'
import { useWorkspace } from './workspace.ts'

const NAMES = [
  'page',
  'panel',
  'sunken',
  'line',
  'edge',
  'text',
  'muted',
  'accent',
  'accent-hover',
  'on-accent',
  'sans',
] as const

/** Neighbours differ in lightness as well as hue, for readers who do not tell red from green. */
const SERIES = {
  light: ['#1672b8', '#d9620f', '#11906a', '#b04a9b', '#9c7c00', '#5d4fc4', '#c23a48', '#5b6b7b'],
  dark: ['#5cb2f0', '#f7a05a', '#4cd0a2', '#e58fd0', '#dcc24e', '#a79bf5', '#f5808b', '#a9b6c4'],
}

export type Palette = Record<(typeof NAMES)[number], string> & { readonly series: (at: number) => string }

/** The theme of palette.css, for what is not styled by CSS. */
export function usePalette(): ComputedRef<Palette> {
  const workspace = useWorkspace()
  return computed(() => {
    const series = SERIES[workspace.isDark ? 'dark' : 'light']
    const style = getComputedStyle(document.documentElement)
    const named = NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])
    return { ...Object.fromEntries(named), series: (at) => series[at % series.length] } as Palette
  })
}

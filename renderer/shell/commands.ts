import { onScopeDispose } from 'vue'

const handlers = new Map<string, () => unknown>()

/** Keys that go with Ctrl, or ⌘. The digits go to the screens. */
const KEYS: Partial<Record<string, string>> = {
  enter: 'run',
  e: 'export',
  i: 'import',
  s: 'save',
  z: 'undo',
  y: 'redo',
}

/** The calling component answers a menu item or shortcut for as long as it is shown. */
export function onCommand(name: string, handler: () => unknown): void {
  handlers.set(name, handler)
  onScopeDispose(() => {
    if (handlers.get(name) === handler) handlers.delete(name)
  })
}

/** Whether anything on screen answers it. */
export function issue(name: string): boolean {
  const handler = handlers.get(name)
  handler?.()
  return handler !== undefined
}

export function followShortcut(event: KeyboardEvent, screens: readonly string[]): void {
  const isInDialog = event.target instanceof Element && event.target.closest('[role=dialog]') !== null
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isInDialog) return
  const key = event.key.toLowerCase()
  const name = /^[1-9]$/.test(key)
    ? screens.at(Number(key) - 1)
    : KEYS[key === 'z' && event.shiftKey ? 'y' : key]
  if (name === undefined || (event.shiftKey && key === 'i') || !issue(name)) return
  // This also keeps a native menu from answering the same key.
  event.preventDefault()
  event.stopPropagation()
}

import type { MenuItemConstructorOptions as Item } from 'electron'
import type { Command, Workspace } from '../service/api.ts'

export interface MenuActions {
  readonly newProject: () => void
  readonly openProject: (recent?: string) => void
  readonly command: (command: Command) => void
}

export function menuTemplate(recent: Workspace['recent'], actions: MenuActions): Item[] {
  const isMac = process.platform === 'darwin'
  const command = (label: string, key: string, name: Command): Item => ({
    label,
    accelerator: `CmdOrCtrl+${key}`,
    click: () => actions.command(name),
  })
  const separator: Item = { type: 'separator' }
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        { label: 'New project…', accelerator: 'CmdOrCtrl+N', click: () => actions.newProject() },
        { label: 'Open project…', accelerator: 'CmdOrCtrl+O', click: () => actions.openProject() },
        {
          label: 'Open recent',
          enabled: recent.length > 0,
          // A lone ampersand would mark a shortcut letter.
          submenu: recent.map(({ path }) => ({
            label: path.replaceAll('&', '&&'),
            click: () => actions.openProject(path),
          })),
        },
        separator,
        command('Import case…', 'I', 'import'),
        command('Export results…', 'E', 'export'),
        separator,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { label: '&Run', submenu: [command('Run case', 'Enter', 'run')] },
    {
      label: '&View',
      submenu: [
        command('Start', '1', 'start'),
        command('Case', '2', 'case'),
        command('Results', '3', 'results'),
        command('History', '4', 'history'),
        command('Compare', '5', 'compare'),
        command('Verify', '6', 'verification'),
        separator,
        ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
      ],
    },
    isMac ? { role: 'windowMenu' } : { role: 'help', submenu: [{ role: 'about' }] },
  ]
}

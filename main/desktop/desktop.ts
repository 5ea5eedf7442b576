import { join, resolve } from 'node:path'
import { app, Menu, nativeTheme, powerSaveBlocker, protocol, type BrowserWindow } from 'electron'
import type { Result, ServiceEvent } from '../service/api.ts'
import { PROJECT_EXTENSION } from '../service/host.ts'
import { Service } from '../service/service.ts'
import { resultOf } from '../solver/failure.ts'
import { EVENT_CHANNEL } from './channels.ts'
import { nativeDialogs } from './dialogs.ts'
import { menuTemplate } from './menu.ts'
import { utilityLaunch } from './utility-launch.ts'
import { openWindow, SCHEME } from './window.ts'

function stayAwakeWhileBusy(service: Service): void {
  let blocker: number | undefined
  service.listen(() => {
    if (service.isBusy) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker)
      blocker = undefined
    }
  })
}

/** Gives the function that brings the window forward, with the project that the system handed over. */
function startWhenReady(built: string, firstProject: string | undefined): (project?: string) => void {
  const service = new Service({
    examplesFolder: join(built, '../assets/examples'),
    settingsFile: join(app.getPath('userData'), 'settings', 'settings.json'),
    projectsFolder: join(app.getPath('documents'), 'Porefront'),
    launch: utilityLaunch(join(built, 'worker.js')),
    dialogs: nativeDialogs(() => window),
  })
  service.resume(firstProject)
  const window: BrowserWindow = openWindow(built, service)

  function tell(event: ServiceEvent): void {
    if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event)
  }
  function report(result: Result<unknown>): void {
    if (!result.ok) tell({ type: 'failure', failure: result })
  }
  async function followWorkspace(): Promise<void> {
    const result = await service.call('readWorkspace', {})
    if (!result.ok) {
      report(result)
      return
    }
    const { recent, project, preferences } = result.value
    nativeTheme.themeSource = preferences.theme
    if (project) app.addRecentDocument(project.path)
    const template = menuTemplate(recent, {
      newProject: () => void service.call('newProject', {}).then(report),
      openProject: (path) => void service.call('openProject', { recent: path }).then(report),
      command: (command) => tell({ type: 'command', command }),
    })
    Menu.setApplicationMenu(Menu.buildFromTemplate(template))
  }

  service.listen((event) => {
    tell(event)
    if (event.type === 'workspace') void followWorkspace()
  })
  stayAwakeWhileBusy(service)
  void followWorkspace()
  app.on('will-quit', () => service.close())
  return (project) => {
    if (window.isMinimized()) window.restore()
    window.focus()
    if (project !== undefined) void resultOf(() => service.openProject(project, 'open')).then(report)
  }
}

/** `built` is the folder of the bundles. All that must precede Electron's `ready` happens before this returns. */
export function startDesktop(built: string, argv: readonly string[]): void {
  const named = argv.slice(1).find((argument) => argument.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`))
  let project = named === undefined ? undefined : resolve(named)
  if (!app.requestSingleInstanceLock({ project })) {
    app.quit()
    return
  }

  // Until the window is there, a project that is handed over waits for it.
  let show = (handed?: string) => {
    project = handed ?? project
  }
  app.on('open-file', (event, path) => {
    event.preventDefault()
    show(path)
  })
  app.on('second-instance', (_event, _argv, _folder, data) => {
    const handed = (data as { project?: unknown } | null)?.project
    show(typeof handed === 'string' ? handed : undefined)
  })
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  })
  app.on('window-all-closed', () => app.quit())
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
  void app.whenReady().then(() => {
    show = startWhenReady(built, project)
  })
}

import { join } from 'node:path'
import { BrowserWindow, ipcMain, protocol, session } from 'electron'
import { OPERATION_NAMES } from '../service/api.ts'
import { readPageFiles } from '../service/page-files.ts'
import type { Service } from '../service/service.ts'
import { channelOf } from './channels.ts'
import { confirmLoss } from './dialogs.ts'

/** A page from file:// could read any file. */
export const SCHEME = 'porefront'
const HOST = 'app'
const ORIGIN = `${SCHEME}://${HOST}`

function servePage(folder: string): void {
  const files = readPageFiles(folder)
  protocol.handle(SCHEME, (request) => {
    const { host, pathname } = new URL(request.url)
    const file = host === HOST ? files.get(pathname.slice(1)) : undefined
    return file ? new Response(file.bytes, { headers: file.headers }) : new Response(null, { status: 404 })
  })
}

function answerCalls(service: Service): void {
  for (const name of OPERATION_NAMES) {
    ipcMain.handle(channelOf(name), ({ senderFrame }, request: unknown) => {
      if (senderFrame?.origin !== ORIGIN) throw new Error('The request is not from the page of Porefront.')
      return service.call(name, request)
    })
  }
}

/** The one window, shut off from all but the service. `built` is the folder of the bundles. */
export function openWindow(built: string, service: Service): BrowserWindow {
  servePage(join(built, 'renderer'))
  answerCalls(service)
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))

  const window = new BrowserWindow({
    ...{ width: 1440, height: 900, minWidth: 1024, minHeight: 640, show: false },
    icon: join(built, '../assets/icons/icon.png'),
    webPreferences: {
      preload: join(built, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    },
  })
  const page = window.webContents
  page.on('preload-error', (_event, _path, error) => console.error(error))
  // The page objects to closing while it holds edits that it could not save.
  page.on('will-prevent-unload', (event) => {
    if (confirmLoss(window, 'A case has changes that are not saved.', 'They will be lost.'))
      event.preventDefault()
  })
  // Runs go on without the page, which reads all that it shows from the project.
  page.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') void window.loadURL(`${ORIGIN}/`)
  })
  window.on('close', (event) => {
    const detail = 'They will be marked as interrupted, and keep their results so far.'
    if (service.isBusy && !confirmLoss(window, 'Runs have not ended.', detail)) event.preventDefault()
  })
  window.once('ready-to-show', () => window.show())
  void window.loadURL(`${ORIGIN}/`)
  return window
}

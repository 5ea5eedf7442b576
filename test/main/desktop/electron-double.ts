import { fork } from 'node:child_process'
import { EventEmitter } from 'node:events'
import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'
import type { BrowserWindowConstructorOptions, MenuItemConstructorOptions } from 'electron'
import { vi } from 'vitest'
import type { Api } from '../../../main/service/api.ts'

type Handler = (event: object, request: unknown) => unknown

/** Electron as far as the app uses it. Like the real one it clones messages, and minds what precedes `ready`. */
export function electronDouble(home: string) {
  const ready = Promise.withResolvers<void>()
  let isReady = false
  const needs = (wanted: boolean) => {
    if (isReady !== wanted) throw new Error(`This must come ${wanted ? 'after' : 'before'} "ready".`)
  }
  const handlers = new Map<string, Handler>()
  const toPage = new EventEmitter()
  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: () => ready.promise,
    getPath: () => home,
    addRecentDocument: vi.fn(),
    quit: vi.fn(),
  })
  const windows: BrowserWindow[] = []

  class BrowserWindow extends EventEmitter {
    options: BrowserWindowConstructorOptions
    webContents = Object.assign(new EventEmitter(), {
      send: (channel: string, message: unknown) =>
        toPage.emit(channel, { sender: 'ipcRenderer' }, structuredClone(message)),
      setWindowOpenHandler: vi.fn(),
    })
    loadURL = vi.fn()
    focus = vi.fn()
    isDestroyed = () => false
    isMinimized = () => false

    constructor(options: BrowserWindowConstructorOptions) {
      super()
      needs(true)
      this.options = options
      windows.push(this)
      app.emit('web-contents-created', {}, this.webContents)
    }
  }

  const electron = {
    app,
    BrowserWindow,
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBoxSync: vi.fn(() => 0) },
    ipcMain: { handle: (channel: string, handler: Handler) => handlers.set(channel, handler) },
    Menu: {
      buildFromTemplate: (template: MenuItemConstructorOptions[]) => template,
      setApplicationMenu: vi.fn(),
    },
    nativeTheme: { themeSource: 'system' },
    powerSaveBlocker: { start: vi.fn(() => 0), stop: vi.fn() },
    protocol: {
      registerSchemesAsPrivileged: vi.fn(() => needs(false)),
      handle: vi.fn<(scheme: string, answer: (request: { url: string }) => Response) => void>(() =>
        needs(true),
      ),
    },
    session: { defaultSession: { setPermissionRequestHandler: vi.fn() } },
    utilityProcess: {
      fork(entry: string) {
        needs(true)
        const execArgv = ['--import', new URL('parent-port.js', import.meta.url).href]
        const child = fork(entry, { serialization: 'advanced', execArgv })
        const utility = new EventEmitter()
        child.on('message', (message) => utility.emit('message', message))
        // A utility process that is killed can report success.
        child.on('exit', (code) => utility.emit('exit', code ?? 0))
        return Object.assign(utility, {
          postMessage: (message: object) => child.send(message),
          kill: () => child.kill(),
        })
      },
    },
  }

  /** Runs the built preload with nothing but `require('electron')`, and gives what it exposes to a page of `origin`. */
  function loadPage(origin: string | null): Api {
    const exposed: Record<string, Api> = {}
    const senderFrame = origin === null ? null : { origin }
    const sandboxed = {
      contextBridge: { exposeInMainWorld: (name: string, api: Api) => (exposed[name] = api) },
      ipcRenderer: {
        invoke: async (channel: string, request: unknown) =>
          structuredClone(await handlers.get(channel)!({ senderFrame }, structuredClone(request))),
        on: toPage.on.bind(toPage),
      },
    }
    const require = (name: string) => (name === 'electron' ? sandboxed : undefined)
    runInNewContext(readFileSync(windows[0].options.webPreferences!.preload!, 'utf8'), { require })
    return exposed.porefront
  }

  async function becomeReady(): Promise<void> {
    isReady = true
    ready.resolve()
    await vi.waitFor(() => electron.Menu.setApplicationMenu.mock.lastCall!.length)
  }

  return { electron, windows, loadPage, becomeReady }
}

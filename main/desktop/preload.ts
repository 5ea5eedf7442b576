// Runs sandboxed, as one CommonJS file that requires nothing but Electron.
import { contextBridge, ipcRenderer } from 'electron'
import { OPERATION_NAMES, type ServiceEvent } from '../service/api.ts'
import { channelOf, EVENT_CHANNEL } from './channels.ts'

contextBridge.exposeInMainWorld('porefront', {
  ...Object.fromEntries(
    OPERATION_NAMES.map((name) => [name, (request: unknown) => ipcRenderer.invoke(channelOf(name), request)]),
  ),
  listen(listener: (event: ServiceEvent) => void) {
    // IPC's own event would hand the page ipcRenderer.
    ipcRenderer.on(EVENT_CHANNEL, (_, event: ServiceEvent) => listener(event))
  },
})

import { dirname, extname, join } from 'node:path'
import { app, dialog, type BrowserWindow, type OpenDialogOptions } from 'electron'
import { PROJECT_EXTENSION, type Dialogs } from '../service/host.ts'

const ANY_FILE = { name: 'All files', extensions: ['*'] }

export function nativeDialogs(window: () => BrowserWindow): Dialogs {
  // Left alone, every dialog would open in Downloads.
  let folder = app.getPath('documents')
  async function choose(options: OpenDialogOptions): Promise<string[]> {
    const { canceled, filePaths } = await dialog.showOpenDialog(window(), { ...options, defaultPath: folder })
    if (canceled) return []
    folder = dirname(filePaths[0])
    return filePaths
  }
  return {
    async chooseProject() {
      const filters = [{ name: 'Porefront projects', extensions: [PROJECT_EXTENSION] }, ANY_FILE]
      return (await choose({ properties: ['openFile'], filters })).at(0)
    },
    chooseFiles: () => choose({ properties: ['openFile', 'multiSelections'] }),
    async chooseDestination(fileName) {
      const extension = extname(fileName).slice(1)
      const { canceled, filePath } = await dialog.showSaveDialog(window(), {
        defaultPath: join(folder, fileName),
        filters: [{ name: extension.toUpperCase(), extensions: [extension] }, ANY_FILE],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      if (canceled) return undefined
      folder = dirname(filePath)
      return filePath
    },
  }
}

/** Asks before something is lost. The safe answer is the default. */
export function confirmLoss(window: BrowserWindow, message: string, detail: string): boolean {
  const buttons = ['Keep working', 'Close anyway']
  return (
    dialog.showMessageBoxSync(window, {
      type: 'warning',
      message,
      detail,
      buttons,
      defaultId: 0,
      cancelId: 0,
    }) === 1
  )
}

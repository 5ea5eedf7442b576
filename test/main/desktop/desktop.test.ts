import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { MenuItemConstructorOptions } from 'electron'
import { expect, onTestFinished, test, vi } from 'vitest'
import { parse } from 'yaml'
import type { ServiceEvent } from '../../../main/service/api.ts'
import { Project } from '../../../main/store/project.ts'
import { ROOT, valueOf } from '../browser/served.ts'
import { scratchFolder } from '../cli/porefront.ts'
import { named } from '../service/started.ts'
import { COLUMN, ENDLESS, PATIENTLY } from '../store/cases.ts'
import { electronDouble } from './electron-double.ts'

const ORIGIN = 'porefront://app'

function projectIn(folder: string, name: string): string {
  const path = join(folder, `${name}.porefront`)
  new Project(path, 'create').close()
  return path
}

async function loaded(home = scratchFolder()) {
  const double = electronDouble(home)
  vi.resetModules()
  vi.doMock('electron', () => double.electron)
  const { startDesktop } = await import('../../../main/desktop/desktop.ts')
  onTestFinished(async () => {
    double.electron.app.emit('will-quit')
    if (double.windows.length > 0) await double.loadPage(ORIGIN).setPreferences({})
  })
  return {
    ...double,
    ...double.electron,
    home,
    start: (...argv: string[]) => startDesktop(join(ROOT, 'dist'), ['porefront', ...argv]),
  }
}

async function running() {
  const desktop = await loaded()
  desktop.start()
  await desktop.becomeReady()
  const api = desktop.loadPage(ORIGIN)
  const events: ServiceEvent[][] = []
  api.listen((...args) => events.push(args))
  const run = async (text: string) =>
    valueOf(
      await api.startRun({
        caseId: valueOf(await api.createCase({ files: [named('a.yaml', text)] })),
        revision: 1,
      }),
    )
  return { ...desktop, api, events, run }
}

test('the window is sandboxed, loads only its own page, and answers only that', async () => {
  const { windows, protocol, session, loadPage } = await running()
  const [{ options, loadURL, webContents }] = windows
  expect(options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  })
  const answer = (url: string) => protocol.handle.mock.calls[0][1]({ url })
  const page = answer(loadURL.mock.calls[0][0])
  expect(await page.text()).toContain('<title>Porefront</title>')
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'")
  for (const url of [`${ORIGIN}/../desktop.js`, `${ORIGIN}/..%2Fdesktop.js`, 'porefront://other/'])
    expect(answer(url).status).toBe(404)

  const [preventDefault, grant] = [vi.fn(), vi.fn()]
  webContents.emit('will-navigate', { preventDefault })
  session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](webContents, 'media', grant)
  expect(preventDefault).toHaveBeenCalled()
  expect(grant).toHaveBeenCalledWith(false)
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' })
  for (const origin of ['https://other.example', null])
    await expect(loadPage(origin).readWorkspace({})).rejects.toThrow('not from the page')
})

test('a case runs in a utility process with sleep held off, and its report goes where the dialog says', async () => {
  const { api, run, events, dialog, powerSaveBlocker, home } = await running()
  expect(valueOf(await api.readCatalogue({})).models.length).toBeGreaterThan(1)
  const id = await run(COLUMN)
  await vi.waitFor(() => expect(powerSaveBlocker.stop).toHaveBeenCalledWith(0), PATIENTLY)
  expect(powerSaveBlocker.start).toHaveBeenCalledTimes(1)
  expect(events).toContainEqual([{ type: 'runs' }])
  expect(valueOf(await api.readField({ id, frame: 0, field: 0 }))[3]).toBeCloseTo(0.4, 9)

  const filePath = join(home, 'report.pdf')
  dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath })
  expect(valueOf(await api.exportRun({ id, format: 'pdf', units: 'metric' }))).toEqual({ savedAs: filePath })
  expect(readFileSync(filePath, 'latin1')).toMatch(/^%PDF-/)
})

test('closing in mid-run asks first, and quitting marks the run as interrupted', async () => {
  const { run, windows, app, home } = await running()
  const id = await run(ENDLESS)
  const preventDefault = vi.fn()
  windows[0].emit('close', { preventDefault })
  expect(preventDefault).toHaveBeenCalled()
  app.emit('will-quit')
  const project = new Project(join(home, 'Porefront', 'My project.porefront'), 'read')
  expect(project.runs.state(id)).toMatchObject({
    status: 'interrupted',
    reason: expect.stringContaining('was closed'),
  })
  project.close()
})

test('projects open from the command line, from macOS before "ready", from a second start and from the menu', async () => {
  const { app, start, becomeReady, loadPage, Menu, home } = await loaded()
  const [a, b] = ['a', 'R&D'].map((name) => projectIn(home, name))
  start('--flag', a)
  expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ project: a })
  app.emit('open-file', { preventDefault() {} }, b)
  await becomeReady()
  const api = loadPage(ORIGIN)
  const openName = async () => valueOf(await api.readWorkspace({})).project?.name
  expect(await openName()).toBe('R&D')
  app.emit('second-instance', {}, [], home, { project: a })
  expect(await openName()).toBe('a')

  const itemsOf = (items: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
    items.flatMap((item) => [item, ...itemsOf((item.submenu ?? []) as MenuItemConstructorOptions[])])
  const click = (label: string) =>
    (
      itemsOf(Menu.setApplicationMenu.mock.lastCall![0]).find((item) => item.label?.endsWith(label))!
        .click as () => void
    )()
  click('R&&D.porefront')
  expect(await openName()).toBe('R&D')
  const heard = vi.fn()
  api.listen(heard)
  click('Run case')
  expect(heard).toHaveBeenCalledWith({ type: 'command', command: 'run' })
})

test('a second instance quits without a window', async () => {
  const { app, start, protocol } = await loaded()
  app.requestSingleInstanceLock.mockReturnValue(false)
  start()
  expect(app.quit).toHaveBeenCalled()
  expect(protocol.registerSchemesAsPrivileged).not.toHaveBeenCalled()
})

test("the packaging follows electron-builder's own schema", async () => {
  const { validateConfiguration } = createRequire(import.meta.url)(
    'app-builder-lib/out/util/config/config.js',
  )
  const config = parse(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'))
  await expect(validateConfiguration(config, { isEnabled: false })).resolves.toBeUndefined()
  await expect(validateConfiguration({ ...config, asarUnpak: [] }, { isEnabled: false })).rejects.toThrow()
})

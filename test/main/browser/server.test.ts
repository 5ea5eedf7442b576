import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { request, type OutgoingHttpHeaders } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { expect, onTestFinished, test, vi } from 'vitest'
import { pack } from '../../../main/service/api.ts'
import { Project } from '../../../main/store/project.ts'
import { scratchFolder } from '../cli/porefront.ts'
import { named } from '../service/started.ts'
import { ENDLESS, PATIENTLY } from '../store/cases.ts'
import { askOver, ROOT, served } from './served.ts'

async function server(home = scratchFolder(), ...args: string[]) {
  const one = await served(home, ...args)
  onTestFinished(() => one.stop('SIGKILL'))
  const { hostname, port, pathname } = new URL(one.url)
  /** Sends the path as it is, which `fetch` would tidy. */
  async function statusOf(path: string, headers: OutgoingHttpHeaders = {}, body?: Uint8Array) {
    const [response] = await once(
      request({ hostname, port, path, headers, agent: false, method: body ? 'POST' : 'GET' }).end(body),
      'response',
    )
    response.destroy()
    return response.statusCode
  }
  return { ...one, hostname, port, base: pathname, statusOf, ask: askOver(one.url) }
}

test('it listens on loopback, with a new token each time', async () => {
  const [a, b] = await Promise.all([server(), server()])
  // The address is the one that the system reports for the listening socket.
  expect(a.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{48}\/$/)
  expect(a.base).not.toBe(b.base)
  expect(await a.statusOf(b.base)).toBe(403)
  const page = await fetch(a.url)
  expect(await page.text()).toContain('<title>Porefront</title>')
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'")
})

test('the page, the events and the operations all need the token, its own Host and its own Origin', async () => {
  const { base, port, statusOf } = await server()
  for (const [route, body] of [[''], ['events'], ['api/readWorkspace', pack({})]] as const) {
    const path = base + route
    expect(await statusOf(path, { origin: `http://127.0.0.1:${port}` }, body)).toBe(200)
    expect(await statusOf(path, { host: `localhost:${port}` }, body)).toBe(200)
    for (const start of ['/', '//', `${base.slice(0, -2)}/`])
      expect(await statusOf(start + route, {}, body)).toBe(403)
    for (const host of [`other.example:${port}`, '127.0.0.1:1'])
      expect(await statusOf(path, { host }, body)).toBe(403)
    for (const origin of ['http://other.example', 'null', 'http://127.0.0.1:1'])
      expect(await statusOf(path, { origin }, body)).toBe(403)
  }
})

test('it serves nothing but the page, and outlives bad requests', async () => {
  const { base, statusOf } = await server()
  for (const route of ['../cli.js', '..%2Fcli.js', '../../package.json', '%'])
    expect(await statusOf(base + route)).toBe(404)
  expect(await statusOf(`${base}api/close`, {}, pack({}))).toBe(404)
  expect(await statusOf(`${base}api/readWorkspace`, {}, Uint8Array.of(0xc1))).toBe(400)
  expect(await statusOf(`${base}api/readWorkspace`, { 'content-length': 1e10 }, pack({}))).toBe(413)
  expect(await statusOf(base)).toBe(200)
})

test.each(['SIGKILL', 'SIGTERM'] as const)(
  'after %s in mid-run the project is whole, and the run interrupted',
  async (signal) => {
    const home = scratchFolder()
    const path = join(home, 'p.porefront')
    const { ask, stop } = await server(home, '--project', path)
    const caseId = await ask('createCase', { files: [named('case.yaml', ENDLESS)] })
    const id = await ask('startRun', { caseId, revision: 1 })
    await ask('startRun', { caseId, revision: 1 })
    await vi.waitFor(
      async () => expect((await ask('readRun', { id, from: 0 })).rows.length).toBeGreaterThan(2),
      PATIENTLY,
    )
    await stop(signal)

    const project = new Project(path, 'open')
    onTestFinished(() => project.close())
    expect(project.file.database.pragma('integrity_check', { simple: true })).toBe('ok')
    expect(project.runs.list().map(({ status }) => status)).toEqual(['interrupted', 'interrupted'])
    const record = project.record(id)
    expect(record.rows.length).toBeGreaterThan(2)
    expect(record.field(record.rows.length - 1, 0)).toHaveLength(20)
  },
)

test.runIf(process.platform === 'linux')(
  'without a display, the script of "npm start" serves the app',
  async () => {
    const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', POREFRONT_HOME: scratchFolder() }
    const child = spawn(process.execPath, [join(ROOT, 'scripts/start.js')], { env })
    onTestFinished(() => void child.kill())
    const [url] = await once(createInterface(child.stdout), 'line')
    expect((await fetch(url)).status).toBe(200)
    child.kill()
    expect(await once(child, 'exit')).toEqual([0, null])
  },
)

import { spawnSync } from 'node:child_process'
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build, Platform } from 'electron-builder'
import { expect, test } from 'vitest'
import { scratchFolder } from '../cli/porefront.ts'

const ROOT = resolve(import.meta.dirname, '../../..')

/** Packs the app around an empty stand-in for Electron, so that nothing is fetched. Gives the app's folder. */
async function packed(folder: string): Promise<string> {
  const electronDist = join(folder, 'electron')
  mkdirSync(join(electronDist, 'resources'), { recursive: true })
  writeFileSync(join(electronDist, 'electron'), '')
  const config = { electronDist, electronFuses: null, asar: false, directories: { output: folder } }
  await build({ projectDir: ROOT, targets: Platform.LINUX.createTarget('dir'), publish: 'never', config })
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('unpacked')),
    'resources/app',
  )
}

test('the packed files are all that the app loads, and no others', async () => {
  const folder = scratchFolder()
  const app = await packed(folder)
  const list = (path: string) => readdirSync(join(app, path))
  expect(list('.')).toEqual(['assets', 'dist', 'node_modules', 'package.json'])
  expect(
    list('node_modules').filter((name) =>
      /^(node|node-(linux|bin).*|electron.*|vite.*|typescript|vue)$/.test(name),
    ),
  ).toEqual([])

  // A bundle is loaded if one that is loaded names it, with or without its extension.
  const built = readdirSync(join(ROOT, 'dist')).filter((name) => name !== 'renderer')
  const loaded = new Set(['desktop.js'])
  for (const name of loaded) {
    const code = readFileSync(join(app, 'dist', name), 'utf8')
    for (const other of built)
      if (new RegExp(`["/]${other.replace(/(?<=-thread|^member)\.js/, '')}[$"]`).test(code)) loaded.add(other)
  }
  expect(list('dist')).toEqual([...loaded, 'renderer'].sort())
  const fonts = readdirSync(join(app, 'node_modules'), { recursive: true }).filter((name) =>
    /(Noto|DejaVu).*ttf$/.test(name),
  )
  expect(fonts).toHaveLength(3)

  // The command line shares its bundles, so it can show that the store, the reports and the queue find what they need.
  for (const name of built.filter((one) => one.startsWith('cli')))
    copyFileSync(join(ROOT, 'dist', name), join(app, 'dist', name))
  const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: app, encoding: 'utf8' })
  const run = node(
    'dist/cli.js',
    'run',
    'assets/examples/heap-wetting.yaml',
    '--set',
    'title=試験 ∮',
    '--set',
    'report.every=10 d',
    '--project',
    join(folder, 'a.porefront'),
    '--out',
    join(folder, 'out'),
  )
  expect([run.status, run.stderr]).toEqual([0, ''])
  expect(readdirSync(join(folder, 'out'))).toEqual(
    expect.arrayContaining(['report.pdf', 'results.xlsx', 'pictures']),
  )
  expect(node('--eval', 'import("bullmq").then(() => import("ioredis"))').status).toBe(0)
}, 300_000)

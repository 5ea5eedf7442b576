import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'

const ROOT = join(import.meta.dirname, '../..')
/** Options are not handed over, so only the first process takes itself for Node 20. */
const AS_OLD_NODE = [
  '--import',
  'data:text/javascript,Object.defineProperty(process.versions, "node", { value: "20.19.0" })',
]

let home: string
let launcher: string
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'porefront launcher '))
  launcher = join(home, 'bin/porefront.js')
  cpSync(join(ROOT, 'bin'), join(home, 'bin'), { recursive: true })
  writeFileSync(join(home, 'package.json'), '{ "type": "module" }')
})
afterEach(() => rmSync(home, { recursive: true }))

function build(program: string): void {
  mkdirSync(join(home, 'dist'))
  writeFileSync(join(home, 'dist/cli.js'), program)
}
const install = () => symlinkSync(join(ROOT, 'node_modules'), join(home, 'node_modules'), 'junction')
const run = (...args: string[]) => spawnSync(process.execPath, args, { encoding: 'utf8', input: 'typed' })

test.each([
  ['a recent Node', []],
  ['an old Node', AS_OLD_NODE],
])(
  'under %s the program gets Node 24 or later, its arguments and input, and sets the exit code',
  (_, options) => {
    install()
    build(`
    import { text } from 'node:stream/consumers'
    console.log(parseInt(process.versions.node) >= 24, process.argv.slice(2).join('|'), await text(process.stdin))
    process.exitCode = 3`)
    expect(run(...options, launcher, 'a b', '--json')).toMatchObject({
      status: 3,
      stdout: 'true a b|--json typed\n',
    })
  },
)

test.skipIf(process.platform === 'win32').each([
  ['handles', 'process.on("SIGTERM", () => process.exit(7))', [7, null]],
  ['dies of', '', [null, 'SIGTERM']],
])('after a hand-over the launcher ends as a program that %s a signal does', async (_, handler, ending) => {
  install()
  build(`${handler}; setTimeout(() => {}, 60_000); console.log('ready')`)
  const child = spawn(process.execPath, [...AS_OLD_NODE, launcher])
  await once(child.stdout, 'data')
  child.kill('SIGTERM')
  expect(await once(child, 'close')).toEqual(ending)
})

test('a busy program does not outlive a launcher that is killed outright', async () => {
  install()
  build(
    `(await import('node:fs')).writeSync(1, 'ready'); for (const end = Date.now() + 150_000; Date.now() < end; );`,
  )
  const child = spawn(process.execPath, [...AS_OLD_NODE, launcher])
  await once(child.stdout, 'data')
  child.kill('SIGKILL')
  // The pipes close only when the program has ended too.
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL'])
})

test('without a build it says how to make one', () => {
  expect(run(launcher)).toMatchObject({ status: 1, stderr: expect.stringContaining('npm run build') })
})

test('under an old Node without the packaged one it says what is needed', () => {
  build('')
  expect(run(...AS_OLD_NODE, launcher)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Use Node 24 or later'),
  })
})

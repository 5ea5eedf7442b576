// Opens the desktop app, or the same app in a browser where there is no display or no Electron.
import { spawn, spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const options = process.argv.slice(2)
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

/** Why there can be no desktop app; or nothing, once it has run and been closed. */
function tryDesktop() {
  if (options.includes('--browser')) return 'A browser was asked for.'
  if (!hasDisplay) return 'There is no display.'
  let electron
  try {
    // The package fetches its binary the first time that it is loaded, and gives its path.
    electron = createRequire(import.meta.url)('electron')
  } catch {
    return 'Electron could not be installed.'
  }
  const { status, signal, error } = spawnSync(electron, [root, ...options], { stdio: 'inherit' })
  if (status === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return undefined
  return `Electron did not run (${error?.message ?? signal ?? `exit code ${status}`}).`
}

function serveToBrowser() {
  const project = options.filter((option) => !option.startsWith('--')).flatMap((path) => ['--project', path])
  const server = spawn(process.execPath, [`${root}bin/porefront.js`, 'serve', ...project], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill(signal))
  server.on('exit', (code) => (process.exitCode = code ?? 1))
  createInterface(server.stdout).once('line', async (url) => {
    console.log(url)
    if (hasDisplay) await (await import('open')).default(url)
  })
}

const obstacle = tryDesktop()
if (obstacle) {
  console.error(`${obstacle} Porefront is served to a browser.`)
  serveToBrowser()
}

#!/usr/bin/env node
import { existsSync } from 'node:fs'
import module from 'node:module'
import { fileURLToPath } from 'node:url'

const OLDEST_NODE = 24
const program = new URL('../dist/cli.js', import.meta.url)

function giveUp(message) {
  console.error(`porefront: ${message}`)
  process.exit(1)
}

/** The binary that the npm package `node` installs. */
function packagedNode() {
  const require = module.createRequire(import.meta.url)
  try {
    return require.resolve(`node/${require('node/package.json').bin.node}`)
  } catch {
    return giveUp(
      `this is Node ${process.versions.node}, and the npm package "node" is not installed. ` +
        `Use Node ${OLDEST_NODE} or later, or run "npm ci" with install scripts allowed.`,
    )
  }
}

/** Runs this command again under `binary`, and ends as that does. */
async function handOverTo(binary) {
  const { spawn } = await import('node:child_process')
  const child = spawn(binary, process.argv.slice(1), {
    stdio: 'inherit',
    env: { ...process.env, POREFRONT_LAUNCHER: process.pid },
  })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('error', (error) => giveUp(`${binary} does not start: ${error.message}`))
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal)
  })
}

/** A launcher that is killed outright cannot pass that on. A thread watches for it, since the solver gives timers no turn. */
async function endWithLauncher(launcher) {
  const { Worker } = await import('node:worker_threads')
  new Worker(new URL('launcher-watch.js', import.meta.url), { workerData: launcher }).unref()
}

if (!existsSync(program)) {
  giveUp(`not built yet. Run "npm ci && npm run build" in ${fileURLToPath(new URL('..', import.meta.url))}`)
} else if (parseInt(process.versions.node) < OLDEST_NODE) {
  await handOverTo(packagedNode())
} else {
  const launcher = Number(process.env.POREFRONT_LAUNCHER)
  delete process.env.POREFRONT_LAUNCHER
  if (launcher) await endWithLauncher(launcher)
  module.enableCompileCache()
  await import(program.href)
}

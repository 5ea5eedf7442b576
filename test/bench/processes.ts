import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const ROOT = join(import.meta.dirname, '../..')

export interface Cost {
  readonly seconds: number
  readonly megabytes: number
}

export const examplePath = (name: string) => join(ROOT, `assets/examples/${name}.yaml`)
export const rounded = (value: number) => Number(value.toPrecision(3))

export function runNode(...args: string[]): Cost & { stdout: string } {
  const start = performance.now()
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ['--require', join(import.meta.dirname, 'report-memory.cjs'), ...args],
    { cwd: ROOT, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'], maxBuffer: Infinity },
  )
  const seconds = (performance.now() - start) / 1000
  if (status !== 0) throw new Error(`"node ${args.join(' ')}" failed:\n${stderr}`)
  return { seconds, megabytes: (Number(output[3]) * 1024) / 1e6, stdout }
}

/** The built command, from the start of its process to its end, and what it printed. */
export function runCase(path: string, threads: number, settings: readonly string[] = []) {
  const options = ['--json', '--threads', `${threads}`, ...settings.flatMap((one) => ['--set', one])]
  const { stdout, ...cost } = runNode('bin/porefront.js', 'run', path, ...options)
  return { ...cost, result: JSON.parse(stdout) }
}

/** Another program. Its peak memory is read from Linux while it runs, and is NaN elsewhere. */
export async function runProgram(program: string, args: readonly string[], cwd: string): Promise<Cost> {
  const start = performance.now()
  const child = spawn(program, args, { cwd, stdio: 'ignore' })
  let megabytes = NaN
  const watch = setInterval(() => {
    if (process.platform !== 'linux' || child.exitCode !== null) return
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))
    if (peak) megabytes = (Number(peak[1]) * 1024) / 1e6
  }, 100)
  const [status] = await once(child, 'exit').finally(() => clearInterval(watch))
  if (status !== 0) throw new Error(`"${program} ${args.join(' ')}" failed.`)
  return { seconds: (performance.now() - start) / 1000, megabytes }
}

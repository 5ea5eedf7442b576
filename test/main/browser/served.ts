import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import {
  pack,
  unpack,
  type AnswerOf,
  type Operation,
  type RequestOf,
  type Result,
} from '../../../main/service/api.ts'

export const ROOT = join(import.meta.dirname, '../../..')
export const COMMAND = join(ROOT, 'bin/porefront.js')

export function valueOf<T>(result: Result<T>): T {
  if (!result.ok) throw new Error(`${result.cause} ${result.mend}`)
  return result.value
}

/** Calls the service at an address, as its page would. */
export const askOver =
  (url: string) =>
  async <Name extends Operation>(name: Name, request: RequestOf<Name>) => {
    const response = await fetch(`${url}api/${name}`, { method: 'POST', body: pack(request) })
    return valueOf(unpack(await response.bytes()) as Result<AnswerOf<Name>>)
  }

export interface Served {
  readonly url: string
  readonly child: ChildProcess
  stop(signal?: NodeJS.Signals): Promise<void>
}

/** The built `porefront serve`, with `home` for its settings and projects. */
export async function served(home: string, ...args: string[]): Promise<Served> {
  const child = spawn(process.execPath, [COMMAND, 'serve', ...args], {
    env: { ...process.env, POREFRONT_HOME: home },
  })
  let complaints = ''
  child.stderr.on('data', (data) => (complaints += data))
  const exit = once(child, 'exit')
  for await (const url of createInterface(child.stdout)) {
    return {
      url,
      child,
      async stop(signal = 'SIGTERM') {
        child.kill(signal)
        await exit
      },
    }
  }
  throw new Error(`porefront serve printed no address:\n${complaints}`)
}

import { fork } from 'node:child_process'
import type { FromWorker, Launch } from './protocol.ts'

/** Starts workers as children of plain Node. */
export function nodeLaunch(entry: string): Launch {
  return ({ onMessage, onExit }) => {
    const child = fork(entry, {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    })
    child.on('message', (message) => onMessage(message as FromWorker))
    child.on('error', (error) => onExit(error.message))
    child.on('exit', (code, signal) => onExit(signal ?? `exit code ${String(code)}`))
    return { send: (message) => void child.send(message), kill: () => void child.kill('SIGKILL') }
  }
}

import { utilityProcess } from 'electron'
import type { Launch } from '../solver/protocol.ts'

export function utilityLaunch(entry: string): Launch {
  return ({ onMessage, onExit }) => {
    const child = utilityProcess.fork(entry, [], { serviceName: 'Porefront solver' })
    child.on('message', onMessage)
    child.on('exit', (code) => onExit(`exit code ${code}`))
    return {
      send: (message) => child.postMessage(message),
      kill() {
        // It cannot be killed before it has started.
        if (!child.kill()) child.once('spawn', () => child.kill())
      },
    }
  }
}

import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import type { Operation, RequestOf, ServiceEvent } from '../../../main/service/api.ts'
import type { Host } from '../../../main/service/host.ts'
import { Service } from '../../../main/service/service.ts'
import { nodeLaunch } from '../../../main/solver/node-launch.ts'
import type { Child } from '../../../main/solver/protocol.ts'
import { ROOT, valueOf } from '../browser/served.ts'
import { scratchFolder } from '../cli/porefront.ts'

export const named = (fileName: string, text: string) => ({ fileName, bytes: new TextEncoder().encode(text) })

/** A service with real workers and a folder of its own. */
export function started(changes: Partial<Host> = {}, home = scratchFolder()) {
  const children: Child[] = []
  const events: ServiceEvent[] = []
  const service = new Service({
    examplesFolder: join(ROOT, 'assets/examples'),
    settingsFile: join(home, 'settings.json'),
    projectsFolder: home,
    launch(listeners) {
      children.push(nodeLaunch(join(ROOT, 'dist/worker.js'))(listeners))
      return children[children.length - 1]
    },
    ...changes,
  })
  service.listen((event) => events.push(event))

  const ask = async <Name extends Operation>(name: Name, request: RequestOf<Name>) =>
    valueOf(await service.call(name, request))
  onTestFinished(async () => {
    service.close()
    // This waits for the settings, which would otherwise be written into a folder that is being removed.
    await service.call('setPreferences', {})
  })
  const stateOf = async (id: string) => (await ask('readRun', { id, from: 0 })).state
  const start = async (text: string) =>
    ask('startRun', { caseId: await ask('createCase', { files: [named('case.yaml', text)] }), revision: 1 })
  return { service, home, children, events, ask, stateOf, start }
}

import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { serve } from '../browser/server.ts'
import { readPageFiles } from '../service/page-files.ts'
import { Service } from '../service/service.ts'
import { nodeLaunch } from '../solver/node-launch.ts'

export async function serveCommand(options: { project?: string }): Promise<void> {
  // Once bundled, this module lies in dist.
  const built = import.meta.dirname
  const home = resolve(process.env.POREFRONT_HOME ?? join(homedir(), 'Porefront'))
  const page = readPageFiles(join(built, 'renderer'))
  const service = new Service({
    examplesFolder: join(built, '../assets/examples'),
    settingsFile: join(home, 'settings.json'),
    projectsFolder: home,
    launch: nodeLaunch(join(built, 'worker.js')),
  })
  if (options.project === undefined) service.resume()
  else service.openProject(options.project, 'create')

  const server = await serve(service, page)
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      service.close()
      server.close()
    })
  }
  console.log(server.url)
  console.error('Open this address in a browser on this machine. Ctrl+C stops Porefront.')
}

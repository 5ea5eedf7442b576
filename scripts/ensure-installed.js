// Lets `npm test` work on a fresh clone. It runs before any package is there, under the system's own Node.
import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'

const root = new URL('..', import.meta.url)
const modified = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? -Infinity

// npm writes its hidden lock file at the end of an install.
if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  // A shell finds npm on Windows too, where it is a batch file.
  process.exitCode =
    spawnSync('npm ci --include=dev', { cwd: root, stdio: 'inherit', shell: true }).status ?? 1
}

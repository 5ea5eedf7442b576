import { formatQuantity } from '../../core/formula/kinds.ts'
import { Project } from '../store/project.ts'
import type { RunSummary } from '../store/records.ts'
import { printable } from './summary.ts'

function line({ number, status, startedAt, name, title, display, headline }: RunSummary): string {
  const result = headline
    ? `; ${headline.label}: ${formatQuantity(headline.value, headline.kind, display)}`
    : ''
  const text = `${String(number).padStart(5)}  ${status.padEnd(11)}  ${startedAt.slice(0, 19)}Z  ${name}: ${title}${result}`
  return printable(text.replaceAll('\n', ' '))
}

export function runsCommand(options: { project: string; json?: boolean }): void {
  const project = new Project(options.project, 'open')
  try {
    const runs = project.runs.list().reverse()
    if (options.json) console.log(JSON.stringify(runs))
    else console.log(runs.length > 0 ? runs.map(line).join('\n') : 'The project has no runs.')
  } finally {
    project.close()
  }
}

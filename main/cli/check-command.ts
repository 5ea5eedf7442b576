import { formatQuantity } from '../../core/formula/kinds.ts'
import { loadCase } from './load-case.ts'
import { EXIT } from './refusal.ts'
import { printable, warningLines } from './summary.ts'

export function checkCommand(path: string, options: { set?: readonly string[] }): number {
  const { layout, warnings } = loadCase(path, options.set ?? []).simulation
  const size = `${layout.cells} cells, ${formatQuantity(layout.duration, 'time', layout.display)}, ${layout.frames} saved times`
  console.log(
    printable([`${path} is a valid ${layout.model} case: ${size}.`, ...warningLines(warnings)].join('\n')),
  )
  return EXIT.finished
}

import { existsSync, writeFileSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { transfer } from '../../core/case/transfer/transfer.ts'
import type { Frame, Outcome } from '../../core/models/simulation.ts'
import { readStudy } from '../../core/studies/read-study.ts'
import { readTextFile } from '../formats/text-file.ts'
import { loadCase } from './load-case.ts'
import { EXIT, Refusal } from './refusal.ts'
import { printable, warningLines } from './summary.ts'

function write(path: string, text: string): void {
  try {
    writeFileSync(path, text, { flag: 'wx' })
  } catch (error) {
    throw Refusal.of(
      `${path} cannot be written (${(error as NodeJS.ErrnoException).code}).`,
      'Choose another place with --out.',
    )
  }
}

/** Runs a unit cell, and writes a copy of another case that has its results. Nothing is overwritten. */
export function applyCommand(cellPath: string, casePath: string, options: { out?: string }): number {
  const stemOf = (path: string) => basename(path, extname(path))
  const out = options.out ?? join(dirname(casePath), `${stemOf(casePath)}-${stemOf(cellPath)}.yaml`)
  const [{ simulation, text }, target] = [loadCase(cellPath, []), loadCase(casePath, [])]
  const { layout } = simulation
  if (layout.model !== 'unit-cell')
    throw Refusal.of(
      `${cellPath} is a ${layout.model} case.`,
      'Name the unit cell first, and then the case that is to take its results.',
    )
  let [frame, outcome]: [Frame?, Outcome?] = []
  for (const event of simulation.run()) {
    if (event.type === 'frame') frame = event.frame
    if (event.type === 'end') outcome = event.outcome
  }
  if (outcome?.status !== 'finished') {
    console.error(printable(outcome?.failure ?? ''))
    return EXIT.gaveUp
  }
  const fields = new Map(layout.fields.map(({ name }, at) => [name, frame?.fields[at]]))
  const result = transfer(
    { text, figures: outcome.figures, field: (name) => fields.get(name) },
    target.text,
    `${stemOf(out)}.grdecl`,
    (changed, file) => {
      const folder = dirname(changed === target.text ? casePath : out)
      return readStudy(changed, {
        readFile: (name) => (name === file?.name ? file.text : readTextFile(resolve(folder, name))),
      })
    },
  )
  const files = [
    [out, result.text],
    ...(result.file ? [[join(dirname(out), result.file.name), result.file.text]] : []),
  ]
  for (const [path] of files)
    if (existsSync(path))
      throw Refusal.of(`${path} is there already.`, 'Remove it, or choose another name with --out.')
  for (const [path, content] of files) write(path, content)
  const listed = (heading: string, lines: readonly string[]) =>
    lines.length > 0 ? ['', heading, ...lines.map((line) => `  ${line}`)] : []
  const lines = [
    `Wrote ${files.map(([path]) => path).join(' and ')}.`,
    ...listed('Changed', result.made),
    ...listed('Not carried over', result.dropped),
  ]
  console.log(printable([...lines, ...warningLines(outcome.warnings)].join('\n')))
  return EXIT.finished
}

import { dirname, relative, resolve } from 'node:path'
import { carryInto } from '../../core/studies/carry.ts'
import { readTextFile } from '../formats/text-file.ts'
import { writeWholeFile } from '../service/whole-file.ts'
import { Refusal } from './refusal.ts'
import { runCommand, type RunOptions } from './run-command.ts'
import { printable } from './summary.ts'

export interface FitOptions
  extends
    RunOptions,
    Partial<Record<'time' | 'against' | 'sheet' | 'decimal' | 'dates' | 'start' | 'into' | 'save', string>> {
  readonly match: readonly string[]
  readonly vary: readonly string[]
  readonly unit?: readonly string[]
}

function pairs(flag: string, texts: readonly string[], form: string): Record<string, string> {
  return Object.fromEntries(
    texts.map((text) => {
      const match = /^([^=]+)=(.+)$/s.exec(text)
      if (!match) throw Refusal.of(`${flag} "${text}" has no "=".`, `Write ${flag} ${form}.`)
      return [match[1].trim(), match[2].trim()]
    }),
  )
}

/** `PATH`, or `PATH=LOW..HIGH` with either end left out. */
function variable(text: string) {
  const match = /^([^=]+)(?:=(.*?)\.\.(.*))?$/s.exec(text)
  if (!match)
    throw Refusal.of(
      `--vary "${text}" is not a path with a range.`,
      'Write it like "ore.dispersivity=1 mm..10 cm".',
    )
  const end = (at: number) => (match.at(at) ? match[at] : undefined)
  return { path: match[1].trim(), from: end(2), to: end(3) }
}

/** The flags stand for the keys `measured` and `study`, so a fit is run, kept and exported as any case is. */
export function fitCommand(path: string, data: string, options: FitOptions): Promise<number> {
  const { time, against, sheet, decimal, dates, start, into, save } = options
  if ((into === undefined) !== (save === undefined))
    throw Refusal.of(
      '--into and --save go together.',
      'Name the case to carry the values into, and the file for the result.',
    )
  const target = into === undefined ? undefined : readTextFile(into)
  const measured = {
    ...{ time, against, sheet, decimal, dates, start },
    file: relative(dirname(path), resolve(data)),
    match: pairs('--match', options.match, 'SERIES=COLUMN'),
    units: options.unit && pairs('--unit', options.unit, 'COLUMN=UNIT'),
  }
  const study = { kind: 'fit', vary: options.vary.map(variable) }
  const set = [
    ...(options.set ?? []),
    `measured=${JSON.stringify([measured])}`,
    `study=${JSON.stringify(study)}`,
  ]
  return runCommand(path, { ...options, set }, async ({ settings }) => {
    if (target === undefined || save === undefined || !settings) return
    const { text, leftOut } = carryInto(target, settings)
    await writeWholeFile(save, new TextEncoder().encode(text))
    console.error(
      printable(
        `${save} has the fitted values${leftOut.length > 0 ? `, but for ${leftOut.join(', ')}, which it lacks` : ''}.`,
      ),
    )
  })
}

import { Document, isCollection, parseDocument } from 'yaml'
import { inWords } from '../../formula/kinds.ts'
import { parseUnit } from '../../formula/units.ts'
import { ValueError } from '../../formula/value-error.ts'
import { formatPath } from '../../models/schema/input-error.ts'
import { CaseText, tidied } from '../case-text.ts'
import type { CaseReading } from '../read-case.ts'
import { CellResult, type CellRun, type CoarseGrid } from './cell-result.ts'
import { Changes } from './changes.ts'
import { TARGETS } from './targets.ts'

/** A result of the cell that some case could take, and a value that shows that the cell has it. */
const RESULTS = {
  ...{ permeability: 'permeability.xx', conductivity: 'conductivity.xx', diffusivity: 'diffusivity.xx' },
  ...{ dispersivity: 'dispersion.xx', heatDispersivity: 'heatDispersion.xx' },
  ...{ porosity: 'porosity', heatCapacity: 'heatCapacity', retardation: 'retardation' },
}
const VALUES_TO_A_LINE = 8

export interface Transfer {
  readonly text: string
  /** To go beside the case. */
  readonly file?: { readonly name: string; readonly text: string }
  /** What has changed, and what of the cell's results the case does not hold. */
  readonly made: readonly string[]
  readonly dropped: readonly string[]
}

/** `isPlaced` adds what a model without a grid of its own needs to place the blocks. */
function grdeclOf(
  { counts, size, permeability, porosity }: CoarseGrid,
  title: string,
  isPlaced: boolean,
): string {
  const [x, y, z] = permeability.map((values) => values?.map((value) => value / parseUnit('mD').factor))
  const level = isPlaced && y ? x?.map((value, at) => Math.sqrt(value * y[at])) : undefined
  const arrays = Object.entries({ PERMX: x, PERMY: y, PERMZ: z, PERMH: level, PORO: porosity }).flatMap(
    ([name, values]) => {
      const words = Array.from(
        values ?? [],
        (value, at) => `${Number(value.toPrecision(6))}${(at + 1) % VALUES_TO_A_LINE ? ' ' : '\n'}`,
      )
      return values ? [`${name}\n${words.join('')}/`] : []
    },
  )
  const widths = counts.map(
    (count, axis) => `D${'XYZ'[axis]}\n${counts[0] * counts[1] * counts[2]}*${(size[axis] ?? 1) / count} /`,
  )
  return [
    `-- Blocks of ${title}, in mD and m.`,
    `DIMENS\n${counts.join(' ')} /`,
    ...(isPlaced ? widths : []),
    ...arrays,
    '',
  ].join('\n')
}

function edited(text: string, values: ReadonlyMap<string, unknown>): string {
  const source = parseDocument(tidied(text), { stringKeys: true, merge: true })
  const paths = [...values].map(([path, value]) => ({ keys: path.split('.'), value }))
  const isPlain = (keys: string[]) =>
    keys.every((_, at) => {
      const node = source.getIn(keys.slice(0, at + 1), true) as { anchor?: string } | undefined
      return !node?.anchor && (at === keys.length - 1 || (isCollection(node) && !node.has('<<')))
    })
  // A change to what an alias shares would reach further than meant, so such a case is written out in full.
  const document = paths.every(({ keys }) => isPlain(keys))
    ? source
    : new Document(source.toJS(), { aliasDuplicateObjects: false })
  for (const { keys, value } of paths) {
    if (value === undefined) document.deleteIn(keys)
    else document.setIn(keys, document.createNode(value, { flow: true }))
  }
  return document.toString({ lineWidth: 0 })
}

/**
 * Puts the results of a unit cell into the text of another case. `read` checks a text as its user would run it,
 * with any new file beside it. Throws a `ValueError` if the case cannot take them.
 */
export function transfer(
  run: CellRun,
  text: string,
  fileName: string,
  read: (text: string, file?: Transfer['file']) => CaseReading,
): Transfer {
  function check(reading: CaseReading, when: string): void {
    if (reading.ok) return
    const [{ path, cause, mend }] = reading.problems
    throw new ValueError(`${when}, at ${formatPath(path) || 'its start'}: ${cause}`, mend)
  }
  const cell = new CellResult(run)
  check(read(text), 'The case that is to take the results has a fault')
  const changes = new Changes(cell, new CaseText(text).values)
  const model = String(changes.given('model'))
  const target = TARGETS.get(model)
  if (!target)
    throw new ValueError(
      `A ${model} case does not take a cell's results.`,
      `Choose a case of one of: ${[...TARGETS.keys()].join(', ')}.`,
    )
  if (cell.grid) target.blocks(changes, cell.grid, fileName)
  else target.whole(changes)
  if (changes.values.size === 0)
    throw new ValueError(
      "The case has no use for any of the cell's results.",
      'Choose another, or add its heat or its species first.',
    )

  const title = changes.given('title')
  if (typeof title === 'string') changes.values.set('title', `${title} (from: ${cell.title})`)
  const unused = Object.entries(RESULTS).filter(
    ([name, sign]) => !cell.grid && !changes.used.has(name) && cell.value(sign) !== undefined,
  )
  const file = cell.grid && {
    name: fileName,
    text: grdeclOf(cell.grid, cell.title, changes.given('grid') === undefined),
  }
  const result = edited(text, changes.values)
  check(read(result, file), "With the cell's results the case would not run")
  const dropped = [
    ...changes.dropped,
    ...unused.map(
      ([name]) => `The ${inWords(name)}: the case has no place for it, or none that means the same.`,
    ),
  ]
  return { text: result, file, made: changes.made, dropped }
}

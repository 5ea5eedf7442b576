import { constant, less, select, symbol, type Expr } from '../../formula/expression.ts'
import { formatNumber } from '../../formula/kinds.ts'
import { ValueError } from '../../formula/value-error.ts'
import { readGrdecl } from './grdecl.ts'
import { located, type Path } from './input-error.ts'
import type { FileSource, Property } from './property.ts'
import { Law, type Scope } from './scope.ts'

const AXES = ['x', 'y', 'z']
const METRES: Partial<Record<string, number>> = { METRES: 1, FEET: 0.3048, CM: 0.01 }

/** Equal blocks from the origin, with z up from the base of the last layer. */
interface Blocks {
  readonly counts: readonly number[]
  /** m */
  readonly widths: readonly number[]
  valueAt(indices: readonly number[]): number
}

/** A choice by halves along one axis after another. */
function graphOf(
  blocks: Blocks,
  chosen: readonly number[] = [],
  from = 0,
  to = blocks.counts.at(chosen.length),
): Expr {
  if (to === undefined) return constant(blocks.valueAt(chosen))
  if (to - from === 1) return graphOf(blocks, [...chosen, from])
  const [axis, middle] = [chosen.length, (from + to) >> 1]
  const isBefore = less(symbol(AXES[axis]), middle * blocks.widths[axis])
  return select(isBefore, graphOf(blocks, chosen, from, middle), graphOf(blocks, chosen, middle, to))
}

class BlockLaw extends Law {
  private readonly blocks: Blocks

  constructor(property: Property, path: Path, blocks: Blocks) {
    super(property, path, graphOf(blocks))
    this.blocks = blocks
  }

  override at(values: Readonly<Partial<Record<string, number>>>): number {
    const { counts, widths } = this.blocks
    const indices = counts.map((count, axis) => {
      // Along an axis on which nothing depends, any block will do.
      const index = this.variables.includes(AXES[axis])
        ? Math.floor((values[AXES[axis]] ?? NaN) / widths[axis])
        : 0
      if (index >= 0 && index < count) return index
      throw new ValueError(
        `The file's blocks reach from 0 to ${formatNumber(count * widths[axis])} m along ${AXES[axis]}, which does not fit the case.`,
        'Give blocks that cover the domain, in the same plane.',
      )
    })
    return this.blocks.valueAt(indices)
  }
}

function readBlocks({ file, keyword = '', factor }: FileSource, scope: Scope): Blocks {
  const { counts = [1, 1, 1], arrays, unit = 'METRES' } = readGrdecl(file, scope.readFile)
  const values = arrays.get(keyword.toUpperCase())
  if (values?.length !== counts[0] * counts[1] * counts[2])
    throw new ValueError(
      `No array of ${file} with a value for each block is named.`,
      `Name one under "keyword": ${[...arrays.keys()].join(', ')}.`,
    )
  const widths = ['DX', 'DY', 'DZ'].map((name) => {
    const all = arrays.get(name)
    const width = all?.every((one) => one === all[0]) ? all[0] * (METRES[unit] ?? NaN) : NaN
    if (width > 0) return width
    throw new ValueError(
      `${file} gives no one width ${name} for all blocks.`,
      'Give equal DX, DY and DZ in metres, as "porefront apply" writes them.',
    )
  })
  return {
    counts,
    widths,
    valueAt: ([i, j, k]) => factor * values[i + counts[0] * (j + counts[1] * (counts[2] - 1 - k))],
  }
}

/** A property of position that may come from a GRDECL file of equal blocks, whatever mesh the case has. */
export function placedLaw(property: Property, scope: Scope, variables = property.rules.variables): Law {
  if (property.form !== 'file') return scope.law(property, variables)
  const path = scope.pathOf(property)
  return new BlockLaw(
    property,
    path,
    located(path, () => readBlocks(property, scope)),
  )
}

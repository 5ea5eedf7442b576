import { derivativeAlong } from '../../formula/derivative.ts'
import { isZero, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Result, RowKernel, Slot } from '../../kernels/row-kernel.ts'
import { entryOf } from '../../linear/pattern.ts'
import type { LinkSet } from './link-set.ts'
import { readStored, type NodeKernels } from './node-kernels.ts'
import type { NodeSet } from './node-set.ts'
import type { ColumnTable, Workspace } from './workspace.ts'

/** Where a set of links enters the matrix. All lie in the arena. */
export interface LinkPlaces {
  /** By end. */
  readonly rows: readonly Int32Array[]
  /** By the end of the row, then that of the column. */
  readonly entries: readonly (readonly Int32Array[])[]
}

export function placesOf(space: Workspace, links: LinkSet): LinkPlaces {
  const { arena, matrix } = space
  const rows = [links.from, links.to].map((end) => arena.integers(space.rowsOf(end.set, end.nodes)))
  const entries = rows.map((own) =>
    rows.map((other) => {
      const found = arena.integers(links.count)
      for (let link = 0; link < links.count; link++)
        found[link] = entryOf(matrix.pattern, own[link], other[link])
      return found
    }),
  )
  return { rows, entries }
}

/** The kernel that clears the blocks between the ends of links. */
export function clearingKernel({ matrix, blockSize }: Workspace, { entries }: LinkPlaces): RowKernel {
  const results = [entries[0][1], entries[1][0]].flatMap((via) => {
    const table = { values: matrix.values, width: blockSize ** 2, via }
    return Array.from({ length: table.width }, (_, column) => ({ table, column, value: ZERO }))
  })
  return { name: 'clearLinks', inputs: new Map(), results }
}

/**
 * The kernel that adds a link set's flows, and their slopes, to the equations of the nodes at both ends.
 * If no other link shares the blocks between a link's ends, they are simply overwritten.
 */
export function linkKernel(
  space: Workspace,
  links: LinkSet,
  { kept, places, sharesBlocks }: { kept: ColumnTable; places: LinkPlaces; sharesBlocks: boolean },
  kernelsOf: (set: NodeSet) => NodeKernels,
): RowKernel {
  const { arena, blockSize, matrix } = space
  const inputs = new Map<Expr, Slot>(space.dataInputs(links))
  const offsetRates = new Map<Expr, Expr>()

  const ends = [links.from, links.to].map((end) => {
    const { exported, exports, equations } = kernelsOf(end.set)
    const table = { ...exported, via: arena.integers(end.nodes) }
    const rates = equations.map(() => new Map<Expr, Expr>())
    for (const [value, proxy] of end.proxies) {
      const [column, ...slopes] = exports.get(value) ?? []
      inputs.set(proxy, { table, column: column as number })
      slopes.forEach((slope, at) =>
        (rates.at(at) ?? offsetRates).set(proxy, readStored(slope, table, inputs)),
      )
    }
    const along = rates.map((rate) => derivativeAlong((proxy) => rate.get(proxy)))
    return { terms: end.terms, equations, along }
  })
  const alongOffset = derivativeAlong((proxy) => offsetRates.get(proxy))

  const targets = ends.flatMap(({ terms, equations }, own) => {
    const [residual, rightSide] = [space.residual, space.rightSide].map((values) => ({
      values,
      width: blockSize,
      via: places.rows[own],
    }))
    const blocks = places.entries[own].map((via) => ({ values: matrix.values, width: blockSize ** 2, via }))
    return equations.flatMap((equation, row) => {
      const term = terms.get(equation)
      return term ? [{ term, own, row, residual, rightSide, blocks }] : []
    })
  })

  // Direction by direction, so that few derivatives are alive at a time.
  const results: Result[] = [
    ...links.sources.map(({ account, rate }) => ({ ...space.totals.slotOf(account), value: rate })),
    ...targets.flatMap(({ term, row, residual, rightSide }) => [
      { table: residual, column: row, value: term },
      { table: rightSide, column: row, value: f`-(${term} + ${alongOffset(term)})` },
    ]),
    ...ends.flatMap(({ along }, end) =>
      along.flatMap((slope, column) =>
        targets.map(({ term, own, row, blocks }) => ({
          accumulates: sharesBlocks || own === end,
          table: blocks[end],
          column: column * blockSize + row,
          value: slope(term),
        })),
      ),
    ),
  ]
  return {
    name: 'addLinks',
    inputs,
    results: [
      ...links.kept.map(({ value }, column) => ({ ...kept.slot(column), value })),
      ...results.filter(({ value }) => !isZero(value)).map((result) => ({ accumulates: true, ...result })),
    ],
  }
}

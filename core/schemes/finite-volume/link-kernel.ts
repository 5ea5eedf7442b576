import { derivativeAlong } from '../../formula/derivative.ts'
import { isZero, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Result, RowKernel, Slot, Table } from '../../kernels/row-kernel.ts'
import { entryOf } from '../../linear/pattern.ts'
import type { LinkSet } from './link-set.ts'
import { readStored, type NodeKernels } from './node-kernels.ts'
import type { NodeSet } from './node-set.ts'
import type { Workspace } from './workspace.ts'

/** The kernel that adds a link set's flows, and their slopes, to the equations of the nodes at both ends. */
export function linkKernel(
  space: Workspace,
  links: LinkSet,
  kept: Table,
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
    return { terms: end.terms, equations, along, rows: arena.integers(space.rowsOf(end.set, end.nodes)) }
  })
  const alongOffset = derivativeAlong((proxy) => offsetRates.get(proxy))

  const targets = ends.flatMap(({ terms, equations, rows }) => {
    const [residual, rightSide] = [space.residual, space.rightSide].map((values) => ({
      values,
      width: blockSize,
      via: rows,
    }))
    const blocks = ends.map((other) => ({
      values: matrix.values,
      width: blockSize ** 2,
      via: arena.integers(rows.map((row, link) => entryOf(matrix.pattern, row, other.rows[link]))),
    }))
    return [...terms].map(([equation, term]) => ({
      term,
      row: equations.indexOf(equation),
      residual,
      rightSide,
      blocks,
    }))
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
        targets.map(({ term, row, blocks }) => ({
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
      ...links.kept.map(({ value }, column) => ({ table: kept, column, value })),
      ...results.filter(({ value }) => !isZero(value)).map((result) => ({ ...result, accumulates: true })),
    ],
  }
}

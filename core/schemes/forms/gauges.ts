import { multiply, type Expr } from '../../formula/expression.ts'
import { rangeOf } from '../../maths/extremes.ts'
import type { Sites } from './sites.ts'
import { Watch } from './watch.ts'

/** Results of formulas, in arrays of the arena that `read` brings up to date. */
export interface Gauge {
  readonly values: readonly Float64Array[]
  readonly inputs: readonly Float64Array[]
  read(): readonly Float64Array[]
}

function gauge(at: Sites, formulas: readonly Expr[], count: number, via?: Int32Array): Gauge {
  const values = formulas.map(() => at.context.arena.doubles(count))
  const program = at.compile(
    formulas.map((value, one) => ({
      ...{ table: { values: values[one], width: 1, via }, column: 0 },
      ...{ value, accumulates: via !== undefined },
    })),
  )
  function read() {
    if (via) for (const sums of values) sums.fill(0)
    program.run()
    return values
  }
  return { values, inputs: program.inputs, read }
}

/** The value of each formula at every site. */
export const samples = (at: Sites, formulas: readonly Expr[]): Gauge => gauge(at, formulas, at.count)

/** The integral of each formula over each of `count` groups of sites: cells, unless `groups` says otherwise. */
export function integrals(at: Sites, formulas: readonly Expr[], count: number, groups = at.cells): Gauge {
  const weighted = formulas.map((one) => multiply(at.weight, one))
  return gauge(at, weighted, count, groups)
}

/** The integral of each formula over all the sites. */
export function totals(at: Sites, formulas: readonly Expr[]): () => number[] {
  const whole = integrals(at, formulas, 1, at.context.arena.integers(at.count))
  return () => whole.read().map(([total]) => total)
}

/** The greatest value of any of the formulas at any site, found again only when an input has changed. */
export function greatest(at: Sites, formulas: readonly Expr[]): () => number {
  const all = samples(at, formulas)
  const watch = new Watch(all.inputs)
  let found = 0
  return () => (watch.hasChanged() ? (found = rangeOf(...all.read())[1]) : found)
}

import type { Expr } from '../../formula/expression.ts'
import type { Account } from '../../schemes/finite-volume/ledger.ts'
import type { LinkSet } from '../../schemes/finite-volume/link-set.ts'
import type { System } from '../../schemes/finite-volume/system.ts'

/** What has passed each well, into the rock and out of it. Both count upwards. */
export type Meter = readonly Record<'injected' | 'produced', Account>[]

/** Gives a function that sums a rate into the rock over the openings of each well, and over time. */
export function wellMeters(system: System, links: LinkSet): (rate: Expr) => Meter {
  return (rate) => {
    const result = links.result(rate)
    const meter = Array.from({ length: links.from.set.count }, () => ({
      injected: system.tally(),
      produced: system.tally(),
    }))
    const rates = new Float64Array(links.count)
    system.companions.push({
      afterSolve(state) {
        for (const { injected, produced } of meter) injected.rate = produced.rate = 0
        state.values(result, rates).forEach((value, link) => {
          meter[links.from.nodes[link]][value > 0 ? 'injected' : 'produced'].rate += Math.abs(value)
        })
        return undefined
      },
    })
    return meter
  }
}

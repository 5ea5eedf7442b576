import { less } from '../../formula/expression.ts'
import type { Kind } from '../../formula/kinds.ts'
import { Account, Conserved } from './ledger.ts'
import { LinkEnd, LinkSet } from './link-set.ts'
import { NodeSet, type Clock } from './node-set.ts'
import { RowData, type Setting } from './row-data.ts'

/** What a model tells the engine: nodes with their balances, and links with their flows, all as formulas. */
export class System {
  readonly nodeSets: NodeSet[] = []
  readonly linkSets: LinkSet[] = []
  readonly quantities: Conserved[] = []
  readonly tallies: Account[] = []
  /** Values that all nodes and links share. */
  readonly shared = new RowData(1)
  readonly time = this.shared.setting()
  readonly step = this.shared.setting()
  readonly lastStep = this.shared.setting()
  /** The share of Newton's change that is applied. */
  readonly damping = this.shared.setting()
  readonly clock: Clock = {
    time: this.time.expr,
    step: this.step.expr,
    lastStep: this.lastStep.expr,
    isStart: less(this.time.expr, Number.MIN_VALUE),
  }

  conserved(name: string, label: string, kind: Kind): Conserved {
    const quantity = new Conserved(name, label, kind)
    this.quantities.push(quantity)
    return quantity
  }

  /** An account outside every balance. */
  tally(): Account {
    const account = new Account()
    this.tallies.push(account)
    return account
  }

  setting(): Setting {
    return this.shared.setting()
  }

  nodes(count: number, place: (node: number) => string): NodeSet {
    const set = new NodeSet(this.clock, count, place)
    this.nodeSets.push(set)
    return set
  }

  links(from: NodeSet, fromNodes: ArrayLike<number>, to: NodeSet, toNodes: ArrayLike<number>): LinkSet {
    const set = new LinkSet(this.clock, new LinkEnd(from, fromNodes), new LinkEnd(to, toNodes))
    this.linkSets.push(set)
    return set
  }
}

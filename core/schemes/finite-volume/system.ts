import { less } from '../../formula/expression.ts'
import type { Kind } from '../../formula/kinds.ts'
import { Account, Conserved } from './ledger.ts'
import { LinkEnd, LinkSet } from './link-set.ts'
import { NodeSet, type Balance, type Clock } from './node-set.ts'
import { RowData, type Result, type Setting } from './row-data.ts'

/** Results as they were last evaluated, in any of the systems that step together. */
export interface State {
  value(result: Result, row: number): number
  /** At every row; into `target` if there is one. */
  values(result: Result, target?: Float64Array): Float64Array
}

/** Work that the host does around each step of a system. */
export interface Companion {
  /** May change settings. `time` is the start of the step. */
  beforeSolve?(state: State, time: number, step: number): void
  /** May give a reason why the step must be shorter. */
  afterSolve?(state: State, step: number): string | undefined
  afterStep?(state: State, step: number): void
  /** What it carries from step to step, as plain data for a checkpoint. */
  save?(): unknown
  /** `state` is already that of the checkpoint. */
  load?(saved: unknown, state: State): void
}

/** What a model tells the engine: nodes with their balances, and links with their flows, all as formulas. */
export class System {
  readonly nodeSets: NodeSet[] = []
  readonly linkSets: LinkSet[] = []
  readonly quantities: Conserved[] = []
  readonly tallies: Account[] = []
  readonly companions: Companion[] = []
  /** Of each equation, against its scale, if the engine's own will not do. */
  residualTolerance?: number
  /** Whether incomplete factors do better than exact ones, as they do where all is carried one way. */
  suitsIteration = false
  /**
   * Whether an error made soon after a change of stage has spread out by the first stop, and so may count for less.
   * It has not where a reaction or a running peak keeps a record of it.
   */
  dilutesErrors = false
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

  /** Takes a quantity's balance out of the equations. Its books are still kept, and need no longer close. */
  release(quantity: Conserved, nodes: NodeSet): Balance {
    const balance = nodes.balances.get(quantity)
    if (!balance) throw new Error(`The nodes have no balance of ${quantity.name}.`)
    nodes.equations.splice(nodes.equations.indexOf(balance), 1)
    for (const { from, to } of this.linkSets) for (const end of [from, to]) end.terms.delete(balance)
    quantity.isEnforced = false
    return balance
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

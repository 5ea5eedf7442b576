import { add, isConstant, symbol, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Account, Conserved } from './ledger.ts'
import type { Clock, Equation, NodeSet } from './node-set.ts'
import { RowData } from './row-data.ts'

/** The nodes at one end of a set of links. */
export class LinkEnd {
  readonly set: NodeSet
  readonly nodes: ArrayLike<number>
  /** For each formula of the node that the links use, the symbol that stands for it. */
  readonly proxies = new Map<Expr, Expr>()
  /** What the links add to the node's equations. */
  readonly terms = new Map<Equation, Expr>()

  constructor(set: NodeSet, nodes: ArrayLike<number>) {
    this.set = set
    this.nodes = nodes
  }

  /** A formula of the node, for use in the link's. It is computed once per node. */
  of(value: Expr): Expr {
    if (isConstant(value)) return value
    let proxy = this.proxies.get(value)
    if (!proxy) this.proxies.set(value, (proxy = symbol('end')))
    return proxy
  }

  addTo(equation: Equation, term: Expr): void {
    if (equation.solvedFor) throw new Error(`A link enters ${equation.name}, which is local.`)
    this.terms.set(equation, add(this.terms.get(equation) ?? ZERO, term))
  }
}

/** Pairs of nodes between which something flows: the faces of a grid, or a well's openings. */
export class LinkSet extends RowData {
  readonly from: LinkEnd
  readonly to: LinkEnd
  readonly sources: { account: Account; rate: Expr }[] = []
  private readonly clock: Clock

  constructor(clock: Clock, from: LinkEnd, to: LinkEnd) {
    super(from.nodes.length)
    this.clock = clock
    this.from = from
    this.to = to
  }

  /** `rate` leaves one node and enters the other, per second. */
  flow(quantity: Conserved, rate: Expr): void {
    const amount = f`${this.clock.step} * ${rate}`
    this.from.addTo(this.balanceAt(this.from, quantity), amount)
    this.to.addTo(this.balanceAt(this.to, quantity), f`-${amount}`)
  }

  /** `rate` enters the `to` node from outside the domain, and is booked to the account. */
  source(quantity: Conserved, account: Account, rate: Expr): void {
    this.to.addTo(this.balanceAt(this.to, quantity), f`-${this.clock.step} * ${rate}`)
    this.tally(account, rate)
  }

  /** Sums a rate over the links and over time, without its entering any balance. */
  tally(account: Account, rate: Expr): void {
    this.sources.push({ account, rate })
  }

  private balanceAt(end: LinkEnd, quantity: Conserved): Equation {
    const balance = end.set.balances.get(quantity)
    if (!balance) throw new Error(`A flow of ${quantity.name} has no balance to enter.`)
    return balance
  }
}

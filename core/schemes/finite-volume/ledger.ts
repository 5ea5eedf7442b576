import type { Kind } from '../../formula/kinds.ts'

/** Below this share of what the domain can hold, a throughput is too small to measure an error against. */
const LEAST_THROUGHPUT = 1e-5

/** The sums over all nodes that a quantity's books need. */
export const BOOK_SUMS = ['stored', 'change', 'capacity', 'dormant'] as const

/** One way in or out of the domain, such as the wells or the drain. Amounts that enter are positive. */
export class Account {
  total = 0
  /** In the step last evaluated, per second. */
  rate = 0
}

export interface SavedBooks {
  readonly sums: Readonly<Record<string, number>>
  readonly accounts: readonly Readonly<Account>[]
}

/** A conserved quantity and its books. What is stored comes from the state, the accounts from the flows. */
export class Conserved {
  readonly name: string
  readonly label: string
  readonly kind: Kind
  readonly accounts: Account[] = []
  /** Whether a step must close its balance. */
  isEnforced = true
  private initial = 0
  private gained = 0
  private lost = 0
  /** As last evaluated: what is stored, its change over the step, and the sum of the nodes' scales. */
  stored = 0
  change = 0
  capacity = 0
  /** The part of what is stored that lies in dormant nodes, now and at first. */
  dormant = 0
  private initialDormant = 0

  constructor(name: string, label: string, kind: Kind) {
    this.name = name
    this.label = label
    this.kind = kind
  }

  account(): Account {
    const account = new Account()
    this.accounts.push(account)
    return account
  }

  /** What a step of the given length, as last evaluated, makes out of nothing. */
  imbalance(step: number): number {
    let imbalance = this.change
    for (const account of this.accounts) imbalance -= step * account.rate
    return imbalance
  }

  /** The step's own throughput, or its share of that of the `span` so far if that is more. */
  throughput(step: number, span: number): number {
    let rate = 0
    for (const account of this.accounts) rate += Math.abs(account.rate) / 2
    return step * Math.max(rate, this.measure / span)
  }

  /** The relative error of the whole run, if it ended with the step last evaluated. */
  errorAfter(step: number): number {
    let [gained, lost] = [this.gained, this.lost]
    for (const { rate } of this.accounts) {
      if (rate > 0) gained += step * rate
      else lost -= step * rate
    }
    return Math.abs(this.initial + gained - lost - this.stored) / Math.max(gained, lost, this.measure)
  }

  /** Starts the books from the state last evaluated. */
  open(): void {
    this.initial = this.stored
    this.initialDormant = this.dormant
  }

  /** What the domain holds. */
  get present(): number {
    return this.stored - this.dormant
  }

  /** What it held at first, and what nodes have brought that joined since. */
  get placed(): number {
    return this.initial - this.dormant
  }

  get statement() {
    const { name, label, kind, lost } = this
    const relativeError = this.errorAfter(0)
    const [initial, gained] = [
      this.initial - this.initialDormant,
      this.gained + this.initialDormant - this.dormant,
    ]
    return { name, label, kind, initial, gained, lost, final: this.present, relativeError }
  }

  book(step: number): void {
    for (const account of this.accounts) {
      const amount = step * account.rate
      account.total += amount
      if (amount > 0) this.gained += amount
      else this.lost -= amount
    }
  }

  save(): SavedBooks {
    const { initial, gained, lost, stored, change, capacity, dormant, initialDormant } = this
    return {
      sums: { initial, gained, lost, stored, change, capacity, dormant, initialDormant },
      accounts: this.accounts.map(({ total, rate }) => ({ total, rate })),
    }
  }

  load({ sums, accounts }: SavedBooks): void {
    Object.assign(this, sums)
    this.accounts.forEach((account, at) => Object.assign(account, accounts[at]))
  }

  /** How much of it there is or can be. */
  get size(): number {
    return Math.max(this.capacity, Math.abs(this.stored))
  }

  private get measure(): number {
    return Math.max(this.gained, this.lost, LEAST_THROUGHPUT * this.size)
  }
}

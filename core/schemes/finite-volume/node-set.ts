import { add, lift, max, select, symbol, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Account, Conserved } from './ledger.ts'
import { RowData, type Result, type RowValues } from './row-data.ts'

/** What every formula may know of time. */
export interface Clock {
  /** At the end of the step. */
  readonly time: Expr
  readonly step: Expr
  /** The length of the step before, or zero after a change of stage. */
  readonly lastStep: Expr
  /** A condition that holds while the initial state is evaluated. */
  readonly isStart: Expr
}

export interface UnknownOptions {
  readonly initial: RowValues
  /** A change that counts as large. */
  readonly scale: number
  /** For the linear solver, if the pressure is not the first unknown. None before it may be solved for locally. */
  readonly isPressure?: boolean
  /** The next iterate, given Newton's change. It may shorten the change, to keep it in range. */
  readonly advance?: (value: Expr, change: Expr) => Expr
}

export interface Equation {
  /** For messages, as in "the balance of water". */
  readonly name: string
  /** The part that the node's own state decides; links add theirs. */
  residual: Expr
  /** A residual that counts as large. */
  readonly scale: Expr
  /**
   * For an equation that no link enters: the unknowns that it may be solved for before the linear solve.
   * Of several, the one with the largest slope is taken, node by node.
   */
  readonly solvedFor?: readonly Expr[]
}

export interface Balance extends Equation {
  readonly quantity: Conserved
  readonly stored: Expr
  readonly change: Expr
}

/** A state that the model does not cover. `message` gets the place. */
export interface Watch {
  readonly flag: Result
  readonly message: (place: string) => string
  readonly isFatal: boolean
}

/** Nodes that obey the same equations: the cells of a grid, or its wells. */
export class NodeSet extends RowData {
  /** Names a node in messages. */
  readonly place: (node: number) => string
  readonly unknowns: (UnknownOptions & { readonly expr: Expr })[] = []
  readonly equations: Equation[] = []
  readonly balances = new Map<Conserved, Balance>()
  readonly sources: { account: Account; rate: Expr }[] = []
  readonly watches: Watch[] = []
  /** The step's estimated error, where one is as much as is allowed. */
  timeError = ZERO
  /** The same for errors that count only by their mean over the nodes. */
  meanError = ZERO
  /** Whether each node must meet it by itself, and not just the nodes on average. */
  isErrorStrict = false
  /** One for a node that is not yet part of the domain. What it stores is booked when it joins. */
  dormant = ZERO
  private readonly clock: Clock

  constructor(clock: Clock, count: number, place: (node: number) => string) {
    super(count)
    this.clock = clock
    this.place = place
  }

  unknown(options: UnknownOptions): Expr {
    const expr = symbol('unknown')
    this.unknowns.push({ ...options, expr })
    return expr
  }

  /** `stored` changes only by sources and flows. `scale` is about as much as the node can hold. */
  balance(quantity: Conserved, stored: Expr, scale: Operand, solvedFor?: readonly Expr[]): Balance {
    const change = f`${stored} - ${this.previous(stored)}`
    const name = `the balance of ${quantity.label}`
    const balance = { name, quantity, stored, change, residual: change, scale: lift(scale), solvedFor }
    this.equations.push(balance)
    this.balances.set(quantity, balance)
    return balance
  }

  /** `rate` enters the node from outside the domain, per second, and is booked to the account. */
  source(quantity: Conserved, account: Account, rate: Expr): void {
    this.receive(quantity, f`${this.clock.step} * ${rate}`)
    this.tally(account, rate)
  }

  /** An amount that the node gets in this step from others of the domain, who lose as much. */
  receive(quantity: Conserved, amount: Expr): void {
    const balance = this.balances.get(quantity)
    if (!balance) throw new Error(`A source of ${quantity.name} has no balance to enter.`)
    balance.residual = add(balance.residual, f`-${amount}`)
  }

  /** Sums a rate over the nodes and over time, without its entering any balance. */
  tally(account: Account, rate: Expr): void {
    this.sources.push({ account, rate })
  }

  /** residual = 0 */
  constraint(name: string, residual: Expr, scale: Operand, solvedFor?: readonly Expr[]): Equation {
    const equation = { name, residual, scale: lift(scale), solvedFor }
    this.equations.push(equation)
    return equation
  }

  /** The value at the start of the step. */
  previous(value: Expr): Expr {
    return this.kept[this.result(value).column].previous
  }

  /** A value that follows from its own past, such as a peak. */
  memory(initial: Operand, next: (before: Expr) => Expr): { before: Expr; now: Expr } {
    const entry = { value: ZERO, previous: symbol('memory') }
    this.requests.push(this.kept.push(entry) - 1)
    entry.value = select(this.clock.isStart, initial, next(entry.previous))
    return { before: entry.previous, now: entry.value }
  }

  /** Holds the local error of backward Euler in `value`, ½ Δt² times its second derivative, near `tolerance`. */
  monitor(value: Expr, tolerance: Operand): void {
    this.timeError = max(this.timeError, this.localError(value, tolerance))
  }

  /**
   * The same for the error's mean over the nodes. That suits a value with shocks: the error in the cell that a shock
   * crosses stays large however short the step, while the mean says how much has been misplaced.
   */
  monitorMean(value: Expr, tolerance: Operand): void {
    this.meanError = max(this.meanError, this.localError(value, tolerance))
  }

  /** Holds the change of `value` in a step near `largest`, in every node (Coats 1980). */
  limitChange(value: Expr, largest: number): void {
    // Squared, because the step control takes an error to go with the square of the step.
    const excess = f`((${value} - ${this.previous(value)}) / ${largest})^2`
    // A change of up to four times the aim shortens the next step, but stands.
    this.timeError = max(this.timeError, f`if(${excess} < 16, min(${excess}, 4), ${excess})`)
    this.isErrorStrict = true
  }

  /** Raises a warning once, or ends the run, when an accepted state meets the condition. */
  watch(condition: Expr, message: (place: string) => string, isFatal = false): void {
    this.watches.push({ flag: this.result(select(condition, 1, 0)), message, isFatal })
  }

  private localError(value: Expr, tolerance: Operand): Expr {
    const { step, lastStep } = this.clock
    const rate = this.memory(0, () => f`(${value} - ${this.previous(value)}) / ${step}`)
    return f`abs(${rate.now} - ${rate.before}) * ${step}^2 / (${step} + ${lastStep}) / ${tolerance}`
  }
}

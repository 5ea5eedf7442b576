import type { LinearProblem } from '../../linear/gmres.ts'
import { LinearSolver, type LinearMethod } from '../../linear/linear-solver.ts'
import { SumCorrection } from '../../linear/sum-correction.ts'
import type { Assembler } from './assembler.ts'
import type { Culprit } from './cut-tally.ts'
import type { NodeKernels } from './node-kernels.ts'

const MAX_ITERATIONS = 20
/** An iteration is given up when its residual stays this many times as large as it began. */
const DIVERGENCE = 10
/** Where iterations are dear, one that has got nowhere by this count is given up sooner. */
const PATIENCE = { direct: MAX_ITERATIONS, iterative: 8 }
/** A sum over all nodes cannot be known better than this share of what they can hold. */
const ROUNDING = 2e-16
/**
 * A scaled change or residual this small moves no digit that matters, except where a law is infinitely steep, as Freundlich's is
 * at zero. So while a balance is out, the iteration goes on as long as it may.
 */
const STANDSTILL = 1e-12
/** The most of a scaled residual that may then be put down to rounding. */
const ROUNDED_RESIDUAL = 1e-4
/** How many times its tolerance a balance may be out, by errors that were saved up. */
const SAVINGS = 3
/** Of the worst equation. Where iterations are dear it is about the error of a step; balances are held apart. */
const RESIDUAL_TOLERANCE = { direct: 1e-4, iterative: 5e-3 }
/** A scaled residual from which the next iteration may well be the last. */
const NEAR = 0.05
const LINEAR_TOLERANCE = { direct: 1e-7, far: 0.1, near: 0.01, least: 1e-5 }

export interface NewtonSettings {
  readonly linearSolver: LinearMethod
  /** The error allowed in each balance over the whole run, as a share of its throughput. */
  readonly balanceTolerance: number
}

/** How many of the first rows balance the same quantities as the cells, as ponds do and wells do not. */
function balancedRows(sets: readonly NodeKernels[]): number {
  const names = ({ equations }: NodeKernels) => equations.map(({ name }) => name).join()
  const other = sets.findIndex((nodes) => names(nodes) !== names(sets[0]))
  return sets.slice(0, other < 0 ? undefined : other).reduce((rows, { set }) => rows + set.count, 0)
}

/** Solves one step's equations, from the present state. */
export class Newton {
  /** Over all steps. */
  iterations = 0
  readonly linear: LinearSolver
  private readonly correction?: SumCorrection
  private readonly residualTolerance: number
  private readonly assembler: Assembler
  private readonly settings: NewtonSettings
  private readonly problem: LinearProblem
  /** The largest scaled residual of the last evaluation, and where it is. */
  private readonly worst: { size: number; nodes: NodeKernels; node: number; equation: string }
  /** Of each equation of the cells. */
  private readonly scales: Float64Array
  private trouble = ''

  constructor(assembler: Assembler, settings: NewtonSettings) {
    const { arena, matrix, rightSide, weights, solution } = assembler.space
    this.assembler = assembler
    this.settings = settings
    const { suitsIteration, nodeSets } = assembler.system
    const column = Math.max(
      0,
      nodeSets[0].unknowns.findIndex(({ isPressure }) => isPressure),
    )
    this.scales = new Float64Array(matrix.blockSize)
    this.linear = new LinearSolver(
      arena,
      matrix,
      settings.linearSolver === 'auto' && suitsIteration ? 'iterative' : settings.linearSolver,
      suitsIteration ? 'none' : { column, cells: nodeSets[0].count, scales: this.scales },
    )
    if (this.linear.method === 'iterative')
      this.correction = new SumCorrection(arena, matrix, balancedRows(assembler.nodes))
    this.residualTolerance = assembler.system.residualTolerance ?? RESIDUAL_TOLERANCE[this.linear.method]
    this.problem = { rightSide, weights, solution, tolerance: 0 }
    this.worst = { size: 0, nodes: assembler.nodes[0], node: 0, equation: '' }
  }

  /** To be called once the initial state is evaluated. */
  start(): void {
    const { weights, blockSize } = this.assembler.space
    const { count } = this.assembler.nodes[0].set
    for (let at = 0; at < count * blockSize; at++) this.scales[at % blockSize] += 1 / weights[at] / count
  }

  /** Where and why the last solve failed. */
  get failure(): Culprit {
    const { nodes, node, equation } = this.worst
    return { place: nodes.set.place(node), cause: `${this.trouble}; the worst was ${equation}` }
  }

  /**
   * Returns whether it converged. If so, results and books are those of the converged state.
   * `horizon` is the next time at which a step must end.
   */
  solve(step: number, horizon: number): boolean {
    const { assembler, worst } = this
    const { residualTolerance } = this
    let [last, beforeLast, damping] = [Infinity, Infinity, 1]
    let opening = 1
    for (let iteration = 0; ; iteration++) {
      assembler.evaluate()
      this.findWorst()
      if (!Number.isFinite(worst.size)) return this.fail('a formula had no finite value')
      if (worst.size === 0) return true
      // Without one iteration a slow process would not move at all.
      if (iteration > 0 && worst.size <= residualTolerance && this.balancesClose(step, horizon)) return true
      const isStill =
        iteration > 0 &&
        worst.size <= ROUNDED_RESIDUAL &&
        Math.min(worst.size, this.largestChange()) < STANDSTILL
      if (isStill && (iteration === MAX_ITERATIONS || this.booksCanBear(step))) return true
      if (iteration < 2) opening = Math.max(opening, worst.size)
      const hasDiverged = iteration > 2 && Math.min(last, worst.size) > DIVERGENCE * opening
      const isLost = iteration >= PATIENCE[this.linear.method] && worst.size > opening / 2
      if (iteration === MAX_ITERATIONS || hasDiverged || isLost)
        return this.fail("Newton's method did not converge")

      const isCycling = Math.abs(worst.size - beforeLast) < 0.1 * worst.size && worst.size > residualTolerance
      damping = isCycling && iteration > 4 ? Math.max(0.3, 0.6 * damping) : Math.min(1, 1.5 * damping)
      beforeLast = last
      last = worst.size
      this.iterations++
      this.problem.tolerance = this.linearTolerance()
      if (!this.linear.solve(this.problem)) return this.fail('the linear equations had no solution')
      if (worst.size < NEAR) this.correction?.apply(this.problem)
      assembler.move('update', damping)
    }
  }

  /**
   * Inexact Newton (Dembo, Eisenstat and Steihaug 1982): a linear solve need be no better than the linearisation,
   * whose error goes with the square of the residual, nor than the tolerance asks.
   */
  private linearTolerance(): number {
    const { direct, far, near, least } = LINEAR_TOLERANCE
    const { size } = this.worst
    if (this.linear.method === 'direct') return direct
    if (size > NEAR) return far
    return Math.min(near, Math.max(least, 0.1 * size, (0.1 * this.residualTolerance) / size))
  }

  private fail(trouble: string): false {
    this.trouble = trouble
    return false
  }

  /** A step may use its own share of the error allowed, or what the steps before it have left unused. */
  private balancesClose(step: number, horizon: number): boolean {
    const { balanceTolerance } = this.settings
    for (const quantity of this.assembler.system.quantities) {
      const allowed = balanceTolerance * quantity.throughput(step, horizon) + ROUNDING * quantity.size
      if (!quantity.isEnforced || Math.abs(quantity.imbalance(step)) <= allowed) continue
      if (this.linear.method === 'direct' || !(quantity.errorAfter(step) <= SAVINGS * balanceTolerance))
        return false
    }
    return true
  }

  private booksCanBear(step: number): boolean {
    const allowed = SAVINGS * this.settings.balanceTolerance
    return this.assembler.system.quantities.every((one) => !one.isEnforced || one.errorAfter(step) <= allowed)
  }

  private largestChange(): number {
    let largest = 0
    for (const { changes } of this.assembler.nodes) {
      for (let node = 0; node < changes.values.length; node++)
        largest = Math.max(largest, changes.values[node])
    }
    return largest
  }

  private findWorst(): void {
    const { space } = this.assembler
    const { residual, weights, blockSize } = space
    this.worst.size = 0
    for (const nodes of this.assembler.nodes) {
      const { set, equations, localEquations } = nodes
      const local = nodes.localResiduals.values
      for (let node = 0, row = space.firstRow(set) * blockSize; node < set.count; node++, row += blockSize) {
        for (let at = 0; at < equations.length; at++) {
          const size = Math.abs(residual[row + at] * weights[row + at])
          if (!(size <= this.worst.size)) this.noteWorst(size, nodes, node, equations[at].name)
        }
        for (let at = 0; at < localEquations.length; at++) {
          const size = Math.abs(local[node * localEquations.length + at])
          if (!(size <= this.worst.size)) this.noteWorst(size, nodes, node, localEquations[at].name)
        }
      }
    }
  }

  private noteWorst(size: number, nodes: NodeKernels, node: number, equation: string): void {
    const { worst } = this
    if (worst.size === Infinity) return
    worst.size = Number.isNaN(size) ? Infinity : size
    worst.nodes = nodes
    worst.node = node
    worst.equation = equation
  }
}

import type { LinearProblem } from '../../linear/gmres.ts'
import { LinearSolver, type LinearMethod } from '../../linear/linear-solver.ts'
import type { Assembler } from './assembler.ts'
import type { Culprit } from './cut-tally.ts'
import type { NodeKernels } from './node-kernels.ts'

const MAX_ITERATIONS = 20
/** An iteration is given up when its residual stays this many times as large as it began. */
const DIVERGENCE = 10
/** A sum over all nodes cannot be known better than this share of what they can hold. */
const ROUNDING = 2e-16
/** A scaled change this small moves no digit that matters. */
const STANDSTILL = 1e-12
/** The most of a scaled residual that may then be put down to rounding. */
const ROUNDED_RESIDUAL = 1e-4
const LINEAR_TOLERANCE = { direct: 1e-7, iterative: 1e-4 }

export interface NewtonSettings {
  readonly linearSolver: LinearMethod
  /** The error allowed in each balance over the whole run, as a share of its throughput. */
  readonly balanceTolerance: number
  readonly duration: number
}

/** Solves one step's equations, from the present state. */
export class Newton {
  /** Over all steps. */
  iterations = 0
  readonly linear: LinearSolver
  private readonly assembler: Assembler
  private readonly settings: NewtonSettings
  private readonly problem: LinearProblem
  /** The largest scaled residual of the last evaluation, and where it is. */
  private readonly worst: { size: number; nodes: NodeKernels; node: number; equation: string }
  private trouble = ''

  constructor(assembler: Assembler, settings: NewtonSettings) {
    const { arena, matrix, rightSide, weights, solution } = assembler.space
    this.assembler = assembler
    this.settings = settings
    this.linear = new LinearSolver(
      arena,
      matrix,
      settings.linearSolver === 'auto' && assembler.system.suitsIteration
        ? 'iterative'
        : settings.linearSolver,
    )
    this.problem = { rightSide, weights, solution, tolerance: LINEAR_TOLERANCE[this.linear.method] }
    this.worst = { size: 0, nodes: assembler.nodes[0], node: 0, equation: '' }
  }

  /** Where and why the last solve failed. */
  get failure(): Culprit {
    const { nodes, node, equation } = this.worst
    return { place: nodes.set.place(node), cause: `${this.trouble}; the worst was ${equation}` }
  }

  /** Returns whether it converged. If so, results and books are those of the converged state. */
  solve(step: number): boolean {
    const { assembler, worst } = this
    const { residualTolerance } = assembler.system
    let [last, beforeLast, damping] = [Infinity, Infinity, 1]
    let opening = 1
    for (let iteration = 0; ; iteration++) {
      assembler.evaluate()
      this.findWorst()
      if (!Number.isFinite(worst.size)) return this.fail('a formula had no finite value')
      if (worst.size === 0) return true
      // Without one iteration a slow process would not move at all.
      if (iteration > 0 && worst.size <= residualTolerance && this.balancesClose(step)) return true
      if (iteration > 0 && worst.size <= ROUNDED_RESIDUAL && this.largestChange() < STANDSTILL) return true
      if (iteration < 2) opening = Math.max(opening, worst.size)
      const hasDiverged = iteration > 2 && Math.min(last, worst.size) > DIVERGENCE * opening
      if (iteration === MAX_ITERATIONS || hasDiverged) return this.fail("Newton's method did not converge")

      const isCycling = Math.abs(worst.size - beforeLast) < 0.1 * worst.size && worst.size > residualTolerance
      damping = isCycling && iteration > 4 ? Math.max(0.3, 0.6 * damping) : Math.min(1, 1.5 * damping)
      beforeLast = last
      last = worst.size
      this.iterations++
      if (!this.linear.solve(this.problem)) return this.fail('the linear equations had no solution')
      assembler.update(damping)
    }
  }

  private fail(trouble: string): false {
    this.trouble = trouble
    return false
  }

  private balancesClose(step: number): boolean {
    const { balanceTolerance, duration } = this.settings
    for (const quantity of this.assembler.system.quantities) {
      const allowed = balanceTolerance * quantity.throughput(step, duration) + ROUNDING * quantity.size
      if (quantity.isEnforced && !(Math.abs(quantity.imbalance(step)) <= allowed)) return false
    }
    return true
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

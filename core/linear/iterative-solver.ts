import type { Arena } from '../kernels/arena.ts'
import { incompleteFactors } from './block-ilu.ts'
import { zeroFillFactors } from './block-lu.ts'
import type { BlockMatrix } from './block-matrix.ts'
import type { Gmres, LinearProblem } from './gmres.ts'
import { PressureStage, type Pressure } from './pressure-stage.ts'
import type { StagedFactors } from './stages.ts'

const ITERATION_LIMIT = { alone: 400, withPressure: 80 }
/** Incomplete factors work alone until a solve needs more iterations than this. */
const PATIENCE = 8
/** Iterations between updates of the pressure equation, which cost about two. */
const UPDATE_AFTER = 16
/** Iterations between choices of the coarse levels, which cost about twenty: at first, and at the most. */
const REBUILD_AFTER = { first: 150, longest: 1200 }

/** What an iterative solver has learnt, as plain data. */
export interface SolverMemory {
  /** The pressure matrix that the coarse levels were chosen for, if they are in use. */
  seed?: Float64Array
  /** Of the work. The order of the seed's entries depends on it. */
  readonly parts: number
  rebuildIn: number
  rebuildAfter: number
  /** Solves to do with incomplete factors alone, after the pressure stage has failed. */
  pause: number
}

/** GMRES with incomplete factors, and with CPR before them once they are not enough. */
export class IterativeSolver {
  memory: SolverMemory
  private readonly gmres: Gmres
  private readonly factors: StagedFactors
  private readonly stage?: PressureStage
  private updateIn = 0

  constructor(arena: Arena, matrix: BlockMatrix, gmres: Gmres, pressure?: Pressure) {
    this.gmres = gmres
    this.memory = { parts: arena.team.parts, rebuildIn: 0, rebuildAfter: REBUILD_AFTER.first, pause: 0 }
    // Finite elements are scalar, and their neighbours are neighbours of each other, which needs the whole ILU(0).
    this.factors =
      matrix.blockSize === 1 && arena.team.parts === 1
        ? zeroFillFactors(arena, matrix)
        : incompleteFactors(arena, matrix)
    this.stage = pressure && new PressureStage(arena, matrix, pressure, this.factors)
  }

  solve(problem: LinearProblem): boolean {
    const { gmres, factors, stage, memory } = this
    factors.factor()
    if (stage && memory.pause-- <= 0) {
      if (!memory.seed && gmres.solve(problem, factors, PATIENCE)) return true
      const isFresh = !memory.seed || memory.rebuildIn <= 0
      if (this.solveWith(stage, problem, isFresh)) return true
      if (!isFresh && this.solveWith(stage, problem, true)) return true
      memory.seed = undefined
      memory.pause = PATIENCE
    }
    return gmres.solve(problem, factors, ITERATION_LIMIT.alone)
  }

  /** Drops all that `memory` does not hold. */
  forget(): void {
    this.updateIn = 0
  }

  recall(memory: SolverMemory): void {
    if (memory.parts !== this.memory.parts) return
    this.memory = { ...memory }
    if (memory.seed) this.stage?.rebuild(memory.seed)
  }

  private solveWith(stage: PressureStage, problem: LinearProblem, rebuilds: boolean): boolean {
    const { gmres, memory } = this
    if (rebuilds) {
      memory.seed = stage.build()
      memory.rebuildIn = memory.rebuildAfter
      memory.rebuildAfter = Math.min(3 * memory.rebuildAfter, REBUILD_AFTER.longest)
    } else if (this.updateIn <= 0) stage.update()
    if (rebuilds || this.updateIn <= 0) this.updateIn = UPDATE_AFTER
    const before = gmres.iterations
    stage.begin()
    const solved = gmres.solve(problem, stage, ITERATION_LIMIT.withPressure)
    this.updateIn -= gmres.iterations - before
    memory.rebuildIn -= gmres.iterations - before
    return solved
  }
}

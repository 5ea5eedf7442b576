import { LinearSolver } from '../../linear/linear-solver.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import type { SolverChoice } from '../sparse-system.ts'
import type { TransportProblem } from './problem.ts'

/** On a flat mesh, exact factors cost less than solves of so many iterations. */
const SLOW = 60

/**
 * Multigrid is made for one unknown at each place, and may stall on traces of higher degree or on a saddle point.
 * So `auto` turns to exact factors once iteration has failed, or on a flat mesh once it has been slow.
 */
export function solverOf({ linearSolver, mesh }: TransportProblem<FaceMesh>): SolverChoice {
  if (linearSolver !== 'auto') return linearSolver
  return (arena, matrix) => {
    let solver = new LinearSolver(arena, matrix, 'auto')
    let [earlier, wasSlow] = [0, false]
    function turnToFactors(): void {
      earlier += solver.iterations
      solver = new LinearSolver(arena, matrix, 'direct')
    }
    return {
      get iterations() {
        return earlier + solver.iterations
      },
      solve(problem) {
        if (wasSlow && solver.method === 'iterative') turnToFactors()
        const before = solver.iterations
        const isSolved = solver.solve(problem)
        wasSlow = mesh.dimension === 2 && solver.iterations - before > SLOW
        if (isSolved || solver.method === 'direct') return isSolved
        turnToFactors()
        return solver.solve(problem)
      },
    }
  }
}

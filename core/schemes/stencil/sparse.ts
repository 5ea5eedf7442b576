import { Arena } from '../../kernels/arena.ts'
import type { LinearMethod } from '../../linear/linear-solver.ts'
import { SparseSystem } from '../sparse-system.ts'
import type { Stencil, StencilSolver } from './stencil.ts'

/** Every pair of cells that a stencil joins. */
export function pairsOf(stencil: Stencil): Stencil['diagonals'] {
  const pairs = structuredClone(stencil.diagonals)
  for (const axis of stencil.axes) {
    stencil.links[axis].forEach((conductance, cell) => {
      if (conductance === 0) return
      pairs.from.push(cell)
      pairs.to.push(cell + stencil.strides[axis])
      pairs.conductance.push(conductance)
    })
  }
  return pairs
}

/** The generated sparse solvers that every other model uses. */
export class SparseSolver implements StencilSolver {
  private readonly stencil: Stencil
  private readonly pairs: Stencil['diagonals']
  private readonly system: SparseSystem
  private readonly tolerance: number

  constructor(stencil: Stencil, method: LinearMethod, tolerance: number) {
    this.stencil = stencil
    this.tolerance = tolerance
    this.pairs = pairsOf(stencil)
    this.system = new SparseSystem(new Arena(), stencil.count, this.pairs, method)
  }

  get iterations(): number {
    return this.system.iterations
  }

  solve(shift: Float64Array, b: Float64Array, x: Float64Array, isSameMatrix: boolean): boolean {
    const { stencil, system } = this
    const { from, to, conductance } = this.pairs
    if (!isSameMatrix) {
      system.clear()
      for (let cell = 0; cell < x.length; cell++) {
        system.add(
          cell,
          cell,
          shift[cell] + stencil.leaks[0][cell] + stencil.leaks[1][cell] + stencil.leaks[2][cell],
        )
      }
      for (let pair = 0; pair < from.length; pair++) {
        system.add(from[pair], from[pair], conductance[pair])
        system.add(to[pair], to[pair], conductance[pair])
        system.add(from[pair], to[pair], -conductance[pair])
        system.add(to[pair], from[pair], -conductance[pair])
      }
    }
    system.rightSide.set(b)
    x.fill(0)
    return system.solve(x, this.tolerance)
  }
}

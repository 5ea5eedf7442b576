import { partialDerivative } from '../../formula/derivative.ts'
import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Arena } from '../../kernels/arena.ts'
import { pointwise } from '../../kernels/pointwise.ts'
import { mixtureOf } from './mixture.ts'
import type { Fluids } from './problem.ts'

/**
 * The water that crosses each face from saturation a to saturation b, by (31) of Cariaga, Concha and Sepúlveda,
 * and its slopes. The flow at one saturation is Φ = total · q_w + fall · λ_a q_w. It turns only at `turn`, so
 * the integrals of its rising and falling parts are values of Φ itself.
 */
export function engquistOsher(arena: Arena, count: number, fluids: Fluids) {
  return pointwise(arena, count, ['a', 'b', 'turn', 'total', 'fall'], ({ a, b, turn, total, fall }) => {
    const flowAt = (s: Expr) => {
      const { waterShare, exchange } = mixtureOf(fluids, s, 0, 1)
      return f`${total} * ${waterShare} + ${fall} * ${exchange}`
    }
    // Where water falls from a to b, Φ rises and then falls. Otherwise it falls and then rises.
    const rising = f`if(${fall} < 0, max(${a}, ${turn}), min(${a}, ${turn}))`
    const falling = f`if(${fall} < 0, min(${b}, ${turn}), max(${b}, ${turn}))`
    const flow = f`${flowAt(rising)} + (${flowAt(falling)} - ${flowAt(turn)})`
    return { flow, byA: partialDerivative(a)(flow), byB: partialDerivative(b)(flow) }
  })
}

import { clamp, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Bed } from './bed.ts'

/** What meets at the top face of a cell. Where a cell has none, all but the last three are zero. */
export interface TopFace {
  /** m³/s: irrigation and rain, less evaporation. */
  readonly supply: Expr
  /** m³/s/Pa, of saturated ore between the face and the cell's centre. */
  readonly conductance: Expr
  /** m³/s into saturated ore under a pond of no depth. */
  readonly capacity: Expr
  readonly liquidPermeability: Expr
  /** Pa/m */
  readonly weight: number
  /** m */
  readonly berm: number
}

export interface Surface {
  /** The depth [m] that the stage keeps, or a negative number. */
  readonly keptDepth: Expr
  readonly depth: Expr
  /** m³/s that keeping the depth takes. */
  readonly topUp: Expr
  readonly runoff: Expr
}

/**
 * The pond on a cell's top face. Its balance is linear in its depth, so it needs no unknown of its own:
 * what the ore cannot take stands up to the berm, and the rest runs off. So does a pond that a new lift covers.
 */
export function surfaceOf(
  bed: Bed,
  { supply, conductance, capacity, liquidPermeability, weight, berm }: TopFace,
): Surface {
  const { step } = bed.system.clock
  const area = bed.boundary('top', 'planArea')
  const someArea = f`max(${area}, 1e-100)`
  const keptDepth = bed.timeline.byStage(bed.system.shared, ({ given }) => given.pond ?? -1)
  const ifKept = (kept: Expr, free: Expr | number) => f`if(${keptDepth} < 0, ${free}, ${kept})`

  const pushed = (depth: Expr) => f`${capacity} + ${conductance} * ${weight} * ${depth}`
  /** That of the upstream side: saturated going in, the cell's own coming out. */
  const permeabilityAt = (depth: Expr) => f`if(${pushed(depth)} < 0, ${liquidPermeability}, 1)`
  /** The depth without a berm, from the volume that stood before the step. */
  const unbounded = (before: Expr) => {
    const gathered = f`${before} + ${step} * ${supply}`
    // The flow turns outward at the same point with or without the pond's answer to it.
    const passing = f`${step} * ${permeabilityAt(f`${gathered} / ${someArea}`)}`
    return f`(${gathered} - ${passing} * ${capacity}) / (${someArea} + ${passing} * ${conductance} * ${weight})`
  }
  const pond = bed.cells.memory(
    0,
    (before) => f`${area} * ${ifKept(keptDepth, clamp(unbounded(before), 0, berm))}`,
  )
  const depth = f`${pond.now} / ${someArea}`
  const taken = f`${permeabilityAt(depth)} * ${pushed(depth)} + (${pond.now} - ${pond.before}) / ${step}`
  const spare = f`${supply} - ${taken}`
  return {
    keptDepth,
    depth,
    topUp: ifKept(f`max(-${spare}, 0)`, 0),
    runoff: ifKept(f`max(${spare}, 0)`, f`if(${unbounded(pond.before)} > ${berm}, ${spare}, 0)`),
  }
}

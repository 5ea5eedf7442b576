import { clamp, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { Setting } from '../../schemes/finite-volume/row-data.ts'
import type { System } from '../../schemes/finite-volume/system.ts'

/** What lies under the top face of a cell. Where a cell has none, `area` and `conductance` are zero. */
export interface UnderSurface {
  readonly area: Expr
  /** m³/s/Pa, of saturated ore between the face and the cell's centre. */
  readonly conductance: Expr
  /** Pa; drives solution into the cell under a pond of no depth. */
  readonly drive: Expr
  readonly liquidPermeability: Expr
  /** Pa/m */
  readonly weight: number
  /** m */
  readonly berm: number
}

export interface Surface {
  /** m/s, per cell. */
  readonly irrigation: Setting
  /** The depth [m] that the stage keeps, or a negative number. */
  readonly keptDepth: Setting
  readonly depth: Expr
  /** m³/s */
  readonly applied: Expr
  readonly runoff: Expr
}

/**
 * The pond on a cell's top face. Its balance is linear in its depth, so it needs no unknown of its own:
 * what the ore cannot take stands up to the berm, and the rest runs off.
 */
export function surfaceOf(system: System, cells: NodeSet, under: UnderSurface): Surface {
  const { area, drive, weight, berm } = under
  const { step } = system.clock
  const irrigation = cells.setting()
  const keptDepth = system.setting()
  const supply = f`${area} * ${irrigation.expr}`
  const ifKept = (kept: Expr, free: Expr) => f`if(${keptDepth.expr} < 0, ${free}, ${kept})`

  /** With the conductance of the upstream side: saturated going in, the cell's own coming out. */
  const conductanceAt = (depth: Expr) =>
    f`${under.conductance} * if(${drive} + ${weight} * ${depth} < 0, ${under.liquidPermeability}, 1)`
  const intakeAt = (depth: Expr) => f`${conductanceAt(depth)} * (${drive} + ${weight} * ${depth})`

  const unbounded = (before: Expr) => {
    // The flow turns outward at the same point with or without the pond's answer to it.
    const conductance = conductanceAt(f`${before} + ${step} * ${irrigation.expr}`)
    const gathered = f`${area} * ${before} + ${step} * (${supply} - ${conductance} * ${drive})`
    return f`${gathered} / max(${area} + ${step} * ${conductance} * ${weight}, 1e-300)`
  }
  const pond = cells.memory(0, (before) =>
    ifKept(f`if(${area} > 0, ${keptDepth.expr}, 0)`, clamp(unbounded(before), 0, berm)),
  )
  const taken = f`${intakeAt(pond.now)} + ${area} * (${pond.now} - ${pond.before}) / ${step}`
  return {
    irrigation,
    keptDepth,
    depth: pond.now,
    applied: ifKept(f`max(${taken}, 0)`, supply),
    runoff: ifKept(f`max(-${taken}, 0)`, f`if(${unbounded(pond.before)} > ${berm}, ${supply} - ${taken}, 0)`),
  }
}

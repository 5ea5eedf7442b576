import { evaluate } from '../../formula/evaluate.ts'
import { clamp, constant, less, select, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Retention } from '../../laws/retention.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { OreCurves } from './ore-curves.ts'
import type { Ores } from './ores.ts'

/** The most that one Newton iteration may change a saturation. */
const LARGEST_CHANGE = 0.2
/** Pa; a change of air pressure that counts as large. */
const AIR_PRESSURE_SCALE = 1e4

/** What fills a cell's pores. Pressures [Pa] count from the outside air's at the same height. */
export interface PoreState {
  readonly saturation: Expr
  readonly effectiveSaturation: Expr
  readonly pressure: Expr
  readonly airPressure: Expr
  /** What squeezes the solution, and so gives flooded ore a little storage. */
  readonly overpressure: Expr
  /** The capillary pressure, which stays at the entry pressure in flooded ore. */
  readonly suction: Expr
  readonly liquidPermeability: Expr
  /** Its logarithm, levelled off in the driest ore. */
  readonly logPermeability: Expr
  readonly airPermeability: Expr
}

/** Picks each cell's own ore's formula. */
function oreChooser(cells: NodeSet, ores: Ores): (formula: (curves: OreCurves) => Operand) => Expr {
  const position = cells.data((cell) => ores.curvesOf(cell))
  return (formula) =>
    ores.curves.reduce(
      (others, curves, at) => select(less(position, at - 0.5), others, formula(curves)),
      ZERO,
    )
}

/**
 * One unknown for dry and flooded ore alike. Up to the pivot it is the effective saturation;
 * beyond, it goes on with the pressure, at the same slope.
 */
class Wetness {
  private readonly retention: Retention
  private readonly pivot: number
  private readonly pivotPressure: number
  private readonly slope: number

  constructor(retention: Retention) {
    this.retention = retention
    this.pivot = retention.pivot
    this.pivotPressure = this.pressureAtSaturation(this.pivot)
    this.slope = retention.slopeAt(this.pivot)
  }

  of({ se, overpressure }: { se: number; overpressure: number }): number {
    return se <= this.pivot ? se : this.atPressure(this.pressureAtSaturation(se) - overpressure)
  }

  state(w: Expr): { se: Expr; pc: Expr } {
    const { retention, pivot } = this
    const wetPressure = f`${this.pivotPressure} + ${this.slope} * (${w} - ${pivot})`
    const se = f`if(${w} > ${pivot}, ${retention.saturation(wetPressure)}, ${w})`
    return { se, pc: f`if(${w} > ${pivot}, ${wetPressure}, ${retention.capillaryPressure(se)})` }
  }

  /** Slopes jump at saturation, so an iterate that crosses it stops just on the other side. */
  advance(w: Expr, change: Expr): Expr {
    const saturated = this.atPressure(this.retention.entryPressure)
    const justUnder = this.atPressure(this.retention.nearlySaturatedPressure)
    const justOver = saturated + 0.01 * (saturated - justUnder)
    const fromUnsaturated = clamp(f`${w} + ${clamp(change, -LARGEST_CHANGE, LARGEST_CHANGE)}`, 0, justOver)
    return f`if(${w} < ${saturated}, ${fromUnsaturated}, max(${w} + ${change}, ${justUnder}))`
  }

  private atPressure(pc: number): number {
    return this.pivot + (pc - this.pivotPressure) / this.slope
  }

  private pressureAtSaturation(se: number): number {
    return evaluate(this.retention.capillaryPressure(constant(se)))
  }
}

const saturationOf = ({ residual }: OreCurves, se: Expr) => f`${residual} + ${1 - residual} * ${se}`

function permeabilities(byOre: ReturnType<typeof oreChooser>, se: (curves: OreCurves) => Expr) {
  const liquidPermeability = byOre((curves) => curves.retention.liquidPermeability(se(curves)))
  const least = byOre(({ retention }) => retention.dryPermeability)
  return {
    effectiveSaturation: byOre(se),
    liquidPermeability,
    logPermeability: f`log(${liquidPermeability} + ${least})`,
  }
}

/** Richards' assumption: the air is at the outside pressure everywhere. */
export function passiveAirState(cells: NodeSet, ores: Ores): PoreState {
  const byOre = oreChooser(cells, ores)
  const wetnesses = ores.curves.map(({ retention }) => new Wetness(retention))
  const wetness = (curves: OreCurves) => wetnesses[ores.curves.indexOf(curves)]
  const w = cells.unknown({
    initial: (cell) => wetnesses[ores.curvesOf(cell)].of(ores.initialState(cell)),
    scale: 1,
    advance: (value, change) => byOre((curves) => wetness(curves).advance(value, change)),
  })
  const states = wetnesses.map((one) => one.state(w))
  const state = (curves: OreCurves) => states[ores.curves.indexOf(curves)]
  return {
    saturation: byOre((curves) => saturationOf(curves, state(curves).se)),
    pressure: byOre((curves) => f`-${state(curves).pc}`),
    airPressure: ZERO,
    overpressure: byOre((curves) => f`max(${curves.retention.entryPressure} - ${state(curves).pc}, 0)`),
    suction: byOre((curves) => f`max(${state(curves).pc}, ${curves.retention.entryPressure})`),
    ...permeabilities(byOre, (curves) => state(curves).se),
    airPermeability: ZERO,
  }
}

/** In flooded ore the air's pressure stays an unknown: that at which air would enter. */
export function movingAirState(cells: NodeSet, ores: Ores): PoreState {
  const byOre = oreChooser(cells, ores)
  const se = cells.unknown({
    initial: (cell) => ores.initialState(cell).se,
    scale: 1,
    advance: (value, change) => clamp(f`${value} + ${clamp(change, -LARGEST_CHANGE, LARGEST_CHANGE)}`, 0, 1),
  })
  const airPressure = cells.unknown({
    initial: (cell) => ores.initialState(cell).overpressure,
    scale: AIR_PRESSURE_SCALE,
    isPressure: true,
    // Flooded ore that a new lift squeezes needs far more than the scale, so the limit grows with the pressure.
    advance: (value, change) =>
      f`${value} + ${clamp(change, f`min(${-2 * AIR_PRESSURE_SCALE}, -0.9 * ${value})`, f`max(${2 * AIR_PRESSURE_SCALE}, 3 * ${value})`)}`,
  })
  const suction = byOre(({ retention }) => retention.capillaryPressure(se))
  return {
    saturation: byOre((curves) => saturationOf(curves, se)),
    pressure: f`${airPressure} - ${suction}`,
    airPressure,
    overpressure: airPressure,
    suction,
    ...permeabilities(byOre, () => se),
    airPermeability: byOre(({ retention }) => retention.airPermeability(se)),
  }
}

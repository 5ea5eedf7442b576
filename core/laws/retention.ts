import { partialDerivative } from '../formula/derivative.ts'
import { evaluate } from '../formula/evaluate.ts'
import { clamp, constant, symbol, type Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'

/** Curves of the effective saturation se, as published. Pressures in Pa. */
export interface RetentionLaw {
  capillaryPressure(se: Expr): Expr
  /** The inverse, for pressures above `entryPressure`. */
  saturation(pc: Expr): Expr
  liquidPermeability(se: Expr): Expr
  airPermeability(se: Expr): Expr
  /** The capillary pressure at full saturation. */
  readonly entryPressure: number
  /** The saturation at which the capillary pressure changes least. */
  readonly flattest: number
}

/** van Genuchten (1980) with Mualem's permeabilities; alpha [1/Pa], n > 1. */
export function vanGenuchten(
  alpha: number,
  n: number,
  connectivity: number,
  airConnectivity: number,
): RetentionLaw {
  const m = 1 - 1 / n
  const emptied = (se: Expr) => f`(1 - ${se}^${1 / m})^${m}`
  return {
    // (se^(-1/m) - 1)^(1/n), from the powers that the permeabilities need too.
    capillaryPressure: (se) => f`(1 / ${se}^${1 / m} - 1)^${1 / n} / ${alpha}`,
    saturation: (pc) => f`(1 + (${alpha} * ${pc})^${n})^${-m}`,
    liquidPermeability: (se) => f`${se}^${connectivity} * (1 - ${emptied(se)})^2`,
    airPermeability: (se) => f`(1 - ${se})^${airConnectivity} * ${emptied(se)}^2`,
    entryPressure: 0,
    flattest: (1 + m) ** -m,
  }
}

/** Brooks and Corey (1964) with Burdine's permeabilities. */
export function brooksCorey(entryPressure: number, lambda: number): RetentionLaw {
  return {
    capillaryPressure: (se) => f`${entryPressure} * ${se}^${-1 / lambda}`,
    saturation: (pc) => f`(${pc} / ${entryPressure})^${-lambda}`,
    liquidPermeability: (se) => f`${se}^${3 + 2 / lambda}`,
    airPermeability: (se) => f`(1 - ${se})^2 * (1 - ${se}^${1 + 2 / lambda})`,
    entryPressure,
    flattest: 1,
  }
}

/** Within this of saturation the published slopes are unbounded, and the curves are drawn straight. */
const WET = 1 - 1e-4
/** Below this saturation, or beyond this suction [Pa], the curves go on straight to a finite end. */
const DRY = { saturation: 1e-3, suction: 1e8 }

/** A retention law whose curves and slopes are finite for every saturation from zero to one. */
export class Retention {
  readonly entryPressure: number
  private readonly law: RetentionLaw
  private readonly dry: number
  private readonly wetPressure: number

  constructor(law: RetentionLaw) {
    this.law = law
    this.entryPressure = law.entryPressure
    this.dry = Math.min(Math.max(DRY.saturation, this.saturationAt(DRY.suction)), 2 * WET - 1)
    this.wetPressure = evaluate(law.capillaryPressure(constant(WET)))
  }

  /** Where the saturation stops being a good unknown, and the pressure starts to be one. */
  get pivot(): number {
    return Math.min(Math.max(this.law.flattest, this.dry), 2 * WET - 1)
  }

  /** The middle of the straight stretch next to saturation. */
  get nearlySaturatedPressure(): number {
    return (this.wetPressure + this.entryPressure) / 2
  }

  /** The solution's relative permeability where the straight dry end begins. */
  get dryPermeability(): number {
    return Math.max(evaluate(this.law.liquidPermeability(constant(this.dry))), 1e-100)
  }

  /** By the published curve. */
  saturationAt(pc: number): number {
    return pc <= this.entryPressure ? 1 : evaluate(this.law.saturation(constant(pc)))
  }

  /** d pc / d se of the published curve. */
  slopeAt(se: number): number {
    const x = symbol('se')
    return evaluate(partialDerivative(x)(this.law.capillaryPressure(x)), () => se)
  }

  capillaryPressure(se: Expr): Expr {
    const drySlope = this.slopeAt(this.dry)
    const atZero = evaluate(this.law.capillaryPressure(constant(this.dry))) - drySlope * this.dry
    return this.straightened((x) => this.law.capillaryPressure(x), se, atZero, this.entryPressure)
  }

  /** The inverse of `capillaryPressure`, for all but the dry end. One at any lower pressure. */
  saturation(pc: Expr): Expr {
    const { wetPressure, entryPressure } = this
    const straight = f`1 - ${(1 - WET) / (wetPressure - entryPressure)} * max(${pc} - ${entryPressure}, 0)`
    return f`if(${pc} < ${wetPressure}, ${straight}, ${this.law.saturation(f`max(${pc}, ${wetPressure})`)})`
  }

  liquidPermeability(se: Expr): Expr {
    return this.straightened((x) => this.law.liquidPermeability(x), se, 0, 1)
  }

  airPermeability(se: Expr): Expr {
    return this.straightened((x) => this.law.airPermeability(x), se, 1, 0)
  }

  private straightened(curve: (se: Expr) => Expr, se: Expr, atZero: number, atOne: number): Expr {
    const { dry } = this
    const [atDry, atWet] = [dry, WET].map((end) => evaluate(curve(constant(end))))
    const low = f`${atZero} + ${(atDry - atZero) / dry} * ${se}`
    const high = f`${atOne} + ${(atWet - atOne) / (1 - WET)} * (1 - ${se})`
    return f`if(${se} < ${dry}, ${low}, if(${se} > ${WET}, ${high}, ${curve(clamp(se, dry, WET))}))`
  }
}

import { partialDerivative, throughArguments } from '../formula/derivative.ts'
import { clamp, max, min, multiply, ONE, power, sum, type Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'
import {
  BOUNDARY_23,
  REGION_1,
  REGION_2_IDEAL,
  REGION_2_RESIDUAL,
  REGION_4,
  REGION_5_IDEAL,
  REGION_5_RESIDUAL,
  VISCOSITY_DENSE,
  VISCOSITY_DILUTE,
  type Series,
} from './water-coefficients.ts'

/** kg/mol, K and Pa. */
export const WATER = { molarMass: 0.018015268, criticalTemperature: 647.096, criticalPressure: 22.064e6 }

/** J/kg/K, as IF97 has it. */
const R = 461.526
/** kg/m³ */
const CRITICAL_DENSITY = 322
/** Pa; where IF97 ends. */
const HIGHEST_PRESSURE = 100e6
/** K; where region 1 begins and ends. */
const LIQUID = { from: 273.15, to: 623.15 }
/** J/kg/K; continues the liquid's enthalpy beyond region 1. */
const LIQUID_HEAT_CAPACITY = 4200
/** K; region 2 fades into region 5 over this range. */
const FADE = { from: 1073.15, width: 25 }
/** Steam is followed this far beyond region 2, so that saturated steam does not sit on the kink of the limit. */
const SUPERSATURATION = 1.02
/** K; the extrapolated formulas are held below these. */
const COLDEST = { steam: 200, viscosity: 250 }

/** Terms of one power of `a` are gathered, which shortens the derivatives. */
function series(terms: Series, a: Expr, b: Expr): Expr {
  const groups = [...Map.groupBy(terms, ([I]) => I)]
  return sum(
    groups.map(([I, group]) => multiply(power(a, I), sum(group.map(([, J, n]) => multiply(n, power(b, J)))))),
  )
}

/** Pa at T [K]; IF97 region 4. It extends over supercooled water to 200 K, and stays at pc above Tc. */
export function saturationPressure(T: Expr): Expr {
  const [n1, n2, n3, n4, n5, n6, n7, n8, n9, n10] = REGION_4
  return throughArguments([clamp(T, COLDEST.steam, WATER.criticalTemperature)], (T) => {
    const theta = f`${T} + ${n9} / (${T} - ${n10})`
    const A = f`(${theta} + ${n1}) * ${theta} + ${n2}`
    const B = f`(${n3} * ${theta} + ${n4}) * ${theta} + ${n5}`
    const C = f`(${n6} * ${theta} + ${n7}) * ${theta} + ${n8}`
    return { pressure: f`1e6 * (2 * ${C} / (sqrt(${B}^2 - 4 * ${A} * ${C}) - ${B}))^4` }
  }).pressure
}

/** Pa above which steam at T [K] is in IF97's region 3, which is not modelled. For 623.15 K to 863.15 K. */
export function regionThreePressure(T: Expr): Expr {
  const [n1, n2, n3] = BOUNDARY_23
  return f`1e6 * (${n1} + ${T} * (${n2} + ${n3} * ${T}))`
}

/**
 * Density [kg/m³] and enthalpy [J/kg] at p [Pa] and T [K]; IF97 region 1. Outside it, where a cell may
 * still ask, they are those of the region's nearest edge, with the enthalpy going on linearly in T.
 */
export function liquidWater(p: Expr, T: Expr): { density: Expr; enthalpy: Expr } {
  const [pStar, TStar] = [16.53e6, 1386]
  const heldT = clamp(T, LIQUID.from, LIQUID.to)
  const heldP = clamp(p, saturationPressure(heldT), HIGHEST_PRESSURE)
  const { density, enthalpy } = throughArguments(
    [f`${heldP} / ${pStar}`, f`${TStar} / ${heldT}`],
    (pi, tau) => {
      const gibbs = series(REGION_1, f`7.1 - ${pi}`, f`${tau} - 1.222`)
      return {
        density: f`${pStar / (R * TStar)} * ${tau} / ${partialDerivative(pi)(gibbs)}`,
        enthalpy: f`${R * TStar} * ${partialDerivative(tau)(gibbs)}`,
      }
    },
  )
  return { density, enthalpy: f`${enthalpy} + ${LIQUID_HEAT_CAPACITY} * (${T} - ${heldT})` }
}

interface Steam {
  compressibility: Expr
  enthalpy: Expr
}

/** `gibbs` leaves out the ideal gas's ln π, which only adds the 1 to Z, so p may be zero. */
function steamFrom(gibbs: (pi: Expr, tau: Expr) => Expr, TStar: number, p: Expr, T: Expr): Steam {
  return throughArguments([f`${p} / 1e6`, f`${TStar} / ${T}`], (pi, tau) => {
    const energy = gibbs(pi, tau)
    return {
      compressibility: f`1 + ${pi} * ${partialDerivative(pi)(energy)}`,
      enthalpy: f`${R * TStar} * ${partialDerivative(tau)(energy)}`,
    }
  })
}

const regionTwo = (pi: Expr, tau: Expr) =>
  f`${series(REGION_2_IDEAL, ONE, tau)} + ${series(REGION_2_RESIDUAL, pi, f`${tau} - 0.5`)}`
const regionFive = (pi: Expr, tau: Expr) => series([...REGION_5_IDEAL, ...REGION_5_RESIDUAL], pi, tau)

/**
 * Z = pv/(RT) and enthalpy [J/kg] at the steam's partial pressure p [Pa] and T [K]; IF97 regions 2 and 5.
 * Beyond saturation or inside region 3, where the series diverge, p is held at that edge.
 */
export function steam(p: Expr, T: Expr): Steam {
  const heldT = max(T, COLDEST.steam)
  const edge = f`if(${T} < ${LIQUID.to}, ${saturationPressure(T)}, ${regionThreePressure(T)})`
  const heldP = clamp(p, 0, min(multiply(SUPERSATURATION, edge), HIGHEST_PRESSURE))
  const [cool, hot] = [steamFrom(regionTwo, 540, heldP, heldT), steamFrom(regionFive, 1000, heldP, heldT)]
  const along = clamp(f`(${T} - ${FADE.from}) / ${FADE.width}`, 0, 1)
  const share = f`${along}^2 * (3 - 2 * ${along})`
  const blend = (name: keyof Steam) => f`(1 - ${share}) * ${cool[name]} + ${share} * ${hot[name]}`
  return { compressibility: blend('compressibility'), enthalpy: blend('enthalpy') }
}

/** Pa·s of either phase at its density [kg/m³] and T [K]; IAPWS 2008, without the critical enhancement. */
export function waterViscosity(density: Expr, T: Expr): Expr {
  const reduced = [
    f`${density} / ${CRITICAL_DENSITY}`,
    f`${WATER.criticalTemperature} / ${max(T, COLDEST.viscosity)}`,
  ]
  return throughArguments(reduced, (delta, tau) => {
    const dilute = f`1e-4 / (sqrt(${tau}) * ${series(VISCOSITY_DILUTE, ONE, tau)})`
    const dense = series(VISCOSITY_DENSE, f`${delta} - 1`, f`${tau} - 1`)
    return { viscosity: f`${dilute} * exp(${delta} * ${dense})` }
  }).viscosity
}

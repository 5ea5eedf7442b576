import { isConstant, less, select, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { formatQuantity } from '../../formula/kinds.ts'
import { regionThreePressure } from '../../laws/water.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import { formatPath } from '../schema/input-error.ts'
import { HOTTEST_LIQUID } from './built-in-water.ts'
import type { CellState } from './cell-state.ts'
import { PLACE } from './grid-schema.ts'
import { LEAST_MOBILE_SHARE } from './rock-fluid.ts'
import type { ThermalCase } from './thermal-case.ts'

/** A saturation or mole fraction below which a phase or component is as good as absent. */
const NEGLIGIBLE = 1e-4
const FREEZING = 273.15

/** Says when the run leaves the range in which its laws hold. */
export function watchValidity(
  cells: NodeSet,
  state: CellState,
  { input, components, reservoir, rockFluid, ceiling }: ThermalCase,
): void {
  const { p, T, variables, phases } = state
  const both = (a: Expr, b: Expr) => less(0, select(a, select(b, state.isPorous, 0), 0))
  cells.watch(
    less(ceiling, p),
    (place) =>
      `The pressure in ${place} has passed ${formatQuantity(ceiling, 'pressure', input.display)}, because its fluids expand and have nowhere to go. Open a well to them, or give the rock a compressibility.`,
    true,
  )
  const rockLaws = [
    ...Object.values(reservoir.heat ?? {}),
    ...rockFluid.laws,
    ...(reservoir.permeabilityFactor ? [reservoir.permeabilityFactor] : []),
    ...(reservoir.porosity instanceof Float64Array ? [] : [reservoir.porosity]),
  ]
  for (const law of [...rockLaws, ...components.flatMap(({ laws }) => laws)]) {
    if (law.variables.every((name) => PLACE.includes(name))) continue
    const { above, atLeast, atMost, below = atMost } = law.bounds
    const value = law.of(variables)
    const margin = f`min(${value} - ${above ?? atLeast ?? 0}, ${below === undefined ? 1 : f`${below} - ${value}`})`
    cells.watch(
      less(margin, 0),
      (place) =>
        `${formatPath(law.path)} has left its range, first in ${place}. Limit its formula with min or max.`,
    )
  }

  const mobile = rockFluid.mobileShare({ T, x: variables.x, y: variables.y, z: variables.z })
  if (!isConstant(mobile)) {
    cells.watch(
      less(mobile, LEAST_MOBILE_SHARE),
      (place) =>
        `The residual saturations leave nothing that can flow in ${place}. Limit their formulas with min or max.`,
      true,
    )
  }
  if (input.rock.compressibility) {
    cells.watch(
      less(0.5, f`abs(${state.porosity} - 0.5)`),
      (place) => `rock.compressibility has taken the porosity out of the range 0 to 1, first in ${place}.`,
    )
  }
  for (const { component, fractions } of state.solids.filter((solid) => solid.fractions.size > 1)) {
    cells.watch(
      less(fractions.get(component) ?? ZERO, NEGLIGIBLE),
      (place) => `What enters the solids leaves no room for ${component.name} in ${place}. Lower k.solid.`,
      true,
    )
  }

  const gas = phases.find(({ name }) => name === 'gas')
  const hasGas = less(NEGLIGIBLE, gas?.saturation ?? ZERO)
  if (gas?.isCondensing) {
    cells.watch(
      both(hasGas, gas.isCondensing),
      (place) => `The gas in ${place} is nearly a liquid, and its density is too low.`,
    )
  }
  const water = components.find(({ isBuiltInWater }) => isBuiltInWater)
  if (water) {
    const hasLiquid = less(NEGLIGIBLE, variables.sw)
    const isDense = f`if(${variables.sw} > ${NEGLIGIBLE}, 1, ${variables[`pp.${water.name}`]} - ${regionThreePressure(T)})`
    cells.watch(
      both(less(HOTTEST_LIQUID, T), less(0, isDense)),
      (place) =>
        `Water in ${place} is near its critical point (IAPWS-IF97 region 3), where its properties are extrapolated.`,
    )
    cells.watch(
      both(hasLiquid, less(T, FREEZING)),
      (place) => `Water in ${place} is below freezing, and counts as liquid.`,
    )
    cells.watch(
      less(1e8, p),
      (place) => `The pressure in ${place} is above the 100 MPa for which water's properties hold.`,
    )
  }
  const open = f`${variables.sw} + ${variables.so} + ${variables.sg}`
  cells.watch(less(open, 0.02), (place) => `Solids have filled the pores of ${place}.`, true)
}

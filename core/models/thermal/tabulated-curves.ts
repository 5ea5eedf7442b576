import { formatNumber } from '../../formula/kinds.ts'
import type { Curves, MeasuredCurves } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import type { Law } from '../schema/scope.ts'

const SAMPLES = 400
/** The two oil curves may differ by this share at connate water. */
const OIL_SLACK = 0.01

const valueAt = (law: Law, share: number) => law.at({ sw: share, sg: share })

/** The saturation at which a curve leaves zero, after checking that it never turns back. */
function footOf(law: Law, isRising: boolean): number {
  const along = (way: number) => (isRising ? way : 1 - way)
  const values = Array.from({ length: SAMPLES + 1 }, (_, at) => {
    const share = along(at / SAMPLES)
    return law.checkedAt({ sw: share, sg: share }, ` at a saturation of ${formatNumber(share)}`)
  })
  // A table is a sum of pieces, which rounding leaves a little off zero.
  const zero = 1e-12
  if (values[0] > zero) {
    const cause = `The phase would flow where there is none: the curve is ${formatNumber(values[0])} at ${along(0)}.`
    throw new InputError(law.path, cause, 'Make it reach zero.')
  }
  const turn = values.findIndex((value, at) => value < values[at - 1] - zero)
  if (turn >= 0 || values[SAMPLES] <= zero) {
    const cause =
      turn < 0 ? 'It is zero throughout.' : `It turns back near ${formatNumber(along(turn / SAMPLES))}.`
    throw new InputError(law.path, cause, `Make it ${isRising ? 'rise' : 'fall'} with the saturation.`)
  }
  let [low, high] = [0, 1]
  while (high - low > 1e-13) {
    const middle = (low + high) / 2
    if (valueAt(law, along(middle)) > zero) high = middle
    else low = middle
  }
  return Number(along(low).toFixed(9))
}

/** The user's curves with their own end points. One that the case's phases do not need is absent. */
export function measuredCurves(laws: Partial<Curves<Law>>): MeasuredCurves {
  const water = laws.water ? footOf(laws.water, true) : 0
  const residual = {
    water,
    gas: laws.gas ? footOf(laws.gas, true) : 0,
    oilToWater: laws.oilToWater ? 1 - footOf(laws.oilToWater, false) : 0,
    oilToGas: laws.oilToGas ? 1 - water - footOf(laws.oilToGas, false) : 0,
  }
  const [inWater, inGas] = [
    laws.oilToWater && valueAt(laws.oilToWater, water),
    laws.oilToGas && valueAt(laws.oilToGas, 0),
  ]
  if (laws.oilToGas && inWater && inGas && Math.abs(inGas / inWater - 1) > OIL_SLACK) {
    throw new InputError(
      laws.oilToGas.path,
      `Without gas it is ${formatNumber(inGas)}, and oilToWater is ${formatNumber(inWater)} at connate water.`,
      "Make the two agree: Stone's model takes them for the same state.",
    )
  }
  return {
    residual,
    oilEndPoint: inWater ?? inGas ?? 1,
    curve: (name, share) => laws[name]?.of({ sw: share, sg: share }),
  }
}

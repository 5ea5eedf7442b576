import { evaluate } from '../../formula/evaluate.ts'
import { constant } from '../../formula/expression.ts'
import { inWords } from '../../formula/kinds.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import type { Law } from '../schema/scope.ts'
import type { Curve } from '../simulation.ts'
import type { ThermalCase } from './thermal-case.ts'

const POINTS = 61
/** K above the initial temperature, over which properties are drawn. */
const RISE = { withReactions: 500, without: 250 }

const spread = (from: number, to: number) =>
  Array.from({ length: POINTS }, (_, at) => from + ((to - from) * at) / (POINTS - 1))

/** `rising` displaces `falling`; a third phase, if it is water, stays at its residual. */
function permeabilityCurve({ rockFluid }: ThermalCase, rising: FluidPhase, falling: FluidPhase): Curve {
  const connate = rising !== 'water' && falling !== 'water' ? rockFluid.residualOf('water') : 0
  const at = (share: number) => {
    const shares = { water: connate, oil: 0, gas: 0, [rising]: share, [falling]: 1 - connate - share }
    return rockFluid.relativePermeabilities({
      water: constant(shares.water),
      oil: constant(shares.oil),
      gas: constant(shares.gas),
    })
  }
  return {
    title: `Relative permeability, ${rising} and ${falling}`,
    x: { label: `Saturation of ${rising}`, kind: 'share' },
    y: { label: 'Relative permeability', kind: 'number' },
    lines: [rising, falling].map((phase) => ({
      label: phase,
      points: spread(0, 1 - connate).map((share) => [share, evaluate(at(share)[phase])] as const),
    })),
  }
}

/** The relative permeabilities, and each formula of temperature at the initial pressure. */
export function thermalCurves(thermal: ThermalCase): Curve[] {
  const { phases } = thermal.rockFluid
  const pairs = phases.includes('oil')
    ? ([
        ['water', 'oil'],
        ['gas', 'oil'],
      ] as const)
    : ([['gas', 'water']] as const)
  const permeabilities = pairs
    .filter((pair) => pair.every((phase) => phases.includes(phase)))
    .map(([rising, falling]) => permeabilityCurve(thermal, rising, falling))

  const temperatures = spread(
    thermal.reference,
    thermal.reference + (thermal.reactions.length > 0 ? RISE.withReactions : RISE.without),
  )
  const laws = thermal.components
    .flatMap((component) => component.laws)
    .filter(({ variables }) => variables.includes('T'))
  const lineOf = (law: Law) => ({
    label: [law.path[1], ...law.path.slice(3)].join(', '),
    points: temperatures.map((T) => [T, law.at({ T, p: thermal.initial.pressure[0] })] as const),
  })
  const properties = [...Map.groupBy(laws, ({ path }) => String(path[2]))].map(([key, same]): Curve => {
    const words = key === 'k' ? 'equilibrium ratio' : inWords(key)
    const label = words[0].toUpperCase() + words.slice(1)
    return {
      title: `${label} at the initial pressure`,
      x: { label: 'Temperature', kind: 'temperature' },
      y: { label, kind: same[0].kind, logarithmic: key === 'k' || key === 'viscosity' },
      lines: same.map(lineOf),
    }
  })
  return [...permeabilities, ...properties]
}

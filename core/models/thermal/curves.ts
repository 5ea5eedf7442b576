import { evaluate } from '../../formula/evaluate.ts'
import { constant, isZero } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { formatQuantity, inWords } from '../../formula/kinds.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import type { Law } from '../schema/scope.ts'
import type { Curve } from '../simulation.ts'
import type { Site } from './rock-fluid.ts'
import type { ThermalCase } from './thermal-case.ts'

const POINTS = 61
/** K above the initial temperature, over which properties are drawn. */
const RISE = { withReactions: 500, without: 250 }

const spread = (from: number, to: number) =>
  Array.from({ length: POINTS }, (_, at) => from + ((to - from) * at) / (POINTS - 1))

/** `rising` displaces `falling`; a third phase, if it is water, stays at its residual. */
function displacement({ rockFluid }: ThermalCase, site: Site, rising: FluidPhase, falling: FluidPhase) {
  const connate = rising !== 'water' && falling !== 'water' ? rockFluid.residualOf('water', site) : 0
  const sharesAt = (share: number) => ({
    water: connate,
    oil: 0,
    gas: 0,
    [rising]: share,
    [falling]: 1 - connate - share,
  })
  return {
    line(label: string, phase: FluidPhase, isRetreating = false) {
      const points = spread(0, 1 - connate).map((share) => {
        const { water, oil, gas } = sharesAt(share)
        const shares = { water: constant(water), oil: constant(oil), gas: constant(gas) }
        const most = isRetreating ? constant(1 - rockFluid.residualOf('water', site)) : undefined
        return [share, evaluate(rockFluid.relativePermeabilities(shares, site, most)[phase])] as const
      })
      return { label, points }
    },
    capillary: spread(0, 1 - connate).map((share) => {
      const { water: sw, oil: so, gas: sg } = sharesAt(share)
      const drops = rockFluid.capillaryDrops({ sw, so, sg, ss: 0, T: site.T })
      const [heavier, lighter] = rising === 'water' ? [rising, falling] : [falling, rising]
      return [share, f`${drops[heavier]} - ${drops[lighter]}`] as const
    }),
  }
}

/** At the first cell; where end points move with the temperature, also when it is `hot`. */
function pairCurves(thermal: ThermalCase, rising: FluidPhase, falling: FluidPhase, hot: number): Curve[] {
  const { rockFluid, reservoir, reference, input } = thermal
  const [cool, warm] = [reference, hot].map((T) =>
    displacement(thermal, { ...reservoir.positionOf(0), T }, rising, falling),
  )
  const lines = [rising, falling].map((phase) => cool.line(phase, phase))
  if (rockFluid.hasHysteresis && rising === 'gas') lines.push(cool.line('gas, retreating', 'gas', true))
  if (rockFluid.laws.some(({ variables }) => variables.includes('T'))) {
    const when = formatQuantity(hot, 'temperature', input.display)
    lines.push(...[rising, falling].map((phase) => warm.line(`${phase} at ${when}`, phase)))
  }
  const [pair, x] = [`${rising} and ${falling}`, { label: `Saturation of ${rising}`, kind: 'share' } as const]
  const curves: Curve[] = [
    {
      title: `Relative permeability, ${pair}`,
      x,
      y: { label: 'Relative permeability', kind: 'number' },
      lines,
    },
  ]
  if (cool.capillary.every(([, value]) => isZero(value))) return curves
  const points = cool.capillary
    .map(([share, value]) => [share, evaluate(value)] as const)
    .filter(([, value]) => Number.isFinite(value))
  const y = { label: 'Capillary pressure', kind: 'pressure' } as const
  return [...curves, { title: `Capillary pressure, ${pair}`, x, y, lines: [{ label: pair, points }] }]
}

/** The relative permeabilities and capillary pressures, and each formula of temperature at the initial pressure. */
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
    .flatMap(([rising, falling]) => pairCurves(thermal, rising, falling, thermal.reference + RISE.without))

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

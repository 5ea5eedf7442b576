import { evaluate } from '../../formula/evaluate.ts'
import { constant } from '../../formula/expression.ts'
import { brooksCorey, Retention, vanGenuchten } from '../../laws/retention.ts'
import type { Scope } from '../schema/scope.ts'
import type { Curve } from '../simulation.ts'
import type { HeapInput, OreInput } from './schema.ts'

/** A retention law with what it leaves undrained. Layers that keep the ore's law share one. */
export interface OreCurves {
  readonly label: string
  readonly retention: Retention
  readonly residual: number
}

export function oreCurves(
  given: OreInput['retention'],
  label: string,
  input: Pick<HeapInput, 'gravity' | 'air'> & { solution: { density: number } },
  scope: Scope,
): OreCurves {
  const weight = input.solution.density * input.gravity
  const residual = given.residualSaturation
  if (given.law === 'brooks-corey') {
    const { value, kind } = given.entryPressure
    return {
      label,
      residual,
      retention: new Retention(brooksCorey(kind === 'length' ? value * weight : value, given.lambda)),
    }
  }
  if (given.airConnectivity !== undefined && !input.air) {
    scope.warn(
      scope.pathOf(given, 'airConnectivity'),
      'It has no effect, because without "air" the air is passive.',
    )
  }
  const alpha = given.alpha.kind === 'inverseLength' ? given.alpha.value / weight : given.alpha.value
  const law = vanGenuchten(alpha, given.n, given.connectivity, given.airConnectivity ?? 1 / 3)
  return { label, residual, retention: new Retention(law) }
}

/** The retention and permeability curves that the run will use. */
export function retentionPlots(ores: readonly OreCurves[]): Curve[] {
  const samples = Array.from({ length: 100 }, (_, at) => 0.5 - 0.5 * Math.cos((Math.PI * (at + 4)) / 103.5))
  const line = (
    ore: OreCurves,
    label: string,
    curve: 'capillaryPressure' | 'liquidPermeability' | 'airPermeability',
  ) => ({
    label,
    points: samples.map(
      (se) => [ore.residual + (1 - ore.residual) * se, evaluate(ore.retention[curve](constant(se)))] as const,
    ),
  })
  const x = { label: 'Saturation', kind: 'share' } as const
  return [
    {
      title: 'Retention',
      x,
      y: { label: 'Suction', kind: 'pressure', logarithmic: true },
      lines: ores.map((ore) => line(ore, ore.label, 'capillaryPressure')),
    },
    {
      title: 'Relative permeability',
      x,
      y: { label: 'Relative permeability', kind: 'number' },
      lines: ores.flatMap((ore) => [
        line(ore, `${ore.label}, solution`, 'liquidPermeability'),
        line(ore, `${ore.label}, air`, 'airPermeability'),
      ]),
    },
  ]
}

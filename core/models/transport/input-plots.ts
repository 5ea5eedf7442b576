import { pointAt } from '../../mesh/points.ts'
import type { Law } from '../schema/scope.ts'
import type { Curve } from '../simulation.ts'
import type { TransportCase } from './transport-case.ts'

const POINTS = 60

/** Each law against each concentration or temperature that it depends on, over the range that the case gives. */
export function inputPlots({ substances, medium, domain }: TransportCase): Curve[] {
  const place = { ...domain.named(pointAt(domain.mesh.centres, 0)), t: 0 }
  const plots = (what: string, law: Law | undefined, others: 'clean' | 'rich') =>
    substances.flatMap((substance): Curve[] => {
      const { variable, given, isHeat, scale, offset, kind } = substance
      if (!law?.variables.includes(variable)) return []
      const points = Array.from({ length: POINTS + 1 }, (_, at) => {
        const value = (isHeat ? given.low : 0) + (scale * at) / POINTS
        const state = medium.state((one) =>
          one === substance ? value : others === 'rich' && !one.isHeat ? one.scale : 0,
        )
        return [offset + value, law.at({ ...place, ...state })] as const
      })
      const [x, y] = [
        { label: variable, kind },
        { label: what, kind: law.kind },
      ]
      return [{ title: `${what} against ${variable}`, x, y, lines: [{ label: what, points }] }]
    })
  return [
    ...plots('Viscosity', medium.viscosity, 'clean'),
    ...plots('Density', medium.density, 'clean'),
    ...medium.reactions.flatMap(({ equation, rate }) => plots(`Rate of ${equation}`, rate, 'rich')),
  ]
}

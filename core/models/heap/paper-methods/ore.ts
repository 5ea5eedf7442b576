import { f } from '../../../formula/formula.ts'
import { formatNumber } from '../../../formula/kinds.ts'
import { pointAt } from '../../../mesh/points.ts'
import type { Point } from '../../../mesh/view-mesh.ts'
import type { Fluids } from '../../../schemes/fractional-flow/problem.ts'
import { InputError, type Path } from '../../schema/input-error.ts'
import type { Law, Scope } from '../../schema/scope.ts'
import { oreCurves } from '../ore-curves.ts'
import type { HeapInput } from '../schema.ts'
import type { Domain } from './domain.ts'

/** The schemes work in the effective saturation, and so in the pores that can drain. */
export interface Ore {
  readonly curves: ReturnType<typeof oreCurves>
  readonly fluids: Fluids
  /** Of all the pores, per cell. */
  readonly porosity: Float64Array
  readonly permeability: Float64Array
  readonly initialSaturation: (at: Point) => number
  /** Pa; of still outside air, from zero at height zero. */
  readonly outsidePressure: (at: Point) => number
  /** Refuses a saturation below the residual. `where` continues a sentence. */
  effective(saturation: number, path: Path, where: string): number
}

export interface OreNeeds {
  readonly airCompressibility: number
  /** x, y and z of the places where the scheme keeps a saturation. */
  readonly places: Float64Array
}

const pointsOf = (list: Float64Array) => Array.from({ length: list.length / 3 }, (_, at) => pointAt(list, at))

/** A property as a function of place, after a check of its range at the given points. */
export function checkedField(law: Law, points: readonly Point[], { place }: Domain): (at: Point) => number {
  const other = law.variables.find((name) => !['x', 'y', 'z'].includes(name))
  if (other !== undefined)
    throw new InputError(
      law.path,
      `This method cannot honour a value that depends on ${other}.`,
      'Leave that out, or use method: fv.',
    )
  if (law.variables.length === 0) {
    const value = law.checkedAt({}, '')
    return () => value
  }
  for (const [x, y, z] of points) law.checkedAt({ x, y, z }, ` at ${place([x, y, z])}`)
  return ([x, y, z]) => law.at({ x, y, z })
}

function oneOf<T>(path: Path, choices: Record<string, T | undefined>): T {
  const given = Object.values(choices).filter((choice) => choice !== undefined)
  if (given.length === 1) return given[0]
  throw new InputError(path, `It takes ${Object.keys(choices).join(' or ')}.`, 'Give one of the two.')
}

export function readOre(input: HeapInput, domain: Domain, needs: OreNeeds, scope: Scope): Ore {
  const { ore, solution, air, gravity, initial, method } = input
  if (!air) {
    throw new InputError(
      ['method'],
      `Method ${method} moves the air, and the case has none.`,
      'Add "air: {}", or use method: fv.',
    )
  }
  if (!((solution.density - air.density) * gravity > 0)) {
    const path = gravity === 0 ? ['gravity'] : ['air', 'density']
    throw new InputError(
      path,
      'The solution would not sink through the air.',
      'Check gravity, both densities and their units.',
    )
  }
  const curves = oreCurves(ore.retention, 'Ore', input, scope)
  const { retention, residual } = curves
  const weight = solution.density * gravity
  const effective = (saturation: number, path: Path, where: string) => {
    if (saturation >= residual - 1e-12) return Math.max(0, (saturation - residual) / (1 - residual))
    throw new InputError(
      path,
      `It is ${formatNumber(saturation)}${where}, below the residual saturation of ${formatNumber(residual)}.`,
      'Raise it to the residual saturation, or lower that.',
    )
  }

  const [centres, places] = [pointsOf(domain.mesh.centres), pointsOf(needs.places)]
  const inCells = (law: Law) => Float64Array.from(centres, checkedField(law, centres, domain))
  const { permeability, hydraulicConductivity } = ore
  const conduction = scope.law(oneOf(['ore'], { permeability, hydraulicConductivity }))
  const start = scope.law(oneOf(['initial'], { saturation: initial.saturation, head: initial.head }))
  const startAt = checkedField(start, places, domain)
  function initialSaturation(at: Point): number {
    const value = startAt(at)
    if (!initial.head) return effective(value, start.path, value < residual ? ` at ${domain.place(at)}` : '')
    if (value <= 0) return retention.saturationAt(-weight * value)
    throw new InputError(
      start.path,
      `The ore is flooded at ${domain.place(at)}, which method ${method} cannot carry.`,
      'Give a head below zero, or use method: fv.',
    )
  }
  places.forEach(initialSaturation)

  return {
    ...{ curves, effective, initialSaturation },
    fluids: {
      capillaryPressure: (s) => retention.capillaryPressure(s),
      saturationAt: (pc) => retention.saturationAt(pc),
      waterMobility: (s) => f`${retention.liquidPermeability(s)} / ${solution.viscosity}`,
      airMobility: (s) => f`${retention.airPermeability(s)} / ${air.viscosity}`,
      waterDensity: solution.density,
      airDensity: air.density,
      airCompressibility: needs.airCompressibility,
      gravity,
    },
    porosity: inCells(scope.law(ore.porosity)),
    permeability: inCells(conduction).map((value) =>
      permeability ? value : (value * solution.viscosity) / weight,
    ),
    outsidePressure: ([, , z]) => -air.density * gravity * z,
  }
}

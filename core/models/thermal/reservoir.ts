import type { Expr } from '../../formula/expression.ts'
import { InputError } from '../schema/input-error.ts'
import type { Law, Scope } from '../schema/scope.ts'
import { Formation } from './formation.ts'
import type { ThermalInput } from './schema.ts'

export type RockHeat = Readonly<Record<'conductivity' | 'heatCapacity', Law>>

function readRockHeat(rock: ThermalInput['rock'], scope: Scope): RockHeat {
  const [conductivity, heatCapacity] = (['conductivity', 'heatCapacity'] as const).map((key) => {
    if (rock[key]) return scope.law(rock[key])
    throw new InputError(['rock', key], `"${key}" is missing.`, 'Add it, or write "energy: isothermal".')
  })
  if (heatCapacity.variables.includes('T') && heatCapacity.variables.length > 1)
    throw new InputError(
      heatCapacity.path,
      'It varies with both temperature and place.',
      'Keep one of the two.',
    )
  return { conductivity, heatCapacity }
}

/** The grid, and the rock's properties on it. */
export class Reservoir extends Formation {
  readonly permeabilityFactor?: Law
  /** By cell, or a law that may change with the state. */
  readonly porosity: Float64Array | Law
  /** Absent in an isothermal case. */
  readonly heat?: RockHeat

  constructor({ grid, rock, energy }: ThermalInput, scope: Scope) {
    super(grid, rock.permeability, scope)
    const { porosity } = rock
    this.permeabilityFactor = rock.permeabilityFactor && scope.law(rock.permeabilityFactor)
    this.porosity = porosity.form === 'file' ? this.byCell(porosity, 'PORO') : scope.law(porosity)
    this.heat = energy === 'isothermal' ? undefined : readRockHeat(rock, scope)
    if (rock.compressibility && 'variables' in this.porosity && this.porosity.variables.includes('p')) {
      const cause = "The porosity's formula already depends on the pressure."
      throw new InputError(['rock', 'compressibility'], cause, 'Keep one of the two.')
    }
  }
}

/** The formula variables x, y and z, as a set of cells gives them. */
export function positionVariables(
  reservoir: Reservoir,
  data: (value: (cell: number) => number) => Expr,
): Record<'x' | 'y' | 'z', Expr> {
  const along = (axis: 'x' | 'y' | 'z') => data((cell) => reservoir.positionOf(cell)[axis])
  return { x: along('x'), y: along('y'), z: along('z') }
}

import type { Expr } from '../../formula/expression.ts'
import { InputError } from '../schema/input-error.ts'
import type { Law, Scope } from '../schema/scope.ts'
import { Formation } from './formation.ts'
import type { ThermalInput } from './schema.ts'

/** The grid, and the rock's properties on it. */
export class Reservoir extends Formation {
  readonly permeabilityFactor?: Law
  /** By cell, or a law that may change with the state. */
  readonly porosity: Float64Array | Law
  readonly conductivity: Law
  readonly heatCapacity: Law

  constructor({ grid, rock }: ThermalInput, scope: Scope) {
    super(grid, rock.permeability, scope)
    const { porosity } = rock
    this.permeabilityFactor = rock.permeabilityFactor && scope.law(rock.permeabilityFactor)
    this.porosity = porosity.form === 'file' ? this.byCell(porosity, 'PORO') : scope.law(porosity)
    this.conductivity = scope.law(rock.conductivity)
    this.heatCapacity = scope.law(rock.heatCapacity)
    if (rock.compressibility && 'variables' in this.porosity && this.porosity.variables.includes('p')) {
      const cause = "The porosity's formula already depends on the pressure."
      throw new InputError(['rock', 'compressibility'], cause, 'Keep one of the two.')
    }
    if (this.heatCapacity.variables.includes('T') && this.heatCapacity.variables.length > 1)
      throw new InputError(
        this.heatCapacity.path,
        'It varies with both temperature and place.',
        'Keep one of the two.',
      )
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

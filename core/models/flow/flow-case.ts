import { MAX_STREAMLINES } from '../../schemes/streamlines/tracer.ts'
import { InputError } from '../schema/input-error.ts'
import type { Law, Scope } from '../schema/scope.ts'
import { Formation } from '../thermal/formation.ts'
import { readInlets, type Inlets } from './inlets.ts'
import { checkMethod } from './methods.ts'
import { readOperator, type Operator } from './operator.ts'
import type { FlowInput } from './schema.ts'

/** A flow case with every cross-reference checked and resolved. */
export interface FlowCase extends Inlets {
  readonly input: FlowInput
  readonly formation: Formation
  readonly operator: Operator
  /** m³, m³/Pa and Pa, by cell. */
  readonly poreVolumes: Float64Array
  readonly storage: Float64Array
  readonly initial: Float64Array
  readonly isSteady: boolean
  readonly source?: Law
  readonly probes: readonly { readonly name: string; readonly cell: number }[]
}

export function readFlowCase(input: FlowInput, scope: Scope): FlowCase {
  const formation = new Formation({ ...input.grid, stencil: 'five-point' }, input.rock.permeability, scope)
  const { grid } = formation
  const operator = readOperator(input, formation, scope)
  checkMethod(input, operator.stencil(), scope)
  if (input.streamlines !== undefined && (!input.grid.size || input.streamlines > MAX_STREAMLINES)) {
    throw new InputError(
      ['streamlines'],
      `Up to ${MAX_STREAMLINES} lines are traced, in a box.`,
      'Ask for fewer, or remove it.',
    )
  }
  const poreVolumes = formation
    .byCell(input.rock.porosity, 'PORO')
    .map((porosity, cell) => porosity * grid.volumes[cell])
  const compressibility = input.fluid.compressibility + input.rock.compressibility
  const source = input.source && scope.law(input.source)
  if (source) formation.tabulated(source, () => ({ t: 0 }))
  const probes = Object.entries(input.probes ?? {}).map(([name, [i, j, k]]) => {
    const cell = grid.cellAt(i - 1, j - 1, k - 1)
    if (cell >= 0) return { name, cell }
    throw new InputError(
      ['probes', name],
      'The cell lies outside the grid.',
      `Count from 1 up to [${grid.counts.join(', ')}].`,
    )
  })
  return {
    ...{ input, formation, operator, poreVolumes, source, probes },
    ...readInlets(input, formation, scope),
    storage: poreVolumes.map((volume) => volume * compressibility),
    initial: formation.byCell(input.initial.pressure),
    isSteady: compressibility === 0,
  }
}

import { productOf } from '../../maths/sums.ts'
import { refuseIf } from '../refusal.ts'
import type { Path } from '../schema/input-error.ts'
import { checkOnePerAxis } from './read-structure.ts'
import { TENSORS, type UnitCellInput } from './schema.ts'

export const MAX_ELEMENTS = 1_100_000

export function checkCoarsening(input: UnitCellInput, by: readonly number[]): void {
  const { geometry, rock, numerics } = input
  checkOnePerAxis(['coarsen', 'by'], by, geometry.cells.length)
  by.forEach((each, k) => {
    const cells = geometry.cells[k]
    refuseIf(
      cells % each,
      ['coarsen', 'by', k],
      `${cells} cells do not make whole blocks of ${each}.`,
      `Give a number that divides ${cells}.`,
    )
  })
  refuseIf(!rock.permeability, ['rock'], 'There is no permeability to coarsen.', 'Add it.')
  const others: [Path, unknown][] = [
    ...(['boundary', 'flow', 'cycle', 'correctors'] as const).map((key): [Path, unknown] => [
      [key],
      input[key],
    ]),
    ...(['conductivity', 'heatCapacity', 'diffusivity', 'retardation'] as const).map(
      (key): [Path, unknown] => [['rock', key], rock[key]],
    ),
    ...Object.keys(rock.permeability ?? {}).map((key): [Path, unknown] => [
      ['rock', 'permeability', key],
      /^([xyz])(?!\1)[xyz]$/.test(key),
    ]),
    [['numerics', 'refine'], numerics.refine],
  ]
  for (const [path, given] of others)
    refuseIf(
      given,
      path,
      'Coarsening takes only a porosity, and a permeability along each axis.',
      'Remove it, or remove coarsen.',
    )
}

export function checkNeeds({ rock, flow, cycle, boundary = 'periodic', geometry }: UnitCellInput): void {
  refuseIf(
    TENSORS.every((name) => !rock[name]),
    ['rock'],
    'There is nothing to average.',
    'Give a permeability, a conductivity or a diffusivity.',
  )
  refuseIf(
    rock.diffusivity && !rock.porosity,
    ['rock'],
    'A diffusivity in the pores needs a porosity.',
    'Add porosity; 1 for an open fluid.',
  )
  refuseIf(
    rock.retardation && !rock.diffusivity,
    ['rock', 'retardation'],
    'There is no solute to retard.',
    'Add rock.diffusivity, or remove it.',
  )
  refuseIf(
    cycle && cycle.steps < 8,
    ['cycle', 'steps'],
    'So few steps cannot follow a cycle.',
    'Give 8 or more.',
  )
  refuseIf(
    cycle && cycle.steps * productOf(geometry.cells) > 10 * MAX_ELEMENTS,
    ['cycle', 'steps'],
    'So many states would not fit in memory.',
    'Give fewer steps or cells.',
  )
  if (!flow) return
  for (const key of ['mean', 'velocity'] as const)
    checkOnePerAxis(['flow', key], flow[key], geometry.cells.length)
  refuseIf(
    !flow.mean === !flow.velocity,
    ['flow'],
    'A flow takes a mean or a velocity.',
    'Give one of the two.',
  )
  refuseIf(
    flow.mean && !rock.permeability,
    ['flow', 'mean'],
    'No permeability shares out the flow.',
    'Add rock.permeability.',
  )
  refuseIf(cycle, ['cycle'], 'A cell with a flow must be steady.', 'Remove the cycle or the flow.')
  refuseIf(boundary !== 'periodic', ['boundary'], 'A cell with a flow must be periodic.', 'Remove this key.')
  refuseIf(
    !rock.diffusivity && !flow.heatCapacity,
    ['flow'],
    'The flow carries nothing.',
    'Add rock.diffusivity for a solute, or flow.heatCapacity for heat.',
  )
  refuseIf(
    flow.heatCapacity && !(rock.conductivity && rock.heatCapacity),
    ['flow', 'heatCapacity'],
    "A heat front needs the rock's properties too.",
    'Add rock.conductivity and rock.heatCapacity.',
  )
}

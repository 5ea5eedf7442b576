import { formatQuantity } from '../../formula/kinds.ts'
import { Arena } from '../../kernels/arena.ts'
import { arithmeticMean } from '../../maths/sums.ts'
import { blocksOf, coarsened } from '../../schemes/cells/coarsening.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import { Breakdown } from '../../schemes/lattice/matrix.ts'
import type { Figure, Output } from '../simulation.ts'
import type { CellCase } from './cell-case.ts'
import { FormulaMap } from './formula-map.ts'
import type { Job, Results } from './results.ts'
import type { UnitCellInput } from './schema.ts'

type Coarsening = NonNullable<UnitCellInput['coarsen']>

const WORRYING_MISS = 0.15
const PASSED = {
  coarse: 'the blocks',
  local: 'unmatched blocks',
  arithmetic: 'arithmetic means',
  harmonic: 'harmonic means',
}
const along = (axis: number) => `permeability.${AXES[axis].repeat(2)}`

function run(cellCase: CellCase, { by, match }: Coarsening): Results {
  const { period, counts, scalars } = cellCase
  const { rows = [], normal } = cellCase.tensors.permeability ?? {}
  const arena = new Arena()
  const map = new FormulaMap(arena, cellCase, counts, 'centre')
  const fine = rows.map((row, axis) => map.of(row[axis]))
  if (!fine.every((values) => values.every((value) => value > 0)))
    throw new Breakdown('In some cell the permeability is not above zero. Check its formula.')
  const { blocks, flows, passed } = coarsened(arena, { size: period, counts }, fine, by, match === 'flow')
  const fields = new Map<string, Float64Array>(blocks.map((values, axis) => [along(axis), values]))
  for (const [name, formula] of [
    [along(2), normal],
    ['porosity', scalars.porosity],
  ] as const)
    if (formula) fields.set(name, Float64Array.from(blocksOf(map.of(formula), counts, by), arithmeticMean))
  return {
    fields,
    figures: flows.flatMap(({ outflow }, axis): Figure[] => [
      {
        name: along(axis),
        label: `Permeability of the fine grid along ${AXES[axis]}`,
        kind: 'permeability',
        value: outflow,
      },
      ...Object.entries(passed).map(([key, shares]): Figure => ({
        name: `flow.${AXES[axis]}.${key}`,
        label: `Its flow along ${AXES[axis]} passed by ${PASSED[key as keyof typeof PASSED]}`,
        kind: 'share',
        value: shares[axis],
      })),
    ]),
    balances: flows.map(({ inflow, outflow }, axis) => ({
      ...{
        name: `flow.${AXES[axis]}`,
        label: `Flow along ${AXES[axis]}, per unit gradient`,
        kind: 'permeability',
      },
      ...{
        initial: 0,
        gained: inflow,
        lost: outflow,
        final: 0,
        relativeError: Math.abs(inflow / outflow - 1),
      },
    })),
    warnings: passed.coarse.flatMap((share, axis) =>
      Math.abs(share - 1) <= WORRYING_MISS
        ? []
        : [
            `Along ${AXES[axis]} the blocks pass ${formatQuantity(share, 'share', 'metric')} of the fine grid's flow. Take smaller blocks${match === 'flow' ? '' : ', or match the flow'}.`,
          ],
    ),
  }
}

/** A permeability and a porosity for each block of a fine grid. */
export function blocks(cellCase: CellCase, coarsen: Coarsening): Job {
  const axes = cellCase.tensors.permeability?.normal ? AXES : AXES.slice(0, cellCase.counts.length)
  const porosity: Output[] = cellCase.scalars.porosity
    ? [{ name: 'porosity', label: 'Porosity', kind: 'share' }]
    : []
  return {
    counts: cellCase.counts.map((count, axis) => count / coarsen.by[axis]),
    fields: [
      ...axes.map((name, axis): Output => ({
        name: along(axis),
        label: `Permeability along ${name}`,
        kind: 'permeability',
      })),
      ...porosity,
    ],
    run: () => run(cellCase, coarsen),
  }
}

import { less, multiply, select, symbol, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { formatNumber, formatQuantity, type Kind } from '../../formula/kinds.ts'
import { Arena } from '../../kernels/arena.ts'
import { upTo } from '../../maths/indices.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import { interpolation } from '../../schemes/lattice/interpolation.ts'
import { Breakdown } from '../../schemes/lattice/matrix.ts'
import type { Figure, Output } from '../simulation.ts'
import type { CellCase } from './cell-case.ts'
import { boundFigures, errorOf, frontFigures, labelOf, tensorFigures, upperEntries } from './cell-figures.ts'
import { KINDS, solveCellCase, type Solved } from './cell-solutions.ts'
import { FormulaMap } from './formula-map.ts'
import { placesOf } from './lattice-view.ts'
import { nodeBalance, type Job, type Results } from './results.ts'
import { SCALARS, TENSORS } from './schema.ts'

const WORRYING_ERROR = 0.05
const SCALAR_KINDS = {
  porosity: 'share',
  heatCapacity: 'volumetricHeat',
  retardation: 'number',
} satisfies Record<string, Kind>

interface Mapped extends Output {
  read(map: FormulaMap, solved: readonly Solved[]): Float64Array
}

function correctorFields(
  { input, period, counts }: CellCase,
  name: Solved['name'],
  hasSecond: boolean,
): Mapped[] {
  const field = (part: string, kind: Kind, nodal: (one: Solved) => Float64Array): Mapped => ({
    ...{
      name: `${name}.corrector.${part}`,
      label: `Corrector ${part} of the ${labelOf(name).toLowerCase()}`,
      kind,
    },
    read(_, solved) {
      const [one] = solved.filter((other) => other.name === name)
      return interpolation(
        one.box.space,
        placesOf({ size: period, counts }, 'centres', [...one.box.margin]),
      )(nodal(one))
    },
  })
  if (!input.correctors) return []
  const first = period.map((_, j) => field(AXES[j], 'length', ({ cell }) => cell.correctors[0].first[j]))
  // A mixed derivative meets the correctors of both its orders.
  const second = upperEntries(period.length).map(([i, j]) =>
    field(AXES[i] + AXES[j], 'area', ({ cell }) => {
      const all = cell.correctors[0].second ?? []
      return i === j ? all[i][i] : all[i][j].map((value, node) => value + all[j][i][node])
    }),
  )
  return hasSecond && input.correctors === 'second' ? [...first, ...second] : first
}

function fieldsOf(cellCase: CellCase): Mapped[] {
  const { tensors, scalars, input } = cellCase
  const given = (name: string, kind: Kind, formula: Expr, label = labelOf(name)): Mapped => ({
    name,
    label,
    kind,
    read: (map) => map.of(formula),
  })
  const present = TENSORS.flatMap((name) =>
    tensors[name] ? [{ name, diagonal: tensors[name].rows.map((row, k) => row[k]) }] : [],
  )
  return [
    ...present.flatMap(({ name, diagonal }) =>
      new Set(diagonal).size === 1
        ? [given(name, KINDS[name], diagonal[0])]
        : diagonal.map((part, k) =>
            given(`${name}.${AXES[k].repeat(2)}`, KINDS[name], part, `${labelOf(name)} ${AXES[k].repeat(2)}`),
          ),
    ),
    ...SCALARS.flatMap((name) => (scalars[name] ? [given(name, SCALAR_KINDS[name], scalars[name])] : [])),
    ...present.flatMap(({ name }) => correctorFields(cellCase, name, true)),
    ...(input.flow && tensors.diffusivity ? correctorFields(cellCase, 'dispersion', false) : []),
    ...(input.flow?.heatCapacity ? correctorFields(cellCase, 'heatDispersion', false) : []),
  ]
}

function meanFigures({ scalars, materials = 0 }: CellCase, { meanOf }: FormulaMap): Figure[] {
  const { porosity, retardation } = scalars
  const means = SCALARS.flatMap((name): Figure[] => {
    if (!scalars[name]) return []
    // What is held counts by the pores that hold it.
    const value =
      name === 'retardation' && porosity && retardation
        ? meanOf(multiply(porosity, retardation)) / meanOf(porosity)
        : meanOf(scalars[name])
    return [{ name, label: `Mean ${labelOf(name).toLowerCase()}`, kind: SCALAR_KINDS[name], value }]
  })
  const shares = upTo(materials <= 8 ? materials : 0)
    .slice(1)
    .map((at): Figure => ({
      ...{ name: `material.${at + 1}`, label: `Share of material ${at + 1}`, kind: 'share' },
      value: meanOf(select(less(f`abs(${symbol('structure')} - ${at + 1})`, 0.5), 1, 0)),
    }))
  return [...means, ...shares]
}

/** The same problems on meshes a quarter and half as fine, or nothing if those are too coarse to solve. */
function coarserLevels(cellCase: CellCase): Solved[][] | undefined {
  if (Math.max(...cellCase.counts) < 8) return undefined
  try {
    return [4, 2].map((ratio) => {
      const [arena, counts] = [new Arena(), cellCase.counts.map((count) => Math.ceil(count / ratio))]
      return solveCellCase(arena, cellCase, counts, new FormulaMap(arena, cellCase, counts, 'gauss').meanOf)
    })
  } catch (error) {
    if (error instanceof Breakdown) return undefined
    throw error
  }
}

function run(cellCase: CellCase, fields: readonly Mapped[]): Results {
  const { input, counts } = cellCase
  const arena = new Arena()
  const map = new FormulaMap(arena, cellCase, counts, 'gauss')
  const solved = solveCellCase(arena, cellCase, counts, map.meanOf)
  const coarser = coarserLevels(cellCase)
  const warnings = coarser ? [] : ['The mesh is too coarse for an estimate of its error. Give more cells.']
  const figures = solved.flatMap((one, at) => {
    const label = labelOf(one.name)
    const error = coarser && errorOf([...coarser.map((level) => level[at]), one])
    if (error !== undefined && !(error <= WORRYING_ERROR))
      warnings.push(
        `${label}: the mesh may leave an error of ${formatQuantity(error, 'share', 'metric')}. Give more cells, or raise numerics.refine.`,
      )
    if (one.flow && one.flow.peclet > 2)
      warnings.push(
        `${label}: an element's Péclet number reaches ${formatNumber(one.flow.peclet, 2)}. Check that more cells change little.`,
      )
    return [
      ...tensorFigures(one, cellCase, map.meanOf),
      ...(one.flow
        ? frontFigures(one, solved[at - 1], one.name === 'dispersion' ? 1 : (input.flow?.heatCapacity ?? NaN))
        : []),
      ...(error === undefined
        ? []
        : [
            {
              name: `${one.name}.error`,
              label: `${label}, estimated error`,
              kind: 'share',
              value: error,
            } as const,
          ]),
    ]
  })
  const still = solved.filter(({ flow }) => !flow)
  return {
    fields: new Map(fields.map((field) => [field.name, field.read(map, solved)])),
    figures: [...figures, ...meanFigures(cellCase, map), ...still.flatMap(boundFigures)],
    balances: still.map(({ name, box }) =>
      nodeBalance(name, `Flow through the nodes, for the ${name}`, box.ledger),
    ),
    warnings,
  }
}

/** One effective value of each property for the whole cell. */
export function averaging(cellCase: CellCase): Job {
  const fields = fieldsOf(cellCase)
  return {
    counts: cellCase.counts,
    fields: fields.map(({ name, label, kind }) => ({ name, label, kind })),
    run: () => run(cellCase, fields),
  }
}

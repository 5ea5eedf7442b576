import { multiply, symbol, type Expr } from '../../formula/expression.ts'
import { ValueError } from '../../formula/value-error.ts'
import { indicesOf } from '../../maths/indices.ts'
import { productOf } from '../../maths/sums.ts'
import { AXES, FAST_AXES, PHASE } from '../../schemes/cells/medium.ts'
import type { Structure } from '../../schemes/cells/structures.ts'
import { variablesOf } from '../../schemes/lattice/sampler.ts'
import { refuseIf } from '../refusal.ts'
import type { FileSource, Property } from '../schema/property.ts'
import { checkBounds } from '../schema/reading.ts'
import type { Scope } from '../schema/scope.ts'
import { RockFiles } from '../thermal/rock-files.ts'
import { FineProperties } from './fine-properties.ts'
import { inWorld, upsideDown, worldAxes } from './orientation.ts'
import { SCALARS, TENSORS, type UnitCellInput } from './schema.ts'
import { checkCoarsening, checkNeeds, MAX_ELEMENTS } from './suitability.ts'

/** A unit-cell case with its properties as formulas of the fast variables. */
export interface CellCase {
  readonly input: UnitCellInput
  readonly period: readonly number[]
  /** Of elements. */
  readonly counts: readonly number[]
  readonly structures: Readonly<Record<string, Structure>>
  readonly materials?: number
  readonly tensors: Partial<Record<(typeof TENSORS)[number], { rows: Expr[][]; normal?: Expr }>>
  readonly scalars: Partial<Record<(typeof SCALARS)[number], Expr>>
  readonly velocity?: readonly Expr[]
}

function arrayReader({ geometry }: UnitCellInput, files: RockFiles, scope: Scope) {
  const counts = inWorld(geometry, geometry.cells, 1)
  return (property: Property & FileSource, part?: string): Structure => {
    const { file, factor, kind, rules } = property
    const axis = AXES.findIndex((name) => part === name + name)
    const usual =
      kind === 'permeability' && axis >= 0
        ? `PERM${'XYZ'[worldAxes(geometry)[axis]]}`
        : kind === 'share'
          ? 'PORO'
          : undefined
    const keyword = property.keyword?.toUpperCase() ?? usual
    if (keyword === undefined || keyword === 'COORD' || keyword === 'ZCORN')
      throw new ValueError('It names no array with a value for each cell.', 'Name one under "keyword".')
    files.open(file, scope.pathOf(property), counts)
    const values = files.array(file, keyword).map((value) => factor * value)
    const { above = -Infinity, atLeast = -Infinity, atMost = Infinity } = rules.bounds ?? {}
    const bad = values.findIndex((value) => !(value > above && value >= atLeast && value <= atMost))
    if (bad >= 0)
      checkBounds(
        values[bad],
        kind,
        rules.bounds ?? {},
        ` in cell [${indicesOf(bad, counts)
          .map((index) => index + 1)
          .join(', ')}] of ${keyword}`,
      )
    return { type: 'grid', values: upsideDown(values, counts), counts: geometry.cells }
  }
}

export const isCycling = (formulas: readonly Expr[]): boolean => variablesOf(formulas).includes(PHASE)

export function readCellCase(input: UnitCellInput, scope: Scope): CellCase {
  const { geometry, rock, cycle, coarsen } = input
  const period = geometry.size
  const counts = geometry.cells.map((cells) => cells * (input.numerics.refine ?? 1))
  const elements = productOf(counts) * (input.boundary === 'oversampled' ? 2 ** counts.length : 1)
  refuseIf(
    elements > MAX_ELEMENTS,
    ['geometry', 'cells'],
    `That makes ${elements} elements, and the limit is ${MAX_ELEMENTS}.`,
    'Give fewer cells.',
  )
  if (coarsen) checkCoarsening(input, coarsen.by)
  checkNeeds(input)

  const files = new RockFiles(scope)
  const places = period.map((length, k) => [AXES[k], multiply(length, symbol(FAST_AXES[k]))] as const)
  const properties = new FineProperties(scope, {
    period,
    structure: input.structure,
    bindings: { ...Object.fromEntries(places), ...(cycle && { t: multiply(cycle.period, symbol(PHASE)) }) },
    trial: (random) => ({ [PHASE]: random() }),
    readArray: arrayReader(input, files, scope),
  })
  const tensors: CellCase['tensors'] = {}
  const scalars: CellCase['scalars'] = {}
  for (const name of TENSORS)
    if (rock[name]) tensors[name] = properties.tensor(rock[name], period.length === 2)
  for (const name of SCALARS) if (rock[name]) scalars[name] = properties.scalar(rock[name])
  const velocity = input.flow?.velocity?.map((part) => properties.scalar(part))
  for (const name of TENSORS) {
    const isSymmetric =
      tensors[name]?.rows.every((row, i, rows) => row.every((part, j) => part === rows[j][i])) ?? true
    refuseIf(!isSymmetric, ['rock', name], "A rock's tensor is symmetric.", 'Give each cross term once.')
  }
  const cycles = (name: (typeof TENSORS)[number]) => isCycling(tensors[name]?.rows.flat() ?? [])
  refuseIf(
    cycle && !TENSORS.some(cycles),
    ['cycle'],
    'Nothing varies in time.',
    'Use t in the conductivity or the diffusivity, or remove the cycle.',
  )
  refuseIf(
    cycles('conductivity') && !rock.heatCapacity,
    ['rock'],
    'Conduction in a cycle needs a heat capacity.',
    'Add heatCapacity.',
  )
  properties.checkStructure(
    period.map((length, k) => length / counts[k]),
    ['geometry', 'cells'],
  )
  files.warnOfUnusedArrays()
  return {
    input,
    period,
    counts,
    tensors,
    scalars,
    velocity,
    structures: properties.structures,
    materials: properties.fine?.materials,
  }
}

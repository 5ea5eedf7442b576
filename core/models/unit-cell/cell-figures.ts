import { multiply, type Expr } from '../../formula/expression.ts'
import { capitalised, inWords, type Kind } from '../../formula/kinds.ts'
import { upTo } from '../../maths/indices.ts'
import { applied, meanTensor } from '../../maths/small-tensors.ts'
import { scalarProduct } from '../../maths/sums.ts'
import { dualBound, refinementError, wienerBounds } from '../../schemes/cells/bounds.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import type { Figure } from '../simulation.ts'
import type { CellCase } from './cell-case.ts'
import { KINDS, weightsOf, type Solved } from './cell-solutions.ts'

export const labelOf = (name: string): string => capitalised(inWords(name))

/** Index pairs of a symmetric tensor, by rows. */
export const upperEntries = (dimension: number): [number, number][] =>
  upTo(dimension).flatMap((i) =>
    upTo(dimension)
      .slice(i)
      .map((j): [number, number] => [i, j]),
  )

/** Cross terms below this share of the diagonal are what the linear solver leaves. */
const ROUNDING = 1e-9

const scaleOf = ({ tensor }: Solved, i: number, j: number) => Math.sqrt(tensor[i][i] * tensor[j][j])

/** The estimated error of the worst entry, as a share of its diagonal, from meshes that halve. */
export function errorOf(levels: readonly Solved[]): number {
  const finest = levels[levels.length - 1]
  // A direction in which nothing spreads has no scale of its own.
  const least = ROUNDING * Math.max(...finest.tensor.flat())
  return Math.max(
    ...upperEntries(finest.tensor.length).map(
      ([i, j]) =>
        refinementError(levels.map(({ tensor }) => tensor[i][j])) / Math.max(least, scaleOf(finest, i, j)),
    ),
  )
}

export function tensorFigures(
  solved: Solved,
  cellCase: CellCase,
  meanOf: (formula: Expr) => number,
): Figure[] {
  const { name, tensor, scale } = solved
  const figure = (part: string, value: number): Figure => ({
    name: `${name}.${part}`,
    label: `${labelOf(name)} ${part}`,
    kind: KINDS[name],
    value,
  })
  const normal =
    name === 'dispersion' || name === 'heatDispersion' ? undefined : cellCase.tensors[name]?.normal
  return [
    ...upperEntries(tensor.length).map(([i, j]) =>
      figure(AXES[i] + AXES[j], Math.abs(tensor[i][j]) < ROUNDING * scaleOf(solved, i, j) ? 0 : tensor[i][j]),
    ),
    // A plane structure goes on unchanged at right angles to it, so there its parts conduct side by side.
    ...(normal ? [figure('zz', scale * meanOf(multiply(weightsOf(cellCase, name).factor, normal)))] : []),
  ]
}

export function boundFigures({ name, box, phases, scale }: Solved): Figure[] {
  const bounds = upTo(phases).map((phase) => wienerBounds(box, box.sample(phase / phases)))
  const isDual = box.axes.length === 2 && box.options.boundary === 'periodic' && phases === 1
  const lower = isDual ? dualBound(box, box.sample()) : meanTensor(bounds.map((one) => one.lower))
  const upper = meanTensor(bounds.map((one) => one.upper))
  return box.axes.flatMap((k) =>
    (['lower', 'upper'] as const).map((side) => ({
      name: `${name}.${AXES[k].repeat(2)}.${side}`,
      label: `${labelOf(name)} ${AXES[k].repeat(2)}, ${side} bound`,
      kind: KINDS[name],
      value: scale * { lower, upper }[side][k][k],
    })),
  )
}

/** The speed of a front, and the dispersivities that give the same spreading at this flow. */
export function frontFigures(
  { name, cell, tensor, scale, flow }: Solved,
  still: Solved,
  perVolume: number,
): Figure[] {
  const [speed, spread] =
    name === 'dispersion' ? ['frontSpeed', 'dispersivity'] : ['heatFrontSpeed', 'heatDispersivity']
  const figure = (key: string, part: string, kind: Kind, value: number): Figure => ({
    name: `${key}.${part}`,
    label: `${labelOf(key)}, ${part}`,
    kind,
    value,
  })
  const size = Math.hypot(...cell.b)
  const speeds = cell.b.map((part, k) =>
    figure(speed, AXES[k], 'speed', Math.abs(part) < ROUNDING * size ? 0 : part / cell.k),
  )
  const flux = Math.hypot(...(flow?.mean ?? []))
  const diffusive = Math.min(...still.tensor.map((row, k) => row[k])) / Math.max(...still.box.options.size)
  if (!flow || scale * perVolume * flux <= 1e-6 * diffusive) return speeds
  const along = flow.mean.map((part) => part / flux)
  const added = tensor.map((row, i) =>
    row.map((part, j) => (part - still.tensor[i][j]) / (scale * perVolume * flux)),
  )
  const longitudinal = scalarProduct(along, applied(added, along))
  const transverse = (added.reduce((trace, row, k) => trace + row[k], 0) - longitudinal) / (added.length - 1)
  return [
    ...speeds,
    figure(spread, 'longitudinal', 'length', longitudinal),
    figure(
      spread,
      'transverse',
      'length',
      Math.abs(transverse) < ROUNDING * Math.abs(longitudinal) ? 0 : transverse,
    ),
  ]
}

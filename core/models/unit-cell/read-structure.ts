import { formatQuantity } from '../../formula/kinds.ts'
import { productOf, totalOf } from '../../maths/sums.ts'
import { isWhole } from '../../schemes/cells/cell-problems.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import { logNormal, logNormalGrid, lumps } from '../../schemes/cells/random-structures.ts'
import type { Structure } from '../../schemes/cells/structures.ts'
import { InputError, located, type Path } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { readPng } from './png.ts'
import type { StructureInput } from './structure-schema.ts'

const MAX_LUMPS = 50_000
const MAX_NOISE_POINTS = 4e6

export interface FineStructure {
  readonly structure: Structure
  /** None, for a field that varies smoothly. */
  readonly materials?: number
  /** m, the size along each axis of the smallest feature, where that is known. */
  readonly finest: readonly number[]
}

export function checkOnePerAxis(path: Path, list: readonly unknown[] | undefined, dimension: number): void {
  if (list && list.length !== dimension)
    throw new InputError(
      path,
      `The list has ${list.length} entries, for ${dimension} ${dimension > 1 ? 'axes' : 'axis'}.`,
      `Give one for each of ${AXES.slice(0, dimension).join(', ')}.`,
    )
}

type Of<Type> = Extract<StructureInput, { type: Type }>
const refusal = (key: string, cause: string, mend: string) => new InputError(['structure', key], cause, mend)

function readLayers({ thicknesses, across }: Of<'layers'>, period: readonly number[]): FineStructure {
  const axis = across ? AXES.indexOf(across) : period.length - 1
  if (axis >= period.length)
    throw refusal('across', `The cell has no ${across} axis.`, 'Name one that it has.')
  const stack = totalOf(thicknesses)
  if (!isWhole(period[axis] / stack)) {
    const [layers, cell] = [stack, period[axis]].map((length) => formatQuantity(length, 'length', 'si'))
    throw refusal(
      'thicknesses',
      `The layers add up to ${layers}, and the cell is ${cell} across.`,
      'Make the cell a whole number of stacks.',
    )
  }
  return {
    structure: { type: 'layers', thicknesses, axis, stacks: Math.round(period[axis] / stack) },
    materials: thicknesses.length,
    finest: period.map((_, k) => (k === axis ? Math.min(...thicknesses) : Infinity)),
  }
}

function readLumps(
  { diameter, share, seed }: Of<'lumps'>,
  period: readonly number[],
  scope: Scope,
): FineStructure {
  const radii = period.map((length) => diameter / 2 / length)
  const each = [2, Math.PI, (4 * Math.PI) / 3][period.length - 1] * productOf(radii)
  const count = Math.round(share / each)
  if (count < 1 || radii.some((radius) => radius > 0.5))
    throw refusal(
      'diameter',
      'The cell is too small for such a lump.',
      'Enlarge the cell, or shrink the lumps.',
    )
  if (count > MAX_LUMPS)
    throw refusal(
      'diameter',
      `The cell would hold more than ${MAX_LUMPS} lumps.`,
      'Shrink the cell: some hundreds are enough.',
    )
  const structure = lumps(count, radii, seed)
  if (!structure)
    throw refusal(
      'share',
      'The lumps jam before they fill so much.',
      'Give a smaller share, or a picture of the packing.',
    )
  if (Math.abs(count * each - share) > 0.02 * share)
    scope.warn(
      ['structure', 'share'],
      `With a whole number of lumps it is ${formatQuantity(count * each, 'share', 'metric')}.`,
    )
  return { structure, materials: 2, finest: period.map(() => diameter) }
}

function readLogNormal(
  { deviation, correlation, seed }: Of<'log-normal'>,
  period: readonly number[],
): FineStructure {
  checkOnePerAxis(['structure', 'correlation'], correlation, period.length)
  const lengths = correlation.map((length, k) => length / period[k])
  if (lengths.some((share) => share > 0.25))
    throw refusal(
      'correlation',
      'A length is above a quarter of the cell.',
      'Enlarge the cell, so that it is a fair sample.',
    )
  if (productOf(logNormalGrid(lengths)) > MAX_NOISE_POINTS)
    throw refusal(
      'correlation',
      'The cell holds too many of these lengths.',
      'Shrink the cell, or lengthen them.',
    )
  return { structure: logNormal(deviation, lengths, seed), finest: correlation }
}

function readImage({ file, materials }: Of<'image'>, period: readonly number[], scope: Scope): FineStructure {
  if (period.length !== 2) throw refusal('type', 'A picture fills a plane cell.', 'Use a rectangle.')
  const { width, height, greys } = located(['structure', 'file'], () => readPng(file, scope.readFile(file)))
  const values = greys.map((grey) => 1 + Math.min(materials - 1, Math.floor(grey * materials)))
  if (values.every((material) => material === values[0]))
    scope.warn(
      ['structure', 'file'],
      `All of ${file} is material ${values[0]}. Raise its contrast, or give more materials.`,
    )
  if (Math.abs((width * period[1]) / (height * period[0]) - 1) > 0.02)
    scope.warn(
      ['structure', 'file'],
      `Its ${width} by ${height} pixels are stretched to the shape of the cell.`,
    )
  return {
    structure: { type: 'grid', values, counts: [width, height] },
    materials,
    finest: [Infinity, Infinity],
  }
}

export function readStructure(input: StructureInput, period: readonly number[], scope: Scope): FineStructure {
  if (input.type === 'layers') return readLayers(input, period)
  if (input.type === 'log-normal') return readLogNormal(input, period)
  return input.type === 'lumps' ? readLumps(input, period, scope) : readImage(input, period, scope)
}

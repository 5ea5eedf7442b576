import { formatQuantity } from '../../formula/kinds.ts'
import { centreOf, MAX_CELLS } from '../../mesh/cell-mesh.ts'
import { sectionMesh, type Section } from '../../mesh/section.ts'
import type { Marker } from '../../mesh/view-mesh.ts'
import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import type { HeapInput } from './schema.ts'

/** Lengths that differ by less than this share of the height are equal but for rounding in the case. */
const SLACK = 1e-3

export interface HeapGeometry {
  readonly mesh: Section
  /** From zero at the top. */
  layerOf(cell: number): number
  /** Continues a sentence after "in". */
  readonly place: (cell: number) => string
  readonly probes: readonly { readonly name: string; readonly weights: ReadonlyMap<number, number> }[]
}

const partsOf = (length: number, size: number) => Math.max(1, Math.round(length / size))
const divided = (length: number, size: number) =>
  Array<number>(partsOf(length, size)).fill(length / partsOf(length, size))

function layerThicknesses({ geometry, layers, display }: HeapInput): number[] {
  const thicknesses = layers?.map(({ thickness }) => thickness) ?? [geometry.height]
  const total = thicknesses.reduce((a, b) => a + b)
  if (Math.abs(total / geometry.height - 1) <= SLACK)
    return thicknesses.map((one) => (one * geometry.height) / total)
  const [layered, height] = [total, geometry.height].map((length) =>
    formatQuantity(length, 'length', display),
  )
  throw new InputError(
    ['layers'],
    `The layers add up to ${layered}, but the height is ${height}.`,
    'Make the two equal.',
  )
}

function outline({ geometry, display }: HeapInput): { run: number; top: number; length: number } {
  if (geometry.shape === 'column') {
    const { diameter } = geometry
    return { run: 0, top: diameter ?? 1, length: diameter === undefined ? 1 : (Math.PI * diameter) / 4 }
  }
  const run = 1 / Math.tan(geometry.slope)
  const flanks = 2 * run * geometry.height
  if (geometry.base - flanks > SLACK * geometry.height)
    return { run, top: geometry.base - flanks, length: geometry.length }
  throw new InputError(
    ['geometry', 'base'],
    'The slopes meet, and leave no flat top to irrigate.',
    `Make the base wider than ${formatQuantity(flanks, 'length', display)}, or the slopes steeper.`,
  )
}

function probePoint(input: HeapInput, name: string, at: number | readonly number[]): [x: number, z: number] {
  const { shape, height } = input.geometry
  const { run, top } = outline(input)
  const refuse = (cause: string, mend: string) => new InputError(['probes', name], cause, mend)
  if (shape === 'column' && typeof at !== 'number')
    throw refuse('A probe in a column is one height.', 'Write it like 2 m.')
  if (shape === 'trapezoid' && typeof at === 'number') {
    throw refuse('A probe in a section has two coordinates.', 'Write [x, height], like [12 m, 3 m].')
  }
  const [x, z] = typeof at === 'number' ? [top / 2, at] : at
  const fromMiddle = Math.abs(x - top / 2 - run * height)
  if (z <= height * (1 + SLACK) && fromMiddle <= top / 2 + run * (height - z) + SLACK * height) return [x, z]
  throw refuse(
    'The probe lies outside the ore.',
    'Measure x from the left toe, and the height from the base.',
  )
}

export function heapGeometry(input: HeapInput, scope: Scope): HeapGeometry {
  const { cellSize, height } = input.geometry
  const { run, top, length } = outline(input)
  const thicknesses = layerThicknesses(input)
  const rows = thicknesses.reduce((count, thickness) => count + partsOf(thickness, cellSize), 0)
  const cells = run > 0 ? rows * (partsOf(top, cellSize) + rows + 1) : rows
  if (cells > MAX_CELLS) {
    throw new InputError(
      ['geometry', 'cellSize'],
      `That makes ${cells} cells, and the limit is ${MAX_CELLS}.`,
      'Use larger cells.',
    )
  }
  if (cellSize > height / 4) {
    scope.warn(
      ['geometry', 'cellSize'],
      `With ${rows} in the height, cells are too few to show when solution arrives.`,
    )
  }

  const rowsByLayer = thicknesses.map((thickness) => divided(thickness, cellSize))
  const rowLayers = rowsByLayer.flatMap((heights, layer) => heights.map(() => layer)).reverse()
  const topWidths = run > 0 ? divided(top, cellSize) : [top]
  const section = sectionMesh({ rowHeights: rowsByLayer.flat().reverse(), topWidths, run, length })

  const points = Object.entries(input.probes ?? {}).map(
    ([name, at]) => [name, probePoint(input, name, at)] as const,
  )
  const markers = points.map(([name, [x, z]]): Marker => ({ name, role: 'probe', points: [[x, 0, z]] }))
  const inWords = (metres: number) => formatQuantity(metres, 'length', input.display)
  return {
    mesh: { ...section, view: { ...section.view, markers } },
    layerOf: (cell) => rowLayers[section.rowOf(cell)],
    place(cell) {
      const { x, z } = centreOf(section, cell)
      return `the cell at ${run > 0 ? `x = ${inWords(x)}, ` : ''}height ${inWords(z)}`
    },
    // Saturation jumps between ores, so a probe reads its own layer only.
    probes: points.map(([name, [x, z]]) => ({
      name,
      weights: section.cellsAround(x, z, (row, ownRow) => rowLayers[row] === rowLayers[ownRow]),
    })),
  }
}

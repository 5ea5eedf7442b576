import { formatQuantity } from '../../formula/kinds.ts'
import { centreOf, edgesOf } from '../../mesh/cell-mesh.ts'
import type { Marker, Point, ViewMesh } from '../../mesh/view-mesh.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import type { HeapInput } from './schema.ts'
import { importedShape, latticeShape, SLACK, type Shape } from './shapes.ts'

export interface HeapGeometry extends Shape {
  readonly view: ViewMesh
  /** The height of each lift's top, from the first. */
  readonly liftTops: readonly number[]
  /** From zero at the base. */
  liftOf(cell: number): number
  /** From zero at the top. */
  layerOf(cell: number): number
  /** The heights between which each layer lies, from the top down. */
  readonly layerEdges: readonly number[]
  /** Continues a sentence after "in". */
  readonly place: (cell: number) => string
  readonly probes: readonly { readonly name: string; readonly weights: ReadonlyMap<number, number> }[]
}

/** The far edges of bands that must fill the height. */
function bandEnds(
  thicknesses: readonly number[] | undefined,
  height: number,
  path: Path,
  input: HeapInput,
): number[] {
  const ends = edgesOf(thicknesses ?? [height]).slice(1)
  const total = ends[ends.length - 1]
  if (Math.abs(total / height - 1) <= SLACK) {
    const thin = thicknesses?.findIndex((thickness) => thickness <= 2 * SLACK * height) ?? -1
    if (thin >= 0)
      throw new InputError([...path, thin], 'It is under a five-hundredth of the height.', 'Make it thicker.')
    return ends.map((end) => (end / total) * height)
  }
  const [sum, whole] = [total, height].map((length) => formatQuantity(length, 'length', input.display))
  throw new InputError(
    path,
    `The ${path[path.length - 1]} add up to ${sum}, but the height is ${whole}.`,
    'Make the two equal.',
  )
}

const PROBE_FORMS = [
  ['A probe in a column is one height.', 'Write it like 2 m.'],
  ['A probe in a section has two coordinates.', 'Write [x, height], like [12 m, 3 m].'],
  ['A probe in a solid heap has three coordinates.', 'Write [x, y, height], like [12 m, 20 m, 3 m].'],
] as const

function probePoint(name: string, at: number | readonly number[], { mesh }: Shape, input: HeapInput): Point {
  const due = input.geometry.shape === 'column' ? 1 : Math.max(2, mesh.view.dimension)
  const given = [at].flat()
  const [cause, mend] = PROBE_FORMS[due - 1]
  if (given.length !== due) throw new InputError(['probes', name], cause, mend)
  return [due > 1 ? given[0] : centreOf(mesh, 0).x, due > 2 ? given[1] : 0, given[due - 1]]
}

export function heapGeometry(input: HeapInput, scope: Scope): HeapGeometry {
  const { geometry } = input
  const layerEdgesIn = (base: number, top: number) => {
    const depths = bandEnds(
      input.layers?.map(({ thickness }) => thickness),
      top - base,
      ['layers'],
      input,
    )
    return [top, ...depths.map((depth) => top - depth)]
  }
  let shape: Shape
  let liftTops: number[]
  if (geometry.shape === 'mesh') {
    shape = importedShape(geometry, scope)
    liftTops = [shape.heights[1]]
  } else {
    liftTops = bandEnds(geometry.lifts, geometry.height, ['geometry', 'lifts'], input)
    if (geometry.interlift && liftTops.length === 1)
      scope.warn(['geometry', 'interlift'], 'It has no effect on a single lift.')
    shape = latticeShape(geometry, [...liftTops, ...layerEdgesIn(0, geometry.height)], input, scope)
  }

  const { mesh } = shape
  const layerEdges = layerEdgesIn(...shape.heights)
  const layerAt = (height: number) => layerEdges.slice(1, -1).filter((edge) => height <= edge).length
  const liftAt = (height: number) => liftTops.slice(0, -1).filter((top) => height > top).length
  const probes = Object.entries(input.probes ?? {}).map(([name, at]) => {
    const point = probePoint(name, at, shape, input)
    // Saturation jumps between ores, so a probe reads its own layer and lift only.
    const weights = shape.weightsAt(point, (height) =>
      [layerAt, liftAt].every((band) => band(height) === band(point[2])),
    )
    if (weights) return { name, point, weights }
    throw new InputError(
      ['probes', name],
      'The probe lies outside the ore.',
      'Measure x from the left toe, and the height from the base.',
    )
  })
  const markers = probes.map(({ name, point }): Marker => ({ name, role: 'probe', points: [point] }))
  const inWords = (metres: number) => formatQuantity(metres, 'length', input.display)
  return {
    ...shape,
    ...{ liftTops, layerEdges, probes },
    view: { ...mesh.view, markers },
    liftOf: (cell) => liftAt(mesh.view.centres[3 * cell + 2]),
    layerOf: (cell) => layerAt(mesh.view.centres[3 * cell + 2]),
    place(cell) {
      const { x, y, z } = centreOf(mesh, cell)
      const level = [`x = ${inWords(x)}, `, `y = ${inWords(y)}, `].slice(0, mesh.view.dimension - 1)
      return `the cell at ${level.join('')}height ${inWords(z)}`
    },
  }
}
